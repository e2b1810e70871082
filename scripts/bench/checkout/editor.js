// Types into the first example of a document, through `doctest --lsp`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { residentBytes } from "../command.js";
import { DOCTEST } from "../tools.js";

const EDITS = 1000;
const MEMORY_SAMPLES = 5;

/**
 * Gives the text with one more line under the example's last call, and the line that is to be typed there. That is
 * the call itself, so most of the keystrokes leave code that does not parse, or a name that is not found.
 */
async function exampleIn(path) {
  const { extract, offsetIn } = await import("tskeptic/core");
  const text = readFileSync(path, "utf8");
  const { examples } = await extract({ path, text });
  for (const { code } of examples) {
    const call = [...code.text.matchAll(/^(?!const |let |import )[\w.]+\(.*\)/gm)].at(-1);
    if (!call) continue;
    const start = offsetIn(code, call.index);
    const before = text.slice(0, text.indexOf("\n", start) + 1) + text.slice(text.lastIndexOf("\n", start) + 1, start);
    const after = text.slice(text.indexOf("\n", start));
    const lines = before.split("\n");
    const cursorAfter = (typed) => ({ line: lines.length - 1, character: lines.at(-1).length + typed.length });
    return { line: call[0], textWith: (typed) => before + typed + after, cursorAfter };
  }
  throw new Error(`--page: ${path} has no example with a call on a line of its own.`);
}

async function inEditor({ directory, page }, work) {
  const example = await exampleIn(page);
  const child = spawn(process.execPath, [DOCTEST, "--lsp"], { cwd: directory, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const textDocument = { uri: pathToFileURL(page).href, version: 1 };
  let onChecked;
  const checked = () => new Promise((resolve, reject) => (onChecked = { resolve, reject }));
  connection.onNotification("textDocument/publishDiagnostics", ({ version, diagnostics }) => {
    if (version === textDocument.version) onChecked.resolve(diagnostics);
  });
  connection.onNotification("window/showMessage", ({ message }) => onChecked.reject(new Error(message)));
  connection.listen();
  const type = (typed) => {
    textDocument.version++;
    const contentChanges = [{ text: example.textWith(typed) }];
    connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
    return checked();
  };
  const complete = (typed) =>
    connection.sendRequest("textDocument/completion", { textDocument, position: example.cursorAfter(typed) });
  try {
    await connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
    const opened = { ...textDocument, languageId: "", text: example.textWith("") };
    connection.sendNotification("textDocument/didOpen", { textDocument: opened });
    await checked();
    const keystrokes = Array.from(example.line, (_, index) => example.line.slice(0, index + 1));
    return await work({ keystrokes, type, complete, pid: child.pid });
  } finally {
    child.stdin.end();
    await once(child, "exit");
    connection.dispose();
  }
}

function summary(times, counted) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.floor(sorted.length * share)];
  return {
    seconds: at(0.5) / 1000,
    note: `${times.length} keystrokes, nine in ten within ${Math.round(at(0.9))} ms; ${counted}`,
  };
}

/** The median time from a keystroke to the diagnostics for it. */
export function timeKeystroke(checkout) {
  return inEditor(checkout, async ({ keystrokes, type }) => {
    const times = [];
    let marked = 0;
    for (const typed of keystrokes) {
      const start = performance.now();
      const diagnostics = await type(typed);
      times.push(performance.now() - start);
      if (diagnostics.some(({ severity }) => severity <= 2)) marked++;
    }
    return summary(times, `${marked} gave an error or a warning`);
  });
}

/** The median time from a keystroke to the completions for it. */
export function timeCompletion(checkout) {
  return inEditor(checkout, async ({ keystrokes, type, complete }) => {
    const times = [];
    let listed = 0;
    for (const typed of keystrokes) {
      const start = performance.now();
      const checked = type(typed);
      if ((await complete(typed))?.length > 0) listed++;
      times.push(performance.now() - start);
      await checked;
    }
    return summary(times, `${listed} gave a list`);
  });
}

/** Each edit gives a text that has not been seen before, and every tenth asks for completions too. */
export function measureEdits(checkout) {
  return inEditor(checkout, async ({ keystrokes, type, complete, pid }) => {
    const start = performance.now();
    const sizes = [];
    for (let edit = 1; edit <= EDITS; edit++) {
      const typed = `void ${edit}; ${keystrokes[edit % keystrokes.length]}`;
      await Promise.all([type(typed), edit % 10 === 0 && complete(typed)]);
      if (edit % (EDITS / MEMORY_SAMPLES) === 0) sizes.push(Math.round((await residentBytes(pid)) / 1e6));
    }
    return {
      seconds: (performance.now() - start) / 1000,
      note: `MB after each ${EDITS / MEMORY_SAMPLES}: ${sizes.join(", ")}`,
    };
  });
}
