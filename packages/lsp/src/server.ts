// The language server's life: from `initialize` until the client says `exit`, or goes.
import type { Readable, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { hasCode } from "@tskeptic/core";
import type { Flags } from "@tskeptic/service";
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import type { InitializeParams, ServerCapabilities, WatchDog } from "vscode-languageserver";
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { FIX_ALL_KIND } from "./actions.ts";
import { ExampleFeatures } from "./examples.ts";
import { serveLanguage } from "./language.ts";
import { FIX_ALL_COMMAND, FOLLOW_RENAME_COMMAND, RUN_COMMAND, type InitializationOptions } from "./protocol.ts";
import { Session } from "./session.ts";

/** How often the files that answers depended on are compared with the disk, and the client's process is looked for. */
const POLL_MS = 1500;

export interface ServerOptions {
  input: Readable;
  output: Writable;
  /** They are laid over each project's settings. */
  flags: Flags;
  /** The workspace, for a client that names none. */
  cwd: string;
  version: string;
  signal?: AbortSignal;
}

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: [".", '"', "'", "/"], resolveProvider: true },
  signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: [")"] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL_KIND] },
  codeLensProvider: {},
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Gives the exit code, once every process that it started has ended. */
export async function serve({ input, output, flags, cwd, version, signal }: ServerOptions): Promise<number> {
  let end: (code: number) => void = () => {};
  const ended = new Promise<number>((resolve) => {
    end = resolve;
  });
  // The library's own would end this process at once, with the compiler and the workers still running.
  const watchDog: WatchDog = { shutdownReceived: false, initialize: () => {}, exit: (code) => end(code) };
  const reader = new StreamMessageReader(input);
  const connection = createConnection(
    (logger) => createProtocolConnection(reader, new StreamMessageWriter(output), logger),
    watchDog,
  );
  const session = new Session(connection, flags);
  const features = new ExampleFeatures(session);
  const stop = (): Promise<void> => {
    session.isEnding = true;
    features.stop();
    return session.projects.close();
  };

  let clientId: number | null = null;
  let folders: string[] = [];
  connection.onInitialize((params) => {
    session.capabilities = params.capabilities;
    session.options = (params.initializationOptions ?? {}) as InitializationOptions;
    // In a container, the id may be that of a process which cannot be seen from here.
    clientId = params.processId !== null && isAlive(params.processId) ? params.processId : null;
    folders = foldersOf(params, cwd);
    session.projects.setWorkspaceFolders(folders);
    const commands = [RUN_COMMAND, FIX_ALL_COMMAND, FOLLOW_RENAME_COMMAND];
    const capabilities = {
      ...CAPABILITIES,
      ...(!session.options.isOwnExtension && { executeCommandProvider: { commands } }),
    };
    return { capabilities, serverInfo: { name: "tskeptic", version } };
  });
  connection.onInitialized(() => {
    const { workspace } = session.capabilities;
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      session.send(
        connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] }),
      );
    }
    if (!workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      folders = [...folders.filter((uri) => !removed.some((item) => item.uri === uri)), ...added.map(({ uri }) => uri)];
      session.projects.setWorkspaceFolders(folders);
    });
  });
  connection.onShutdown(stop);
  reader.onError((error) => connection.console.error(`A message could not be read: ${error.message}`));
  features.listen();
  serveLanguage(session);
  session.documents.listen(connection);
  connection.listen();

  const leave = (): void => end(watchDog.shutdownReceived ? 0 : 1);
  input.once("end", leave).once("close", leave);
  output.on("error", leave);
  signal?.addEventListener("abort", leave);
  const polling = setInterval(() => {
    if (clientId !== null && !isAlive(clientId)) leave();
    else if (!session.isEnding) features.poll();
  }, POLL_MS);

  const code = await ended;
  clearInterval(polling);
  await stop();
  connection.dispose();
  input.destroy();
  return code;
}

function foldersOf(params: InitializeParams, cwd: string): string[] {
  const { rootUri } = params as { rootUri?: string | null };
  return params.workspaceFolders?.map(({ uri }) => uri) ?? [rootUri ?? pathToFileURL(cwd).href];
}

function isAlive(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return hasCode(error, "EPERM");
  }
}
