#!/usr/bin/env node
// The process around the command: its streams, its signals and its exit code.
// `--help` and `--version` must answer at once, so no static import here may load core.
import module from "node:module";
import { constants } from "node:os";
import { isatty } from "node:tty";
import { nodeRefusal } from "@tskeptic/code";
import { aboutText } from "./command/about.ts";
import { BufferedSink } from "./command/buffered-sink.ts";
import { standardOutput } from "./command/standard-output.ts";

/** By the shells' convention, a process that a signal ends exits with this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;
/** The number that POSIX systems give it. Windows has none. */
const SIGPIPE = 13;
const ERROR_EXIT = 2;
/** How a write fails once the reader, such as `head`, has closed its pipe or socket. Node ignores SIGPIPE. */
const READER_GONE = ["EPIPE", "ECONNRESET", "EOF"];

const { stdout, stderr, env } = process;
const output = standardOutput();
const args = process.argv.slice(2);
const stop = new AbortController();
/** The exit code for the first thing that stopped the run. */
let stoppedWith: number | undefined;

function stopFor(name: NodeJS.Signals, number: number): void {
  stoppedWith ??= SIGNAL_EXIT_BASE + number;
  stop.abort(name);
}

function onWriteError(streamName: string, error: NodeJS.ErrnoException): void {
  if (stoppedWith !== undefined) return;
  if (READER_GONE.includes(error.code ?? "")) {
    stopFor("SIGPIPE", SIGPIPE);
    return;
  }
  stoppedWith = ERROR_EXIT;
  // The last write fails only after the command has given its code.
  process.exitCode = ERROR_EXIT;
  stderr.write(`doctest: ${streamName} cannot be written: ${error.message}\n`);
  stop.abort(error);
}

async function runCommand(): Promise<number> {
  const refusal = nodeRefusal();
  if (refusal) {
    stderr.write(`doctest: ${refusal}\n`);
    return ERROR_EXIT;
  }
  // From Node 22 on, this keeps our own code compiled, in the system's temporary folder.
  (module as { enableCompileCache?: () => unknown }).enableCompileCache?.();
  const { command } = await import("./command/command.ts");
  const { tuneEngine } = await import("./command/engine.ts");
  tuneEngine();
  const buffered = stdout.isTTY ? undefined : new BufferedSink(output);
  const orderedStderr = {
    write(text: string): void {
      // Both streams may go to one log, where an error must follow the output that came before it.
      buffered?.flush();
      stderr.write(text);
    },
  };
  const keyboard = isatty(0) ? (): NodeJS.ReadStream => process.stdin : undefined;
  const terminal = { stdout: buffered ?? stdout, stderr: orderedStderr, keyboard, env, signal: stop.signal };
  const code = await command(args, terminal);
  buffered?.flush();
  return stoppedWith ?? code;
}

for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.once(name, () => stopFor(name, constants.signals[name]));
}
stdout.on("error", (error: Error) => onWriteError("Standard output", error));
stderr.on("error", (error: Error) => onWriteError("Standard error", error));

const about = aboutText(args[0]);
if (about) output.write(about);
else process.exitCode = await runCommand();
// By now the children have ended and the temporary files are gone. Work that is still queued is of no use to anyone.
if (stoppedWith !== undefined) stdout.write("", () => process.exit());
