import type { StaleRename } from "@tskeptic/service/editor";
import type { CodeLens, Command } from "vscode-languageserver";
import type { Checked } from "./checks.ts";
import { RUN_COMMAND } from "./protocol.ts";
import { followCommand } from "./stale-renames.ts";

/** One to run each example, one to run them all, and one for each rename that examples have not followed. */
export function lensesFor(uri: string, checked: Checked | undefined, renames: readonly StaleRename[]): CodeLens[] {
  const examples = checked?.examples.filter(({ isIgnored }) => !isIgnored) ?? [];
  const ofExamples = examples.flatMap(({ line }, index) => {
    const lastRun = checked?.runs.find((run) => run.line === line);
    const title = lastRun ? `Run again (it ${lastRun.summary})` : "Run example";
    const one = { title, command: RUN_COMMAND, arguments: [uri, line - 1] };
    const all = { title: `Run all ${examples.length}`, command: RUN_COMMAND, arguments: [uri] };
    return (index === 0 && examples.length > 1 ? [one, all] : [one]).map((command) => lensOn(line, command));
  });
  return [...ofExamples, ...renames.map((rename) => lensOn(rename.place.line, followCommand(uri, rename)))];
}

/** `line` starts at 1. */
function lensOn(line: number, command: Command): CodeLens {
  const start = { line: line - 1, character: 0 };
  return { range: { start, end: start }, command };
}
