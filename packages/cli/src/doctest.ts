#!/usr/bin/env node
// The process around the command: its streams, its signals and its exit code.
// `--help` and `--version` must answer at once, so no static import here may load core.
import module from "node:module";
import { constants } from "node:os";
import { aboutText } from "./command/about.ts";
import { BufferedSink } from "./command/buffered-sink.ts";

/** By the shells' convention, a process that a signal ends exits with this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;
/** The number that POSIX systems give it. Windows has none. */
const SIGPIPE = 13;

const { stdout, stderr, env } = process;
const args = process.argv.slice(2);
const stop = new AbortController();
/** The number of the first signal that came. */
let stoppedBy: number | undefined;

function stopFor(name: NodeJS.Signals, number: number): void {
  stoppedBy ??= number;
  stop.abort(name);
}

async function runCommand(): Promise<number> {
  // From Node 22 on, this keeps our own code compiled, in the system's temporary folder.
  (module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  const { command } = await import("./command/command.ts");
  const { tuneEngine } = await import("./command/engine.ts");
  tuneEngine();
  const buffered = stdout.isTTY ? undefined : new BufferedSink(stdout);
  const orderedStderr = {
    write(text: string): void {
      // Both streams may go to one log, where an error must follow the output that came before it.
      buffered?.flush();
      stderr.write(text);
    },
  };
  const code = await command(args, { stdout: buffered ?? stdout, stderr: orderedStderr, env, signal: stop.signal });
  buffered?.flush();
  return stoppedBy === undefined ? code : SIGNAL_EXIT_BASE + stoppedBy;
}

for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(name, () => stopFor(name, constants.signals[name]));
}
// Node ignores SIGPIPE. A write fails instead once the reader, such as `head`, has closed the pipe.
for (const stream of [stdout, stderr]) stream.on("error", () => stopFor("SIGPIPE", SIGPIPE));

const about = aboutText(args[0]);
if (about) stdout.write(about);
else process.exitCode = await runCommand();
// By now the children have ended and the temporary files are gone. Work that is still queued is of no use to anyone.
if (stoppedBy !== undefined) stdout.write("", () => process.exit());
