import { UsageError } from "@tskeptic/core";
import { Project, type Flags } from "@tskeptic/service";
import { flagOf } from "@tskeptic/service/options";
import type { Terminal } from "../terminal/terminal.ts";
import { FileWatcher } from "./file-watcher.ts";
import { WatchSession } from "./watch-session.ts";

const POLL_MS = 500;

/** Tests everything, then what each change can affect, until the terminal's signal ends it. Returns the exit code. */
export async function watch(flags: Flags, terminal: Terminal): Promise<number> {
  const refused = (["list", "changed", "accept", "updateBaseline", "against"] as const).find((name) => flags[name]);
  if (refused) throw new UsageError(`--watch cannot go with ${flagOf(refused)}. Leave one out.`);
  const { workspace } = await Project.load(flags);
  const watcher = new FileWatcher(workspace.root.directory, (error) => {
    terminal.stderr.write(`doctest: some files cannot be watched: ${String(error)}\n`);
  });
  const session = new WatchSession(flags, terminal, workspace.root.directory);
  const polling = setInterval(() => {
    if (session.poll()) watcher.wake();
  }, POLL_MS);
  try {
    await watcher.ready;
    await session.start();
    while (!terminal.signal.aborted) {
      const changes = await watcher.next(terminal.signal);
      await session.testAfter(changes);
    }
    return 0;
  } finally {
    clearInterval(polling);
    await Promise.all([watcher.close(), session.close()]);
  }
}
