// Starts a server for each folder of the workspace, and joins it to the Test Explorer and the commands. VS Code does
// not load it in a workspace that is not trusted, as package.json asks.
import {
  EXAMPLES_REQUEST,
  FIX_ALL_COMMAND,
  FOLLOW_RENAME_COMMAND,
  RUN_COMMAND,
  type Example,
} from "@tskeptic/lsp/protocol";
import * as vscode from "vscode";
import { DOCUMENTS, FolderServer, type ServerListener } from "./folder-server.ts";
import { suggestAfter } from "./suggestions.ts";
import { TestRuns } from "./test-runs.ts";
import { TestTree } from "./test-tree.ts";

/** A checkout or a build changes many files, and the examples are listed once it is over. */
const RELIST_MS = 1000;

/** By the folder's URI. */
const servers = new Map<string, FolderServer>();

function serverOf(uri: vscode.Uri): FolderServer | undefined {
  return servers.get(vscode.workspace.getWorkspaceFolder(uri)?.uri.toString() ?? "");
}

export function activate({ subscriptions, workspaceState }: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("tskeptic", { log: true });
  const controller = vscode.tests.createTestController("tskeptic", "Examples in docs");
  const tree = new TestTree(controller);
  const runs = new TestRuns(controller, tree, serverOf);
  const profile = controller.createRunProfile(
    "Run",
    vscode.TestRunProfileKind.Run,
    (request) => runs.run(request),
    true,
  );

  /** To list all the examples takes a parse of every document, so it waits until the Test Explorer asks. */
  let listsAll = false;
  const listAll = async (): Promise<void> => {
    listsAll = true;
    for (const { folder, client } of servers.values()) {
      const examples = await client?.sendRequest<Example[] | null>(EXAMPLES_REQUEST, {});
      if (examples) tree.setFolder(folder, examples);
    }
  };
  let relisting: NodeJS.Timeout | undefined;
  const relist = (): void => {
    clearTimeout(relisting);
    if (!listsAll) return;
    relisting = setTimeout(() => {
      void Promise.allSettled([listAll()]);
    }, RELIST_MS);
  };
  controller.resolveHandler = listAll;
  controller.refreshHandler = listAll;

  const listener: ServerListener = {
    onStart: relist,
    onExamples: (uri, examples) => tree.setExamples(uri, examples),
    onOutcome: (id, outcome) => runs.noteOutcome(id, outcome),
  };
  const noteOpened = (document: vscode.TextDocument): void => {
    void serverOf(document.uri)?.noteOpened(document);
  };
  const addFolder = (folder: vscode.WorkspaceFolder): void => {
    const server = new FolderServer(folder, workspaceState, log, listener);
    servers.set(folder.uri.toString(), server);
    void server.restart();
  };
  const removeFolder = ({ uri }: vscode.WorkspaceFolder): void => {
    void servers.get(uri.toString())?.dispose();
    servers.delete(uri.toString());
    for (const item of tree.documents) if (item.uri && !serverOf(item.uri)) tree.setExamples(item.uri, []);
  };
  const restart = (): Promise<unknown> => Promise.all(Array.from(servers.values(), (server) => server.restart()));
  const run = async (uri: vscode.Uri, line?: unknown): Promise<void> => {
    const items = tree.examplesIn(uri).filter(({ range }) => typeof line !== "number" || range?.start.line === line);
    if (items.length > 0) await runs.run(new vscode.TestRunRequest(items, [], profile));
  };

  const watcher = vscode.workspace.createFileSystemWatcher(DOCUMENTS);
  const isOpen = (uri: vscode.Uri): boolean =>
    vscode.workspace.textDocuments.some((item) => item.uri.toString() === uri.toString());
  subscriptions.push(
    log,
    controller,
    watcher,
    watcher.onDidCreate(relist),
    watcher.onDidChange((uri) => isOpen(uri) || relist()),
    watcher.onDidDelete((uri) => tree.setExamples(uri, [])),
    vscode.workspace.onDidOpenTextDocument(noteOpened),
    vscode.workspace.onDidChangeTextDocument((event) => {
      const client = serverOf(event.document.uri)?.client;
      // The request fails if the text has changed before the cursor, and then no list is wanted.
      if (client) void Promise.allSettled([suggestAfter(event, client)]);
    }),
    vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      if (vscode.workspace.getConfiguration("tskeptic", uri).get("runOnSave")) void run(uri);
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (["tskeptic.nodePath", "tskeptic.flags"].some((name) => event.affectsConfiguration(name))) void restart();
    }),
    vscode.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      removed.forEach(removeFolder);
      added.forEach(addFolder);
    }),
    vscode.commands.registerCommand("tskeptic.restart", restart),
    commandOnDocument(RUN_COMMAND, (uri, [line]) =>
      tree.documentAt(uri)
        ? run(uri, line)
        : vscode.window.showInformationMessage("This file has no examples that are tested."),
    ),
    ...[FIX_ALL_COMMAND, FOLLOW_RENAME_COMMAND].map((command) =>
      commandOnDocument(command, (uri, args) =>
        serverOf(uri)?.client?.sendRequest("workspace/executeCommand", {
          command,
          arguments: [uri.toString(), ...args],
        }),
      ),
    ),
  );
  vscode.workspace.workspaceFolders?.forEach(addFolder);
  vscode.workspace.textDocuments.forEach(noteOpened);
}

export async function deactivate(): Promise<void> {
  await Promise.all(Array.from(servers.values(), (server) => server.dispose()));
}

/** A lens names its document. From the palette, the command is for the one that is being edited. */
function commandOnDocument(command: string, work: (uri: vscode.Uri, args: unknown[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(command, (given: unknown, ...args: unknown[]) => {
    const uri = typeof given === "string" ? vscode.Uri.parse(given) : vscode.window.activeTextEditor?.document.uri;
    const server = uri && serverOf(uri);
    if (server?.client) return work(uri as vscode.Uri, args);
    return server?.explainAbsence();
  });
}
