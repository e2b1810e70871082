import { UsageError } from "@tskeptic/core";
import { Project, type Flags } from "@tskeptic/service";
import { flagOf } from "@tskeptic/service/options";
import { canRedraw } from "../report/create-reporter.ts";
import { isStdoutParsed } from "../terminal/destinations.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { FileWatcher } from "./file-watcher.ts";
import { listenForKeys, type Command } from "./keys.ts";
import { WatchSession } from "./watch-session.ts";

const POLL_MS = 500;

/**
 * Tests everything, then what each change can affect, until the user quits or the terminal's signal ends it. Returns
 * whether nothing fails then.
 */
export async function watch(flags: Flags, terminal: Terminal): Promise<boolean> {
  const refused = (["list", "changed", "accept", "updateBaseline", "against", "fix"] as const).find(
    (name) => flags[name],
  );
  if (refused) throw new UsageError(`--watch cannot go with ${flagOf(refused)}. Leave one out.`);
  const project = await Project.load(flags);
  const root = project.workspace.root.directory;
  const hasScreen = canRedraw({ sink: terminal.stdout, env: terminal.env }) && !isStdoutParsed(project.settingsOf());
  const quit = new AbortController();
  const signal = AbortSignal.any([terminal.signal, quit.signal]);
  const session = new WatchSession(flags, { ...terminal, signal }, { root, hasScreen });
  const watcher = new FileWatcher(root, (error) => {
    terminal.stderr.write(`doctest: some files cannot be watched: ${String(error)}\n`);
  });
  const polling = setInterval(() => {
    if (session.poll()) watcher.wake();
  }, POLL_MS);

  /** A key that is pressed during a run waits for its end. */
  const commands = new Set<Exclude<Command, "quit">>();
  const onCommand = (command: Command): void => {
    if (command === "quit") quit.abort();
    else commands.add(command);
    watcher.wake();
  };
  const keyboard = hasScreen ? terminal.keyboard?.() : undefined;
  const stopListening = keyboard && listenForKeys(keyboard, onCommand);
  try {
    await watcher.ready;
    await session.obey("all");
    while (!signal.aborted) {
      const [command] = commands;
      if (command) commands.delete(command);
      await (command ? session.obey(command) : session.testAfter(await watcher.next(signal)));
    }
    return session.isOk;
  } finally {
    stopListening?.();
    clearInterval(polling);
    await Promise.all([watcher.close(), session.close()]);
  }
}
