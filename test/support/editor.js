// A client of the language server, as an editor would be. In a text, ‸ marks the cursor.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join, relative } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { serve } from "../../packages/lsp/src/server.ts";
import { REPOSITORY, until } from "./project.js";

const CURSOR = "‸";
const SEVERITIES = [undefined, "error", "warning", "information", "hint"];

const documentOf = (text) => TextDocument.create("", "", 0, text);

function startInProcess(cwd, flags) {
  const input = new PassThrough();
  const output = new PassThrough();
  return { input, output, ended: serve({ input, output, flags, cwd, version: "0.0.0" }) };
}

function startBuilt(cwd, args) {
  const command = [join(REPOSITORY, "dist/doctest.js"), "--lsp", ...args];
  const child = spawn(process.execPath, command, { cwd, stdio: ["pipe", "pipe", "ignore"] });
  return { child, input: child.stdin, output: child.stdout, ended: once(child, "exit").then(([code]) => code) };
}

/**
 * Starts a server on a project from `project()`, in this process unless `args` for the built command are given.
 * Documents are named by their paths from its root.
 */
export async function editor(t, p, { flags = {}, args, root = p.root, settings = {}, ...initialize } = {}) {
  const server = args ? startBuilt(root, args) : startInProcess(root, flags);
  const connection = createMessageConnection(server.output, server.input);
  const uri = (name) => pathToFileURL(join(root, name)).href;
  const nameOf = (other) => relative(root, fileURLToPath(other)).replaceAll("\\", "/");
  const open = new Map();
  const heard = [];
  const all = (method) => heard.filter((item) => item.method === method).map(({ params }) => params);
  const textOf = (name) => open.get(name)?.text ?? p.read(name);
  const notify = (method, params) => connection.sendNotification(method, params);

  /** Opens or changes a document, and saves nothing. It gives the cursor's place. */
  const type = (name, marked = p.read(name)) => {
    const text = marked.replace(CURSOR, "");
    const version = (open.get(name)?.version ?? 0) + 1;
    const textDocument = { uri: uri(name), version };
    open.set(name, { version, text });
    if (version === 1) notify("textDocument/didOpen", { textDocument: { ...textDocument, languageId: "", text } });
    else notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    return { textDocument, position: documentOf(text).positionAt(marked.indexOf(CURSOR)) };
  };

  /** The texts that a workspace edit would give, by name. */
  const edited = ({ changes = {}, documentChanges = [] }) => {
    const lists = [...Object.entries(changes), ...documentChanges.map((item) => [item.textDocument.uri, item.edits])];
    const texts = lists.map(([other, edits]) => [
      nameOf(other),
      TextDocument.applyEdits(documentOf(textOf(nameOf(other))), edits),
    ]);
    return Object.fromEntries(texts);
  };

  /** The latest for the text as it is now, once they satisfy `isAwaited`. */
  const diagnostics = async (name, isAwaited = () => true) => {
    const isCurrent = (item) => item.uri === uri(name) && item.version === open.get(name)?.version;
    const latest = () => all("textDocument/publishDiagnostics").findLast(isCurrent)?.diagnostics;
    await until(() => latest() && isAwaited(latest()));
    return latest();
  };
  const textAt = (name, range) => documentOf(textOf(name)).getText(range);

  connection.onNotification((method, params) => heard.push({ method, params }));
  connection.onRequest((method, params) => {
    heard.push({ method, params });
    if (method === "workspace/configuration") return [settings];
    return method === "workspace/applyEdit" ? { applied: true } : null;
  });
  connection.listen();
  t.teardown(async () => {
    server.input.end();
    await server.ended;
    connection.dispose();
  });
  const params = { processId: null, rootUri: uri(""), capabilities: {}, ...initialize };
  const { capabilities } = await connection.sendRequest("initialize", params);
  await notify("initialized", {});

  const ask = (method, ...rest) => connection.sendRequest(method, ...rest);
  return {
    ...server,
    capabilities,
    uri,
    type,
    edited,
    diagnostics,
    textAt,
    ask,
    notify,
    heard: all,
    /** Types a text, and asks about its cursor. */
    at: (method, name, marked, more) => ask(`textDocument/${method}`, { ...type(name, marked), ...more }),
    about: (method, name, more) => ask(`textDocument/${method}`, { textDocument: { uri: uri(name) }, ...more }),
    /** Each diagnostic as its severity and the text that it marks. */
    marks: async (name, isAwaited) =>
      (await diagnostics(name, isAwaited)).map(
        ({ severity, range }) => `${SEVERITIES[severity]} ${textAt(name, range)}`,
      ),
    /** Each location as its file and line, with brackets around what it marks. */
    places: (locations) =>
      locations
        .map(({ uri: other, range: { start, end } }) => {
          const line = textOf(nameOf(other)).split(/\r?\n/)[start.line];
          const marked = `${line.slice(0, start.character)}[${line.slice(start.character, end.character)}]`;
          return `${nameOf(other)}: ${marked}${line.slice(end.character)}`;
        })
        .sort(),
    close(name) {
      open.delete(name);
      return notify("textDocument/didClose", { textDocument: { uri: uri(name) } });
    },
  };
}
