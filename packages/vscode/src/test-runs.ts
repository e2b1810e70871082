// Runs the examples that the Test Explorer, a lens or a save asks for, and shows their outcomes.
import { RUN_REQUEST, type Outcome, type RunParams } from "@tskeptic/lsp/protocol";
import * as vscode from "vscode";
import type { FolderServer } from "./folder-server.ts";
import { examplesUnder, type TestTree } from "./test-tree.ts";

export class TestRuns {
  readonly #controller: vscode.TestController;
  readonly #tree: TestTree;
  readonly #serverOf: (uri: vscode.Uri) => FolderServer | undefined;
  /** By the id of each request that is under way, what takes its outcomes. */
  readonly #listeners = new Map<number, (outcome: Outcome) => void>();
  #nextId = 0;

  constructor(
    controller: vscode.TestController,
    tree: TestTree,
    serverOf: (uri: vscode.Uri) => FolderServer | undefined,
  ) {
    this.#controller = controller;
    this.#tree = tree;
    this.#serverOf = serverOf;
  }

  noteOutcome(id: number, outcome: Outcome): void {
    this.#listeners.get(id)?.(outcome);
  }

  async run(request: vscode.TestRunRequest): Promise<void> {
    const { include = this.#tree.documents, exclude = [] } = request;
    const excluded = new Set(examplesUnder(exclude));
    const examples = examplesUnder(include).filter((item) => !excluded.has(item));
    const run = this.#controller.createTestRun(request);
    for (const item of examples) run.enqueued(item);
    const serverOf = ({ uri }: vscode.TestItem): FolderServer | undefined => uri && this.#serverOf(uri);
    for (const server of new Set(examples.map(serverOf))) {
      await this.#runOn(
        server,
        examples.filter((item) => serverOf(item) === server),
        run,
      );
    }
    run.end();
  }

  async #runOn(
    server: FolderServer | undefined,
    items: readonly vscode.TestItem[],
    run: vscode.TestRun,
  ): Promise<void> {
    const client = server?.client;
    if (!client) {
      server?.explainAbsence();
      return;
    }
    const id = this.#nextId++;
    const examples = items.map(({ uri, range }) => ({ uri: String(uri), line: range?.start.line }));
    // An item's range follows the edits that are made during the run, and an outcome's line does not.
    const waiting = new Map(items.map((item) => [`${item.range?.start.line} ${String(item.uri)}`, item]));
    this.#listeners.set(id, (outcome) => {
      const key = `${outcome.line} ${vscode.Uri.parse(outcome.uri).toString()}`;
      const item = waiting.get(key);
      waiting.delete(key);
      if (item) show(outcome, item, run);
    });
    try {
      for (const item of items) run.started(item);
      await client.sendRequest(RUN_REQUEST, { id, examples } satisfies RunParams, run.token);
    } catch (error) {
      const message = new vscode.TestMessage(error instanceof Error ? error.message : String(error));
      if (!run.token.isCancellationRequested) for (const item of waiting.values()) run.errored(item, message);
    } finally {
      this.#listeners.delete(id);
    }
  }
}

function show(
  { status, summary, duration, output, problems }: Outcome,
  item: vscode.TestItem,
  run: vscode.TestRun,
): void {
  const heading = `${item.parent?.label ?? ""}: ${item.label} ${summary}\n`;
  // The output is shown in a terminal.
  run.appendOutput((heading + output).replace(/\r?\n/g, "\r\n"), undefined, item);
  const messages = problems.map(({ message, location: { uri, range }, stated, actual }) => {
    const isMismatch = stated !== undefined && actual !== undefined;
    const shown = isMismatch ? vscode.TestMessage.diff(message, stated, actual) : new vscode.TestMessage(message);
    const { start, end } = range;
    shown.location = new vscode.Location(
      vscode.Uri.parse(uri),
      new vscode.Range(start.line, start.character, end.line, end.character),
    );
    return shown;
  });
  if (status === "passed") run.passed(item, duration);
  else if (status === "skipped") run.skipped(item);
  else run[status](item, messages, duration);
}
