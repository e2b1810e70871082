import { normalize } from "node:path";
import type TS from "typescript";
import type { Range } from "../base/text/lines.ts";
import type { Deprecation, Diagnostic, Emitted } from "../model/checked.ts";
import type { HostedProgram } from "./classic-host.ts";
import { ASSIGNED_EXPORT, emittedFrom, exportsByName, referencedFiles, type Mentions } from "./compiler.ts";
import { answer, innermostNode, type Answers } from "./questions.ts";

interface BoundFile extends TS.SourceFile {
  /** Private. The globals that JavaScript declares by assigning to their properties, even in a module. */
  jsGlobalAugmentations?: unknown;
}

interface SuggestingProgram extends TS.Program {
  /** Private. The language service gives the same. */
  getSuggestionDiagnostics(source: TS.SourceFile): readonly TS.Diagnostic[];
}

interface ModuleExport {
  name: string;
  isValue(): boolean;
}

/** The methods of `Program`, synchronous, on TypeScript 5 or 6. */
export class ClassicProgram {
  readonly #ts: typeof TS;
  readonly #program: TS.Program;
  readonly #host: HostedProgram["host"];
  readonly #imports: HostedProgram["imports"];

  constructor(ts: typeof TS, { program, host, imports }: HostedProgram) {
    this.#ts = ts;
    this.#program = program;
    this.#host = host;
    this.#imports = imports;
  }

  fileNames(): string[] {
    return this.#program.getSourceFiles().map(({ fileName }) => normalize(fileName));
  }

  scriptsAmong(files: readonly string[]): string[] {
    const isScript = (source: BoundFile): boolean => !this.#moduleOf(source) || Boolean(source.jsGlobalAugmentations);
    const scripts = this.#sourcesOf(files).filter(isScript);
    return scripts.map(({ fileName }) => normalize(fileName));
  }

  resolveMentions(files: readonly Mentions[]): string[][] {
    return files.map(({ file, modules, types, paths }) => {
      const imports = this.#imports.get(file)?.filter(({ specifier }) => modules.includes(specifier)) ?? [];
      return [
        ...imports.map((resolved) => resolved.file),
        ...types.flatMap((name) => this.#resolveTypes(name, file)),
        ...paths.flatMap(referencedFiles),
      ];
    });
  }

  setupErrors(): Diagnostic[] {
    return this.#errorsAmong(this.#program.getOptionsDiagnostics(), false);
  }

  parseErrors(files: readonly string[]): Diagnostic[] {
    const all = this.#sourcesOf(files).flatMap((source) => this.#program.getSyntacticDiagnostics(source));
    return this.#errorsAmong(all, true);
  }

  typeErrors(files: readonly string[]): Diagnostic[] {
    const all = this.#sourcesOf(files).flatMap((source) => this.#program.getSemanticDiagnostics(source));
    return this.#errorsAmong(all, false);
  }

  deprecations(files: readonly string[]): Deprecation[] {
    const program = this.#program as SuggestingProgram;
    const suggestions = this.#sourcesOf(files).flatMap((source) => program.getSuggestionDiagnostics(source));
    return suggestions.flatMap(({ reportsDeprecated, relatedInformation: [tag] = [], ...use }): Deprecation[] => {
      if (!reportsDeprecated || !tag?.file) return [];
      const { file, start, end } = placeOf(tag);
      return [{ ...placeOf(use), declaredIn: file, tag: tag.file.text.slice(start, end) }];
    });
  }

  emit(files: readonly string[]): Record<string, Emitted> {
    const emitted: Record<string, Emitted> = {};
    for (const source of this.#sourcesOf(files)) {
      const output: { code?: string; map?: string } = {};
      this.#program.emit(source, (name, text) => {
        output[name.endsWith(".map") ? "map" : "code"] = text;
      });
      if (output.code !== undefined) emitted[normalize(source.fileName)] = emittedFrom(output.code, output.map);
    }
    return emitted;
  }

  exportNames(file: string): string[] {
    return [...this.#exportsOf(file).keys()];
  }

  isValueExport(file: string, name: string): boolean {
    return this.#exportsOf(file).get(name)?.isValue() ?? false;
  }

  isGlobal(name: string, meaning: "value" | "type"): boolean {
    const { SymbolFlags } = this.#ts;
    const resolves = (flags: TS.SymbolFlags): boolean =>
      this.#checker.resolveName(name, undefined, flags, false) !== undefined;
    return meaning === "value" ? resolves(SymbolFlags.Value) : resolves(SymbolFlags.Type | SymbolFlags.Namespace);
  }

  typeAt(file: string, offset: number): string {
    const source = this.#program.getSourceFile(file);
    if (!source) throw new Error(`${file} is not in the Program.`);
    const { NoTruncation, InTypeAlias } = this.#ts.TypeFormatFlags;
    const type = this.#checker.getTypeAtLocation(innermostNode<TS.Node>(source, { start: offset, end: offset + 1 }));
    return this.#checker.typeToString(type, undefined, NoTruncation | InTypeAlias);
  }

  ask<Q extends keyof Answers>(question: Q, file: string, range: Range): Promise<Answers[Q] | undefined> {
    return answer(question, file, range, {
      checker: this.#checker,
      enums: this.#ts,
      sourceFile: (path) => this.#program.getSourceFile(path),
      fileOf: (declaration: TS.Node) => normalize(declaration.getSourceFile().fileName),
      modifiersOf: (declaration: TS.Declaration) => this.#ts.getCombinedModifierFlags(declaration),
      partsOf: ({ types }: TS.UnionOrIntersectionType) => types,
      aliasArgumentsOf: ({ aliasTypeArguments = [] }: TS.Type) => aliasTypeArguments,
    });
  }

  get #checker(): TS.TypeChecker {
    return this.#program.getTypeChecker();
  }

  #sourcesOf(files: readonly string[]): TS.SourceFile[] {
    return files.flatMap((file) => this.#program.getSourceFile(file) ?? []);
  }

  #errorsAmong(all: readonly TS.Diagnostic[], syntactic: boolean): Diagnostic[] {
    const errors = all.filter(({ category }) => category === this.#ts.DiagnosticCategory.Error);
    return errors.map(({ code, messageText, ...error }) => ({
      ...placeOf(error),
      code,
      message: this.#ts.flattenDiagnosticMessageText(messageText, "\n"),
      syntactic,
      ...(typeof messageText !== "string" && { reasons: codesIn(messageText.next) }),
    }));
  }

  #resolveTypes(name: string, file: string): string[] {
    const options = this.#program.getCompilerOptions();
    const mode = this.#program.getSourceFile(file)?.impliedNodeFormat;
    const result = this.#ts.resolveTypeReferenceDirective(name, file, options, this.#host, undefined, undefined, mode);
    const resolved = result.resolvedTypeReferenceDirective?.resolvedFileName;
    return resolved === undefined ? [] : [normalize(resolved)];
  }

  /** The checker gives a file's symbol only for an ES module. In CommonJS, it is what `exports` means. */
  #moduleOf(source: TS.SourceFile): TS.Symbol | undefined {
    const checker = this.#checker;
    return (
      checker.getSymbolAtLocation(source) ??
      checker.resolveName("exports", source, this.#ts.SymbolFlags.ValueModule, true)
    );
  }

  #exportsOf(file: string): Map<string, ModuleExport> {
    const source = this.#program.getSourceFile(file);
    if (!source) return new Map();
    if (file.endsWith(".json")) return this.#exportsOfJson(source);
    const checker = this.#checker;
    const module = this.#moduleOf(source);
    if (!module) return new Map();
    const assigned = module.exports?.get(this.#ts.InternalSymbolName.ExportEquals);
    const members = assigned ? checker.getPropertiesOfType(checker.getTypeOfSymbol(assigned)) : [];
    const exports = [...members, ...checker.getExportsOfModule(module)].map((symbol) => this.#toExport(symbol));
    return exportsByName(exports, assigned && this.#toExport(assigned));
  }

  /** A JSON file assigns its one value, as `module.exports =` does. */
  #exportsOfJson({ statements: [statement] }: TS.SourceFile): Map<string, ModuleExport> {
    const value = statement && this.#ts.isExpressionStatement(statement) ? statement.expression : undefined;
    const members = value ? this.#checker.getPropertiesOfType(this.#checker.getTypeAtLocation(value)) : [];
    const exports = members.map((symbol) => this.#toExport(symbol));
    return exportsByName(exports, { name: ASSIGNED_EXPORT, isValue: () => true });
  }

  #toExport(symbol: TS.Symbol): ModuleExport {
    return { name: symbol.name, isValue: () => this.#isValue(symbol) };
  }

  #isValue(symbol: TS.Symbol): boolean {
    const { SymbolFlags, isTypeOnlyImportOrExportDeclaration } = this.#ts;
    if (symbol.declarations?.some(isTypeOnlyImportOrExportDeclaration)) return false;
    const isAlias = (symbol.flags & SymbolFlags.Alias) !== 0;
    const targetFlags = isAlias ? this.#checker.getAliasedSymbol(symbol).flags : SymbolFlags.None;
    return ((symbol.flags | targetFlags) & SymbolFlags.Value) !== 0;
  }
}

function placeOf({
  file,
  start = 0,
  length = 0,
}: Pick<TS.Diagnostic, "file" | "start" | "length">): Pick<Diagnostic, "file" | "start" | "end"> {
  return { file: normalize(file?.fileName ?? ""), start, end: start + length };
}

function codesIn(chain: readonly TS.DiagnosticMessageChain[] = []): number[] {
  return chain.flatMap(({ code, next }) => [code, ...codesIn(next)]);
}
