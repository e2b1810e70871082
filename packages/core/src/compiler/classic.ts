import { dirname, join, normalize } from "node:path";
import type TS from "typescript";
import { stringsOf, type JsonObject } from "../base/files/json.ts";
import { emitOptions, emittedFrom, exportsByName, OptionsError, type Program, type ProgramSpec } from "./compiler.ts";
import { type Diagnostic, type Emitted } from "../model/checked.ts";

type TypeScript = typeof TS;

/** Programs on TypeScript 5 or 6. Files that have not changed are parsed once for all of them. */
export function classicPrograms(ts: TypeScript): (spec: ProgramSpec) => Program {
  const parsed = new Map<string, TS.SourceFile>();
  return (spec) => {
    const json = { ...forVersion(spec.options, ts), ...emitOptions(spec.config) };
    // Under the name jsconfig.json, the compiler would add `noEmit`.
    const folder = dirname(spec.config);
    const { options, errors } = ts.convertCompilerOptionsFromJson(json, folder, join(folder, "tsconfig.json"));
    if (errors.length > 0)
      throw new OptionsError(
        errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")).join(" "),
      );
    return classicProgram(ts, ts.createProgram(spec.roots, options, createHost(ts, options, spec, parsed)));
  };
}

/** Takes back what translation added, where this version is too old for it. */
function forVersion(options: JsonObject, { versionMajorMinor }: TypeScript): JsonObject {
  const [major = 0, minor = 0] = versionMajorMinor.split(".").map(Number);
  const before = (release: number): boolean => major === 5 && minor < release;
  return {
    ...options,
    esModuleInterop: true,
    ...(before(7) && { target: "es2022" }),
    ...(before(6) && { noUncheckedSideEffectImports: undefined }),
    ...(before(4) && { lib: stringsOf(options.lib).filter((lib) => lib !== "dom.asynciterable") }),
    ...(before(4) && options.module === "preserve" && { module: "esnext" }),
  };
}

function createHost(
  ts: TypeScript,
  options: TS.CompilerOptions,
  { config, files, resolutions }: ProgramSpec,
  parsed: Map<string, TS.SourceFile>,
): TS.CompilerHost {
  const disk = ts.createCompilerHost(options);
  const folders = new Set(Object.keys(files).map((path) => dirname(path)));
  const answers = new Map(resolutions.map(({ directory, specifier, file }) => [`${directory}\0${specifier}`, file]));
  const cache = ts.createModuleResolutionCache(dirname(config), disk.getCanonicalFileName, options);
  // A file is bound under the options of the first Program that has it.
  const settings = JSON.stringify({ ...options, lib: undefined, types: undefined });
  const host: TS.CompilerHost = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode?.ParseForTypeErrors,
    getCurrentDirectory: () => dirname(config),
    fileExists: (path) => normalize(path) in files || disk.fileExists(path),
    directoryExists: (path) => folders.has(normalize(path)) || ts.sys.directoryExists(path),
    readFile: (path) => files[normalize(path)] ?? disk.readFile(path),
    getSourceFile(path, version) {
      const text = host.readFile(path);
      const key = `${settings}\0${typeof version === "object" ? version.impliedNodeFormat : ""}\0${path}`;
      if (text !== undefined && parsed.get(key)?.text !== text)
        parsed.set(key, ts.createSourceFile(path, text, version));
      return text === undefined ? undefined : parsed.get(key);
    },
    resolveModuleNameLiterals: (literals, importer, reference, _options, source) =>
      literals.map((literal) => {
        const key = `${normalize(dirname(importer))}\0${literal.text}`;
        if (!answers.has(key))
          return ts.resolveModuleName(
            literal.text,
            importer,
            options,
            host,
            cache,
            reference,
            ts.getModeForUsageLocation(source, literal, options),
          );
        const file = answers.get(key)?.replaceAll("\\", "/");
        return {
          resolvedModule: file ? { resolvedFileName: file, extension: /(?:\.d)?\.\w+$/.exec(file)![0] } : undefined,
        };
      }),
  };
  return host;
}

function classicProgram(ts: TypeScript, program: TS.Program): Program {
  const sourcesOf = (files: readonly string[]): TS.SourceFile[] =>
    files.flatMap((file) => program.getSourceFile(file) ?? []);
  const errors = (all: readonly TS.Diagnostic[], syntactic: boolean): Diagnostic[] =>
    all
      .filter(({ category }) => category === ts.DiagnosticCategory.Error)
      .map(({ file, start = 0, length = 0, code, messageText }) => {
        return {
          file: normalize(file?.fileName ?? ""),
          start,
          end: start + length,
          code,
          message: ts.flattenDiagnosticMessageText(messageText, "\n"),
          syntactic,
        };
      });
  const checker = (): TS.TypeChecker => program.getTypeChecker();
  const exportsOf = (file: string): Map<string, TS.Symbol> => {
    // A file has no symbol until there is a checker.
    checker();
    const module = (program.getSourceFile(file) as { symbol?: TS.Symbol } | undefined)?.symbol;
    if (!module) return new Map();
    const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
    const members = assigned ? checker().getPropertiesOfType(checker().getTypeOfSymbol(assigned)) : [];
    return exportsByName([...members, ...checker().getExportsOfModule(module)], assigned);
  };
  const emit = (source: TS.SourceFile): [string, Emitted][] => {
    const texts: Record<string, string> = {};
    program.emit(source, (name, text) => (texts[name.endsWith(".map") ? "map" : "code"] = text));
    return texts.code === undefined ? [] : [[normalize(source.fileName), emittedFrom(texts.code, texts.map)]];
  };
  return {
    fileNames: async () => program.getSourceFiles().map(({ fileName }) => normalize(fileName)),
    setupErrors: async () => errors(program.getOptionsDiagnostics(), false),
    parseErrors: async (files) =>
      errors(
        sourcesOf(files).flatMap((source) => program.getSyntacticDiagnostics(source)),
        true,
      ),
    typeErrors: async (files) =>
      errors(
        sourcesOf(files).flatMap((source) => program.getSemanticDiagnostics(source)),
        false,
      ),
    emit: async (files) => Object.fromEntries(sourcesOf(files).flatMap(emit)),
    exportNames: async (file) => [...exportsOf(file).keys()],
    async isValueExport(file, name) {
      const symbol = exportsOf(file).get(name);
      if (!symbol || symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return false;
      return Boolean(
        (symbol.flags & ts.SymbolFlags.Alias ? checker().getAliasedSymbol(symbol).flags | symbol.flags : symbol.flags) &
        ts.SymbolFlags.Value,
      );
    },
    isGlobal: async (name, meaning) =>
      checker().resolveName(
        name,
        undefined,
        meaning === "value" ? ts.SymbolFlags.Value : ts.SymbolFlags.Type | ts.SymbolFlags.Namespace,
        false,
      ) !== undefined,
    async typeAt(file, offset) {
      const innermost = (node: TS.Node): TS.Node =>
        ts.forEachChild(node, (child) => (child.pos <= offset && offset < child.end ? innermost(child) : undefined)) ??
        node;
      const type = checker().getTypeAtLocation(innermost(program.getSourceFile(file)!));
      return checker().typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias);
    },
    dispose: async () => {},
  };
}
