import { basename } from "node:path";
import test from "ava";
import { FileWatcher } from "../../../../packages/cli/src/watch/file-watcher.ts";
import { project } from "../../../support/project.js";

test("the file watcher leaves out node_modules and dot-folders, and a signal ends its wait", async (t) => {
  const { root, write } = project(t, { "node_modules/a.js": "", ".cache/b.js": "" });
  const watcher = new FileWatcher(root, (error) => t.fail(String(error)));
  t.teardown(() => watcher.close());
  await watcher.ready;

  const stop = new AbortController();
  const interrupted = watcher.next(stop.signal);
  stop.abort();
  t.deepEqual(await interrupted, []);

  write({ "node_modules/a.js": "1", ".cache/b.js": "1", "new.md": "" });
  const seen = [];
  while (!seen.includes("new.md")) {
    const paths = await watcher.next(new AbortController().signal);
    seen.push(...paths.map((path) => basename(path)));
  }
  t.false(seen.includes("a.js") || seen.includes("b.js"));
});
