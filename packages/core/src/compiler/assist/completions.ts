import { isStringLiteral, type Node } from "typescript-native/ast";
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
  if (!found || !source) return undefined;
  const node = innermostNode<Node>(source, { start: offset - 1, end: offset });
  const start = node.getStart() + 1;
  return {
    entries: found.entries.map(({ name, kind, sortText, insertText, filterText }) => ({
      name: withoutSuffixes(name),
      kind,
      sortText,
      insertText,
      filterText,
    })),
    takesAnyName: found.entries.some(({ name }) => name === "globalThis"),
    string: isStringLiteral(node) && offset <= start + node.text.length ? { start, end: offset } : undefined,
  };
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
