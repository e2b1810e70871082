#!/usr/bin/env node
// The process around the command: its streams, its signals and its exit code.
import { constants } from "node:os";
import { about } from "./command/about.ts";
import { gatheringSink } from "./command/gathering-sink.ts";

const { stdout, stderr, env } = process;
const args = process.argv.slice(2);
const stop = new AbortController();

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.once(signal, () => stop.abort(signal));
// Whoever was reading, such as `head`, has seen enough.
for (const stream of [stdout, stderr]) stream.on("error", () => stop.abort("SIGPIPE"));

const answer = about(args[0]);
if (answer) {
  stdout.write(answer);
} else {
  const { command } = await import("./command/command.ts");
  // Node 20 optimises code so eagerly that, in a run of a second or two, it takes more from the cores than it gives.
  if (process.versions.node.startsWith("20."))
    (await import("node:v8")).setFlagsFromString("--interrupt-budget=1000000");
  const gathered = stdout.isTTY ? undefined : gatheringSink(stdout);
  const errors = { write: (text: string) => (gathered?.flush(), stderr.write(text)) };
  const code = await command(args, { stdout: gathered ?? stdout, stderr: errors, env, signal: stop.signal });
  gathered?.flush();
  process.exitCode = stop.signal.aborted ? 128 + (constants.signals[stop.signal.reason as NodeJS.Signals] ?? 13) : code;
}
