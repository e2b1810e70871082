// The language server of one folder of the workspace.
import { existsSync, unwatchFile, watchFile } from "node:fs";
import { dirname, join } from "node:path";
import { EXAMPLES_NOTIFICATION, OUTCOME_NOTIFICATION } from "@tskeptic/lsp/protocol";
import type { Example, InitializationOptions, Outcome } from "@tskeptic/lsp/protocol";
import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";
import { commandOf, findInstallation, manifestIn } from "./installation.ts";

export const DOCUMENTS = "**/*.{md,markdown,mdc,mdx,ts,mts,cts,tsx,js,mjs,cjs,jsx,vue,svelte}";

const NOT_INSTALLED =
  "tskeptic is not installed in this project. Add it to the dev dependencies and install them, and examples will be checked as you type.";
const NOT_HERE = "Don't Show Again Here";
const SHOW_OUTPUT = "Show Output";

export interface ServerListener {
  onStart(): void;
  onExamples(uri: vscode.Uri, examples: Example[]): void;
  onOutcome(id: number, outcome: Outcome): void;
}

export class FolderServer {
  readonly folder: vscode.WorkspaceFolder;
  readonly #memory: vscode.Memento;
  readonly #log: vscode.LogOutputChannel;
  readonly #listener: ServerListener;
  readonly #watched = new Set<string>();
  #manifest: string | undefined;
  #client: LanguageClient | undefined;
  #hasAdvised = false;
  /** Starts and stops take their turns. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    folder: vscode.WorkspaceFolder,
    memory: vscode.Memento,
    log: vscode.LogOutputChannel,
    listener: ServerListener,
  ) {
    this.folder = folder;
    this.#memory = memory;
    this.#log = log;
    this.#listener = listener;
    this.#watch(manifestIn(folder.uri.fsPath));
  }

  get client(): LanguageClient | undefined {
    return this.#client?.state === State.Running ? this.#client : undefined;
  }

  /** In a monorepo, only the member that an open document is in may have tskeptic. */
  async noteOpened({ uri, languageId }: vscode.TextDocument): Promise<void> {
    await this.#turn;
    if (this.#manifest) return;
    if (findInstallation(dirname(uri.fsPath))) await this.restart();
    else if (languageId === "markdown" && existsSync(join(this.folder.uri.fsPath, "package.json"))) {
      await this.#advise();
    }
  }

  /** For a command that the user has given, when there is no server to take it. */
  explainAbsence(): void {
    const message = this.#manifest
      ? "The tskeptic server is not running. Run “tskeptic: Restart the Server”."
      : NOT_INSTALLED;
    void vscode.window.showWarningMessage(message);
  }

  restart(): Promise<unknown> {
    this.#turn = this.#turn.then(() => this.#stop()).then(() => this.#start());
    return this.#turn;
  }

  dispose(): Promise<unknown> {
    for (const path of this.#watched) unwatchFile(path, this.#onInstall);
    return this.#turn.then(() => this.#stop());
  }

  readonly #onInstall = (): void => {
    void this.restart();
  };

  /** VS Code's own watchers may leave out node_modules. */
  #watch(manifest: string): void {
    if (!this.#watched.has(manifest)) watchFile(manifest, { interval: 2000, persistent: false }, this.#onInstall);
    this.#watched.add(manifest);
  }

  async #start(): Promise<void> {
    const { folder } = this;
    const open = vscode.workspace.textDocuments.filter(
      ({ uri }) => vscode.workspace.getWorkspaceFolder(uri)?.index === folder.index,
    );
    const folders = [folder.uri.fsPath, ...open.map(({ uri }) => dirname(uri.fsPath))];
    this.#manifest = folders.map(findInstallation).find((path) => path !== undefined);
    if (!this.#manifest) return;
    this.#watch(this.#manifest);
    try {
      this.#client = this.#createClient(commandOf(this.#manifest));
      await this.#client.start();
    } catch (error) {
      this.#log.error(error instanceof Error ? error : String(error));
      void this.#complain();
    }
  }

  async #stop(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    // One that has failed to start, or has died, has nothing to stop.
    await Promise.allSettled([client?.dispose()]);
  }

  #createClient(script: string): LanguageClient {
    const { folder } = this;
    const settings = vscode.workspace.getConfiguration("tskeptic", folder);
    const args = [script, "--lsp", ...settings.get<string[]>("flags", [])];
    const pattern = { baseUri: folder.uri.toString(), pattern: DOCUMENTS };
    const client = new LanguageClient(
      "tskeptic",
      "tskeptic",
      { command: settings.get("nodePath", "node"), args, options: { cwd: folder.uri.fsPath } },
      {
        documentSelector: [{ scheme: "file", pattern }],
        workspaceFolder: folder,
        outputChannel: this.#log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationOptions: { isOwnExtension: true } satisfies InitializationOptions,
        initializationFailedHandler: () => false,
      },
    );
    client.onDidChangeState(({ newState }) => newState === State.Running && this.#listener.onStart());
    client.onNotification(EXAMPLES_NOTIFICATION, ({ uri, examples }: { uri: string; examples: Example[] }) =>
      this.#listener.onExamples(vscode.Uri.parse(uri), examples),
    );
    client.onNotification(OUTCOME_NOTIFICATION, ({ id, outcome }: { id: number; outcome: Outcome }) =>
      this.#listener.onOutcome(id, outcome),
    );
    return client;
  }

  async #complain(): Promise<void> {
    const message =
      "tskeptic could not be started. It needs Node ^20.19 or >=22.12, on the PATH or in the setting tskeptic.nodePath, and a version of tskeptic that has --lsp.";
    if ((await vscode.window.showErrorMessage(message, SHOW_OUTPUT)) === SHOW_OUTPUT) this.#log.show();
  }

  async #advise(): Promise<void> {
    const key = `isQuiet ${this.folder.uri.toString()}`;
    if (this.#hasAdvised || this.#memory.get(key)) return;
    this.#hasAdvised = true;
    if ((await vscode.window.showInformationMessage(NOT_INSTALLED, NOT_HERE)) === NOT_HERE) {
      await this.#memory.update(key, true);
    }
  }
}
