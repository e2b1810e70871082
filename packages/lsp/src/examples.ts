// All that the server does for examples as such: diagnostics, fixes, lenses, commands and runs.
import { setTimeout as sleep } from "node:timers/promises";
import { isDocumentPath } from "@tskeptic/core";
import { ErrorCodes, FileChangeType, LSPErrorCodes, MessageType, ResponseError } from "vscode-languageserver";
import type { CancellationToken, CodeLens, FileEvent } from "vscode-languageserver";
import { Actions } from "./actions.ts";
import { Checks, exampleAt } from "./checks.ts";
import { lensesFor } from "./lenses.ts";
import { EXAMPLES_REQUEST, FIX_ALL_COMMAND, FOLLOW_RENAME_COMMAND, RUN_COMMAND, RUN_REQUEST } from "./protocol.ts";
import type { Example, Outcome, RunParams } from "./protocol.ts";
import { describeOutcomes, runExamples } from "./runs.ts";
import type { OpenFile, Session } from "./session.ts";
import { StaleRenames } from "./stale-renames.ts";

const LENS_PATIENCE_MS = 500;

export class ExampleFeatures {
  readonly #session: Session;
  readonly #checks: Checks;
  readonly #renames: StaleRenames;
  readonly #actions: Actions;

  constructor(session: Session) {
    this.#session = session;
    this.#renames = new StaleRenames(session);
    this.#checks = new Checks(session, {
      onChange: () => this.#renames.noteChange(),
      onIdle: () => this.#completeLenses(),
    });
    this.#actions = new Actions(session, this.#checks, this.#renames);
  }

  listen(): void {
    const session = this.#session;
    const { connection, documents } = session;
    documents.onDidChangeContent(({ document }) => {
      const file = session.update(document);
      if (file) this.#checks.noteChange(file);
    });
    documents.onDidClose(({ document: { uri } }) => {
      if (!session.file(uri)) return;
      session.close(uri);
      this.#checks.forget(uri);
      this.#checks.noteChange();
    });
    documents.onDidSave(({ document }) => {
      this.#afterSave(document.uri).catch((error: unknown) => session.complain(error));
    });
    connection.onDidChangeWatchedFiles(({ changes }) => this.#noteFileEvents(changes));

    connection.onCodeAction(({ textDocument, range, context }) =>
      this.#about(textDocument.uri, (file) => this.#actions.at(file, range, context.only)),
    );
    connection.onCodeLens(({ textDocument }) => this.#about(textDocument.uri, (file) => this.#lenses(file)));
    connection.onExecuteCommand(({ command, arguments: args = [] }, token) => this.#execute(command, args, token));
    connection.onRequest(RUN_REQUEST, (params: RunParams, token: CancellationToken) => this.#run(params, token));
    connection.onRequest(EXAMPLES_REQUEST, (params: { uri?: string } | undefined) => this.#list(params?.uri));
  }

  poll(): void {
    this.#checks.poll().catch((error: unknown) => this.#session.complain(error));
  }

  stop(): void {
    this.#checks.stop();
    this.#renames.noteChange();
  }

  get #canRefreshLenses(): boolean {
    return this.#session.capabilities.workspace?.codeLens?.refreshSupport === true;
  }

  #about<T>(uri: string, work: (file: OpenFile) => Promise<T>): Promise<T | null> | null {
    const file = this.#session.file(uri);
    return file ? this.#session.answerQuietly(() => work(file)) : null;
  }

  /** A client that can be told to ask again is not kept waiting. VS Code would ask less often after a slow answer. */
  async #lenses(file: OpenFile): Promise<CodeLens[]> {
    const { uri } = file.document;
    const checking = this.#checks.of(file);
    if (!this.#canRefreshLenses) return lensesFor(uri, await checking, await this.#renames.of(file));
    const checked = await Promise.race([checking, sleep(LENS_PATIENCE_MS, undefined, { ref: false })]);
    return lensesFor(uri, checked, this.#renames.known(file));
  }

  async #execute(command: string, [uri, ...args]: unknown[], token: CancellationToken): Promise<unknown> {
    const session = this.#session;
    const file = typeof uri === "string" ? session.file(uri) : undefined;
    if (command === RUN_COMMAND && typeof uri === "string") {
      const line = typeof args[0] === "number" ? args[0] : undefined;
      const outcomes = await this.#run({ examples: [{ uri, line }] }, token);
      for (const { output } of outcomes) if (output !== "") session.connection.console.log(output);
      session.show(MessageType.Info, describeOutcomes(outcomes));
      return outcomes;
    }
    if (command === FIX_ALL_COMMAND && file) return this.#actions.fixAll(file);
    if (command === FOLLOW_RENAME_COMMAND && file) return this.#actions.followRename(file, args[0], args[1]);
    throw new ResponseError(
      ErrorCodes.InvalidParams,
      `${command} is no command that can be given ${JSON.stringify(uri)}.`,
    );
  }

  /** An edit does not end a run, whose results are about the texts that it began with. */
  async #run(params: RunParams, token?: CancellationToken): Promise<Outcome[]> {
    const session = this.#session;
    const stop = new AbortController();
    token?.onCancellationRequested(() => stop.abort());
    const running = runExamples(params, { session, checks: this.#checks, signal: stop.signal });
    const outcomes = await session.answer(
      () => running.catch((error: unknown) => (stop.signal.aborted ? [] : Promise.reject(error as Error))),
      () => true,
    );
    this.#refreshLenses();
    if (stop.signal.aborted) throw new ResponseError(LSPErrorCodes.RequestCancelled, "The run was stopped.");
    return outcomes ?? [];
  }

  #list(uri: string | undefined): Promise<Example[] | null> {
    const { projects } = this.#session;
    const list = async (): Promise<Example[]> => {
      const wanted = uri === undefined ? projects.topmost : [projects.of(uri) ?? []].flat();
      const lists = wanted.map(async (project) => {
        const examples = await project.service.examples(uri && project.pathOf(uri));
        return examples.map((example) => exampleAt(project.uriOf(example.file), example));
      });
      return (await Promise.all(lists)).flat();
    };
    return this.#session.answerQuietly(list, () => true);
  }

  async #afterSave(uri: string): Promise<void> {
    const { connection, capabilities, options } = this.#session;
    const file = this.#session.file(uri);
    if (!file) return;
    file.project.service.noteChange(file.path);
    this.#checks.noteChange(file);
    const settings: unknown = capabilities.workspace?.configuration
      ? await connection.workspace.getConfiguration({ scopeUri: uri, section: "tskeptic" })
      : undefined;
    const runsOnSave = ((settings ?? {}) as typeof options).runOnSave ?? options.runOnSave;
    // The extension runs them itself, so that its list of tests shows the results.
    if (runsOnSave !== true || options.isOwnExtension) return;
    if ((await file.project.service.examples(file.path)).length > 0) await this.#run({ examples: [{ uri }] });
  }

  /** The service watches the files that it has read. It needs to be told only of a document that has come or gone. */
  #noteFileEvents(events: readonly FileEvent[]): void {
    const documents = events.filter(({ uri, type }) => type !== FileChangeType.Changed && isDocumentPath(uri));
    const noted = documents.filter(({ uri }) => {
      const project = this.#session.projects.of(uri);
      project?.service.noteChange(project.pathOf(uri));
      return project !== undefined;
    });
    if (noted.length > 0) this.#checks.noteChange();
  }

  #completeLenses(): void {
    if (!this.#canRefreshLenses) return;
    this.#refreshLenses();
    const refreshFor = (renames: readonly unknown[]): void => (renames.length > 0 ? this.#refreshLenses() : undefined);
    for (const file of this.#session.openFiles) this.#session.send(this.#renames.of(file).then(refreshFor));
  }

  #refreshLenses(): void {
    const { connection, isEnding } = this.#session;
    if (this.#canRefreshLenses && !isEnding) this.#session.send(connection.sendRequest("workspace/codeLens/refresh"));
  }
}
