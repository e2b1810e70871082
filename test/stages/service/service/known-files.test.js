import { renameSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { Disk } from "../../../../packages/core/src/internal.ts";
import { KnownFiles } from "../../../../packages/service/src/service/known-files.ts";
import { project } from "../../../support/project.js";

/** Longer than a file's time can lag the clock. */
const TICK_MS = 15;

async function knowing(t, files) {
  const { root, write } = project(t, files);
  await sleep(TICK_MS);
  const known = new KnownFiles();
  const path = join(root, "a.md");
  const replace = (text) => {
    // A file that is made anew has another stamp, however coarse the clock is.
    write({ next: text });
    renameSync(join(root, "next"), path);
  };
  return { known, path, write, replace, read: () => new Disk(known.documents).read(path) };
}

test("a file has changed only if its text has, and its old text is given", async (t) => {
  const { known, path, write, replace, read } = await knowing(t, { "a.md": "a" });
  read();
  known.track([]);
  replace("a");
  t.true(known.maybeChanged(() => true));
  t.false(known.maybeChanged(() => false));
  t.deepEqual(known.refresh(), []);
  replace("b");
  t.deepEqual(known.refresh(), [{ path, kind: "edited", oldText: "a" }]);
  t.is(read(), "b");
  write({ "a.md": null });
  t.deepEqual(known.refresh(), [{ path, kind: "deleted", oldText: "b" }]);
  replace("c");
  t.deepEqual(known.refresh(), [{ path, kind: "added" }]);
  t.deepEqual(known.refresh(), []);
});

test("a file that is saved during a run has changed, though only its new text was read", async (t) => {
  const { known, path, replace, read } = await knowing(t, { "a.md": "a" });
  await sleep(TICK_MS);
  replace("b");
  read();
  known.track([]);
  t.deepEqual(known.refresh(), [{ path, kind: "edited" }]);
  t.deepEqual(known.refresh(), []);
});

test("an unsaved text hides the disk from the next refresh on, until it is taken away", async (t) => {
  const { known, path, replace, read } = await knowing(t, { "a.md": "a" });
  known.setText(path, "b");
  t.false(known.hasUnsaved);
  t.deepEqual(known.refresh(), [{ path, kind: "edited", oldText: "a" }]);
  replace("c");
  t.deepEqual(known.refresh(), []);
  t.is(read(), "b");
  known.setText(path, undefined);
  t.deepEqual(known.refresh(), [{ path, kind: "edited", oldText: "b" }]);
  t.is(read(), "c");
});
