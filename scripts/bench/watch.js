import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { start } from "./command.js";
import { moduleOf, writeFiles, writeProject } from "./project.js";
import { doctestCommand } from "./tools.js";

/** Lets the watcher become idle, as it would between a person's edits. */
const PAUSE_MS = 1000;
const REPORT_TIMEOUT_MS = 120_000;

/**
 * Times `--watch` to its first report, and from saving an edit to the report on it. The edits break one function and
 * fix it in turn, so a report counts only if it saw the change.
 */
export async function timeWatch(directory, size, edits) {
  writeProject(directory, { size });
  let startedAt = performance.now();
  const child = start(doctestCommand("--watch", "--reporter", "json"), directory);
  const closed = once(child, "close");
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  async function secondsUntil(failed) {
    const deadline = setTimeout(() => child.kill(), REPORT_TIMEOUT_MS);
    const { value, done } = await lines.next();
    const seconds = (performance.now() - startedAt) / 1000;
    clearTimeout(deadline);
    if (done) throw new Error(`--watch gave no report\n${stderr}`);
    const { summary } = JSON.parse(value);
    const ranNothing = summary.passed + summary.failed === 0;
    if (summary.failed !== failed || ranNothing) {
      throw new Error(`--watch should have ${failed} failed, but reported ${JSON.stringify(summary)}`);
    }
    return seconds;
  }

  try {
    const first = await secondsUntil(0);
    const edited = Math.floor(size / 2);
    let edit = Infinity;
    for (let turn = 0; turn < edits; turn++) {
      await sleep(PAUSE_MS);
      const breaks = turn % 2 === 0;
      const { path, text } = moduleOf(edited, { size, broken: breaks ? edited : undefined });
      startedAt = performance.now();
      writeFiles(directory, { [path]: text });
      edit = Math.min(edit, await secondsUntil(breaks ? 1 : 0));
    }
    return { first, edit };
  } finally {
    child.kill();
    await closed;
  }
}
