import { normalize } from "node:path";
import type TS from "typescript";
import type { Diagnostic, Emitted } from "../model/checked.ts";
import { ASSIGNED_EXPORT, emittedFrom, exportsByName } from "./compiler.ts";

interface ModuleExport {
  name: string;
  isValue(): boolean;
}

/** The methods of `Program`, synchronous, on TypeScript 5 or 6. */
export class ClassicProgram {
  readonly #ts: typeof TS;
  readonly #program: TS.Program;

  constructor(ts: typeof TS, program: TS.Program) {
    this.#ts = ts;
    this.#program = program;
  }

  fileNames(): string[] {
    return this.#program.getSourceFiles().map(({ fileName }) => normalize(fileName));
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
    const type = this.#checker.getTypeAtLocation(this.#innermostNode(source, offset));
    return this.#checker.typeToString(type, undefined, NoTruncation | InTypeAlias);
  }

  get #checker(): TS.TypeChecker {
    return this.#program.getTypeChecker();
  }

  #sourcesOf(files: readonly string[]): TS.SourceFile[] {
    return files.flatMap((file) => this.#program.getSourceFile(file) ?? []);
  }

  #errorsAmong(all: readonly TS.Diagnostic[], syntactic: boolean): Diagnostic[] {
    const errors = all.filter(({ category }) => category === this.#ts.DiagnosticCategory.Error);
    return errors.map(({ file, start = 0, length = 0, code, messageText }) => ({
      file: normalize(file?.fileName ?? ""),
      start,
      end: start + length,
      code,
      message: this.#ts.flattenDiagnosticMessageText(messageText, "\n"),
      syntactic,
    }));
  }

  #innermostNode(node: TS.Node, offset: number): TS.Node {
    const holdsOffset = ({ pos, end }: TS.Node): boolean => pos <= offset && offset < end;
    const child = this.#ts.forEachChild(node, (candidate) => (holdsOffset(candidate) ? candidate : undefined));
    return child ? this.#innermostNode(child, offset) : node;
  }

  #exportsOf(file: string): Map<string, ModuleExport> {
    const source = this.#program.getSourceFile(file);
    if (!source) return new Map();
    if (file.endsWith(".json")) return this.#exportsOfJson(source);
    const checker = this.#checker;
    // The checker gives a file's symbol only for an ES module. In CommonJS, it is what `exports` means.
    const module =
      checker.getSymbolAtLocation(source) ??
      checker.resolveName("exports", source, this.#ts.SymbolFlags.ValueModule, true);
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
