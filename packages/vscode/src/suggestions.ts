// VS Code offers no completions as one types in Markdown. Within an example it should, as it does in code.
import * as vscode from "vscode";
import type { TestTree } from "./test-tree.ts";

/** The first character of a name, and what is before it. A dot has opened the list already. */
const STARTS_NAME = /(?:^|[^\p{ID_Continue}$.])[\p{ID_Start}$_]$/u;

export function suggestAfter(
  { document, contentChanges, reason }: vscode.TextDocumentChangeEvent,
  tree: TestTree,
): void {
  const [change] = contentChanges;
  const isTyped =
    change?.text.length === 1 && reason === undefined && document === vscode.window.activeTextEditor?.document;
  if (!isTyped || !["markdown", "mdx"].includes(document.languageId)) return;
  const { line, character } = change.range.start;
  const isInExample = tree
    .examplesIn(document.uri)
    .some(({ range }) => range && range.start.line < line && line < range.end.line);
  const typed = document.lineAt(line).text.slice(0, character + 1);
  if (isInExample && STARTS_NAME.test(typed))
    void vscode.commands.executeCommand("editor.action.triggerSuggest", { auto: true });
}
