import {
  isCallExpression,
  isExportDeclaration,
  isIdentifier,
  isImportDeclaration,
  isStringLiteral,
  SyntaxKind,
  type Node,
} from "typescript-native/ast";
import { CompletionItemKind, SymbolFlags, type Program } from "typescript-native/async";
import type { Completion, Completions } from "../../model/assistance.ts";
import { withoutSuffixes } from "../../model/suffix.ts";
import { innermostNode } from "../questions.ts";

/** The first that fits a symbol is its kind. */
const KINDS: readonly (readonly [SymbolFlags, CompletionItemKind])[] = [
  [SymbolFlags.Class, CompletionItemKind.Class],
  [SymbolFlags.Function, CompletionItemKind.Function],
  [SymbolFlags.Variable, CompletionItemKind.Variable],
  [SymbolFlags.Enum, CompletionItemKind.Enum],
  [SymbolFlags.Module, CompletionItemKind.Module],
  [SymbolFlags.Type, CompletionItemKind.Interface],
];

export async function completions(program: Program, file: string, offset: number): Promise<Completions | undefined> {
  const [found, source] = await Promise.all([
    program.getProject().languageService.getCompletionsAtPosition(file, offset),
    program.getSourceFile(file),
  ]);
  const node = source && innermostNode<Node>(source, { start: offset - 1, end: offset });
  const inString = node && textBefore(node, offset);
  const isModuleName = node !== undefined && inString !== undefined && namesModule(node);
  if (!found && !isModuleName) return undefined;
  // The compiler gives a file by its own name, and a package or a built-in module whole.
  const folder = isModuleName ? inString.slice(0, inString.lastIndexOf("/") + 1) : "";
  const entries = (found?.entries ?? []).map(({ name, kind, sortText, insertText, filterText }) => ({
    name: name.startsWith(folder) ? withoutSuffixes(name) : folder + name,
    kind,
    sortText,
    ...(!isModuleName && { insertText, filterText }),
  }));
  return { entries, takesAnyName: entries.some(({ name }) => name === "globalThis"), inString, isModuleName };
}

function namesModule({ parent }: Node): boolean {
  if (!isCallExpression(parent)) return isImportDeclaration(parent) || isExportDeclaration(parent);
  const { expression } = parent;
  return expression.kind === SyntaxKind.ImportKeyword || (isIdentifier(expression) && expression.text === "require");
}

/** What a string has before an offset, if that is within its quotes. */
function textBefore(node: Node, offset: number): string | undefined {
  const length = offset - node.getStart() - 1;
  return isStringLiteral(node) && length >= 0 && length <= node.text.length ? node.text.slice(0, length) : undefined;
}

export async function exportsOf(program: Program, file: string): Promise<Completion[]> {
  const { checker } = program.getProject();
  const module = await checker.getSymbolOfSourceFile(file);
  const entries = (module ? await checker.getExportsOfModule(module) : []).map(async (symbol) => {
    const flags = symbol.flags & SymbolFlags.Alias ? await checker.getSymbolFlags(symbol) : symbol.flags;
    return { name: symbol.name, kind: KINDS.find(([mask]) => flags & mask)?.[1] };
  });
  return Promise.all(entries);
}
