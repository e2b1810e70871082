import { EventEmitter } from "node:events";
import { stripVTControlCharacters } from "node:util";
import test from "ava";
import { command } from "../../../../packages/cli/src/command/command.ts";
import { fence, project, until } from "../../../support/project.js";

/** Starts `--watch` on a made-up terminal. `after(action)` gives what is on its screen once the next run has ended. */
function watching(t, files, args = []) {
  const p = project(t, files);
  const keyboard = Object.assign(new EventEmitter(), { pause() {}, setRawMode: (raw) => (keyboard.isRaw = raw) });
  let written = "";
  const sink = { isTTY: true, columns: 100, write: (text) => (written += text) };
  const stop = new AbortController();
  const terminal = { stdout: sink, stderr: sink, keyboard: () => keyboard, env: {}, cwd: p.root, signal: stop.signal };
  const ended = command(["--watch", ...args], terminal);
  t.teardown(() => (stop.abort(), ended));
  const after = async (action) => {
    written = "";
    if (typeof action === "string") keyboard.emit("data", Buffer.from(action));
    else p.write(action);
    await until(() => /Waiting\s+for\s+changes/.test(written));
    return { wasCleared: written.includes("\x1b[2J"), text: stripVTControlCharacters(written) };
  };
  return { ...p, keyboard, ended, after };
}

const WRONG = fence("double(1); // => 3");

test.serial("the screen names the changed file, shows all that still fails, and takes keys", async (t) => {
  const files = { "a.md": WRONG + fence("1;"), "b.md": fence("double(mine);"), "c.md": fence("2;") };
  const { after, keyboard, ended, read } = watching(t, files);
  const first = await after({});
  t.true(first.wasCleared && keyboard.isRaw);
  t.regex(first.text, /^Failing, and not accepted\n {2}b\.md \(line 1\): fragment$/m);
  t.regex(first.text, /Press a to rerun all, f to rerun failures, u to accept, q to quit\.\n$/);

  const other = await after({ "c.md": fence("3;") });
  t.true(other.wasCleared);
  t.regex(other.text, /^ RERUN {2}c\.md changed\.$/m);
  t.regex(other.text, /> 2 \| double\(1\); \/\/ => 3/);
  t.regex(other.text, /^FAILED: 2 passed, 2 failed$/m);
  t.regex(other.text, /^ FAIL {3}c\.md changed\. Tested 1 of 4 examples\./m);

  const moved = await after({ "a.md": `Moved.\n\n${files["a.md"]}` });
  t.regex(moved.text, /> 4 \| double\(1\); \/\/ => 3/);
  t.regex((await after("f")).text, /Tested 2 of 4 examples/);
  t.regex((await after({ "a.md": null })).text, /^FAILED: 1 passed, 1 failed$/m);
  t.regex((await after({ "tsconfig.json": "{" })).text, /doctest: .*tsconfig\.json.* is not valid JSON/s);
  t.regex((await after({ "tsconfig.json": {} })).text, /^FAILED: 1 passed, 1 failed$/m);

  const accepted = await after("u");
  t.regex(accepted.text, /^Recorded 1 known failure.*^ PASS /ms);
  t.regex(read("doctest-baseline.jsonl"), /mine/);
  t.regex((await after("a")).text, /^ok: 1 passed, 0 failed, 1 known$/m);
  keyboard.emit("data", "q");
  t.is(await ended, 0);
  t.false(keyboard.isRaw);
});

test.serial("a warning stays until it is cured, and quitting tells whether anything fails", async (t) => {
  const { after, keyboard, ended } = watching(t, { "a.md": fence("1;", "ts no_rnu"), "b.md": WRONG });
  t.regex((await after({})).text, /1 warning$/m);
  t.regex((await after({ "b.md": `Moved.\n\n${WRONG}` })).text, /1 warning$/m);
  t.notRegex((await after({ "a.md": fence("1;") })).text, /warning/);
  keyboard.emit("data", "q");
  t.is(await ended, 1);
});

test.serial("there is no screen under a reporter that a program reads", async (t) => {
  const { after, keyboard } = watching(t, { "a.md": WRONG }, ["--reporter", "tap"]);
  const { wasCleared, text } = await after({});
  t.false(wasCleared);
  t.regex(text, /^not ok 1 /m);
  t.is(keyboard.listenerCount("data"), 0);
});
