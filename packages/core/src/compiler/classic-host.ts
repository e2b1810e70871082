import { dirname, join, normalize } from "node:path";
import type TS from "typescript";
import { stringsOf, type JsonObject } from "../base/files/json.ts";
import { emitOptions, OptionsError, type ProgramSpec } from "./compiler.ts";

/** Lets Programs share the files that have not changed, so that each is parsed once. */
export type SourceFileCache = Map<string, TS.SourceFile>;

/** A Program, and what it does not tell of how it was made. */
export interface HostedProgram {
  program: TS.Program;
  host: TS.CompilerHost;
  /** The imports that were resolved, by importer. */
  imports: Map<string, { specifier: string; file: string }[]>;
}

/** Has TypeScript 5 or 6 create a Program, over our files and resolutions. */
export function createClassicProgram(ts: typeof TS, spec: ProgramSpec, sourceFiles: SourceFileCache): HostedProgram {
  const json = { ...optionsForVersion(spec.options, ts.versionMajorMinor), ...emitOptions(spec.config) };
  const folder = dirname(spec.config);
  // Under the name jsconfig.json, the compiler would add `noEmit`.
  const { options, errors } = ts.convertCompilerOptionsFromJson(json, folder, join(folder, "tsconfig.json"));
  if (errors.length > 0) {
    const messages = errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
    throw new OptionsError(messages.join(" "));
  }
  const imports: HostedProgram["imports"] = new Map();
  const host = createHost(ts, options, spec, sourceFiles, imports);
  return { program: ts.createProgram(spec.roots, options, host), host, imports };
}

/** Replaces the options that `translateOptions` added, where this version is too old for them. */
function optionsForVersion(options: JsonObject, version: string): JsonObject {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  const adapted: JsonObject = { ...options, esModuleInterop: true };
  if (major !== 5) return adapted;
  if (options.target === "es2025") adapted.target = "es2024";
  if (minor < 7) adapted.target = "es2022";
  if (minor < 6) adapted.noUncheckedSideEffectImports = undefined;
  if (minor < 4) {
    adapted.lib = stringsOf(options.lib).filter((lib) => lib !== "dom.asynciterable");
    if (options.module === "preserve") adapted.module = "esnext";
  }
  return adapted;
}

function createHost(
  ts: typeof TS,
  options: TS.CompilerOptions,
  { config, files, resolutions }: ProgramSpec,
  sourceFiles: SourceFileCache,
  imports: HostedProgram["imports"],
): TS.CompilerHost {
  const disk = ts.createCompilerHost(options);
  const folders = new Set(Object.keys(files).map((path) => dirname(path)));
  const resolved = new Map(resolutions.map((entry) => [`${entry.directory}\0${entry.specifier}`, entry]));
  const cache = ts.createModuleResolutionCache(dirname(config), (path) => disk.getCanonicalFileName(path), options);
  // A file stays bound under the options of the first Program that has it, so only like Programs may share it.
  // TypeScript tells which options matter, so the packages of a workspace share the standard libraries too.
  const bindingOptions = ts.createDocumentRegistry().getKeyForCompilationSettings(options);
  // TypeScript has this from 5.3 on.
  const { JSDocParsingMode } = ts as Partial<typeof TS>;

  const host: TS.CompilerHost = {
    ...disk,
    jsDocParsingMode: JSDocParsingMode?.ParseForTypeErrors,
    getCurrentDirectory: () => dirname(config),
    fileExists: (path) => normalize(path) in files || disk.fileExists(path),
    directoryExists: (path) => folders.has(normalize(path)) || ts.sys.directoryExists(path),
    readFile: (path) => files[normalize(path)] ?? disk.readFile(path),
    getSourceFile(path, parseOptions) {
      const text = host.readFile(path);
      if (text === undefined) return undefined;
      const format = typeof parseOptions === "object" ? parseOptions.impliedNodeFormat : undefined;
      const key = `${bindingOptions}\0${format ?? ""}\0${path}`;
      if (sourceFiles.get(key)?.text === text) return sourceFiles.get(key);
      // Doc comments are mostly skipped, and a deprecation would go with them.
      const needsComments = typeof parseOptions === "object" && text.includes("@deprecated");
      const settings = needsComments ? { ...parseOptions, jsDocParsingMode: JSDocParsingMode?.ParseAll } : parseOptions;
      sourceFiles.set(key, ts.createSourceFile(path, text, settings));
      return sourceFiles.get(key);
    },
    resolveModuleNameLiterals(literals, importer, reference, _options, source) {
      const results = literals.map((literal) => {
        const ours = resolved.get(`${normalize(dirname(importer))}\0${literal.text}`);
        if (ours && !ours.from) return { resolvedModule: ours.file ? resolvedModule(ours.file) : undefined };
        const mode = ours?.as === "." ? ts.ModuleKind.CommonJS : ts.getModeForUsageLocation(source, literal, options);
        const containingFile = ours?.from ? join(ours.from, "index.ts") : importer;
        return ts.resolveModuleName(ours?.as ?? literal.text, containingFile, options, host, cache, reference, mode);
      });
      const found = literals.flatMap(({ text: specifier }, index) => {
        const file = results[index]?.resolvedModule?.resolvedFileName;
        return file === undefined ? [] : [{ specifier, file: normalize(file) }];
      });
      imports.set(normalize(importer), found);
      return results;
    },
  };
  return host;
}

function resolvedModule(file: string): TS.ResolvedModuleFull {
  const extension = /(?:\.d)?\.\w+$/.exec(file)?.[0];
  if (!extension) throw new Error(`An import was resolved to ${file}, which has no extension.`);
  return { resolvedFileName: file.replaceAll("\\", "/"), extension };
}
