// VS Code offers no completions as one types in Markdown. Within an example it should, as it does in code.
import { setImmediate as nextTurn } from "node:timers/promises";
import * as vscode from "vscode";
import { CompletionRequest, type LanguageClient } from "vscode-languageclient/node";

/** The first character of a name, and what is before it. A dot has opened the list already. */
const STARTS_NAME = /(?:^|[^\p{ID_Continue}$.])[\p{ID_Start}$_]$/u;
const REST_OF_NAME = /^[\p{ID_Continue}$]*$/u;

/** The server is asked first. Where it has nothing, as in prose, VS Code would list the words of the page. */
export async function suggestAfter(event: vscode.TextDocumentChangeEvent, client: LanguageClient): Promise<void> {
  const { document, contentChanges, reason } = event;
  const [change] = contentChanges;
  if (change?.text.length !== 1 || reason !== undefined || !["markdown", "mdx"].includes(document.languageId)) return;
  const position = change.range.start.translate(0, 1);
  if (!STARTS_NAME.test(document.lineAt(position).text.slice(0, position.character))) return;

  // The client tells the server of the edit in this same turn.
  await nextTurn();
  const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
  if (!(await client.sendRequest(CompletionRequest.type, params))) return;
  const editor = vscode.window.activeTextEditor;
  const cursor = editor?.document === document ? editor.selection.active : undefined;
  const isInName =
    cursor?.isAfterOrEqual(position) && REST_OF_NAME.test(document.getText(new vscode.Range(position, cursor)));
  if (isInName) await vscode.commands.executeCommand("editor.action.triggerSuggest", { auto: true });
}
