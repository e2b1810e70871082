// The examples in the Test Explorer: one item for each document, and under it one for each example.
import type { Example } from "@tskeptic/lsp/protocol";
import * as vscode from "vscode";

export class TestTree {
  readonly #controller: vscode.TestController;

  constructor(controller: vscode.TestController) {
    this.#controller = controller;
  }

  get documents(): vscode.TestItem[] {
    return itemsOf(this.#controller.items);
  }

  documentAt(uri: vscode.Uri): vscode.TestItem | undefined {
    return this.#controller.items.get(uri.toString());
  }

  examplesIn(uri: vscode.Uri): vscode.TestItem[] {
    const document = this.documentAt(uri);
    return document ? itemsOf(document.children) : [];
  }

  /** An example is known by its title, and by how many above it have that title, so it keeps its result as it moves. */
  setExamples(uri: vscode.Uri, examples: readonly Example[]): void {
    const { items } = this.#controller;
    if (examples.length === 0) {
      items.delete(uri.toString());
      return;
    }
    const document =
      this.documentAt(uri) ??
      this.#controller.createTestItem(uri.toString(), vscode.workspace.asRelativePath(uri), uri);
    items.add(document);
    const counts = new Map<string, number>();
    const children = examples.map(({ title, line, lastLine, isIgnored }) => {
      const count = (counts.get(title) ?? 0) + 1;
      counts.set(title, count);
      const id = `${count} ${title}`;
      const headings = title.split(" > ");
      const name = headings.pop() ?? "";
      const label = name === "" ? `Example ${count}` : name + (count > 1 ? ` (${count})` : "");
      const item = document.children.get(id) ?? this.#controller.createTestItem(id, label, uri);
      item.range = new vscode.Range(line, 0, lastLine, 0);
      item.description = isIgnored ? "ignored" : headings.join(" > ");
      return item;
    });
    document.children.replace(children);
  }

  /** Puts these in place of all that a folder had. */
  setFolder(folder: vscode.WorkspaceFolder, examples: readonly Example[]): void {
    const byDocument = new Map<string, Example[]>();
    for (const { uri } of this.documents) {
      if (uri && vscode.workspace.getWorkspaceFolder(uri)?.index === folder.index) byDocument.set(uri.toString(), []);
    }
    for (const example of examples) {
      const key = vscode.Uri.parse(example.uri).toString();
      byDocument.set(key, [...(byDocument.get(key) ?? []), example]);
    }
    for (const [uri, own] of byDocument) this.setExamples(vscode.Uri.parse(uri), own);
  }
}

export function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return Array.from(collection, ([, item]) => item);
}
