// The examples in the Test Explorer: under the folders, an item for each document, and under that one for each example.
import type { Example } from "@tskeptic/lsp/protocol";
import * as vscode from "vscode";

export class TestTree {
  readonly #controller: vscode.TestController;
  /** By URI. */
  readonly #documents = new Map<string, vscode.TestItem>();

  constructor(controller: vscode.TestController) {
    this.#controller = controller;
  }

  get documents(): vscode.TestItem[] {
    return [...this.#documents.values()];
  }

  documentAt(uri: vscode.Uri): vscode.TestItem | undefined {
    return this.#documents.get(uri.toString());
  }

  examplesIn(uri: vscode.Uri): vscode.TestItem[] {
    const document = this.documentAt(uri);
    return document ? examplesUnder([document]) : [];
  }

  /** An example is known by its title, and by how many above it have that title, so it keeps its result as it moves. */
  setExamples(uri: vscode.Uri, examples: readonly Example[]): void {
    if (examples.length === 0) {
      this.#remove(this.documentAt(uri));
      this.#documents.delete(uri.toString());
      return;
    }
    const document = this.documentAt(uri) ?? this.#addDocument(uri);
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

  #addDocument(uri: vscode.Uri): vscode.TestItem {
    const folders = vscode.workspace.asRelativePath(uri).split("/");
    const name = folders.pop() ?? "";
    let siblings = this.#controller.items;
    for (const folder of folders) {
      const item = siblings.get(folder) ?? this.#controller.createTestItem(folder, folder);
      if (item.children.size === 0) siblings.add(item);
      siblings = item.children;
    }
    const document = this.#controller.createTestItem(name, name, uri);
    siblings.add(document);
    this.#documents.set(uri.toString(), document);
    return document;
  }

  /** A folder goes with its last document. */
  #remove(item: vscode.TestItem | undefined): void {
    if (!item) return;
    const { parent } = item;
    (parent?.children ?? this.#controller.items).delete(item.id);
    if (parent?.children.size === 0) this.#remove(parent);
  }
}

/** The examples that some items are, or hold. */
export function examplesUnder(items: readonly vscode.TestItem[]): vscode.TestItem[] {
  return items.flatMap((item) =>
    item.children.size === 0 ? [item] : examplesUnder(Array.from(item.children, ([, child]) => child)),
  );
}
