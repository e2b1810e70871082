import { bundled } from "../base/bundled.ts";
import { HEAP_MEGABYTES } from "./endings.ts";
import type { ProcessSpec } from "./spawn.ts";

/** Code that V8 has optimised is lost with each context, so it is told to wait for longer. A hot loop is still optimised. */
const OPTIMISE_LATE = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=8000000"]
  : ["--invocation-count-for-maglev=40000", "--invocation-count-for-turbofan=300000"];

/** For a worker that runs jobs in contexts. A standalone job gets Node's defaults. */
const CONTEXT_FLAGS = [
  `--max-old-space-size=${HEAP_MEGABYTES}`,
  // The worker patches the classes of Node's own errors, so that their `constructor` is that of the job's context.
  "--expose-internals",
  // There is a worker on each core already, so helper threads for the garbage collector only cost time.
  "--single-threaded-gc",
  // A worker collects its garbage between jobs, before this much fills up. What it never fills takes no memory.
  "--min-semi-space-size=64",
  "--max-semi-space-size=64",
  // V8 would drop the code of a function that has not run for a few of those collections, and compile it again.
  "--no-flush-bytecode",
  // A worker keeps the scripts that it will run again. V8's own cache would keep each example's too.
  "--no-compilation-cache",
  // Each new context would otherwise rehash its built-in tables with the process's seed.
  "--no-rehash-snapshot",
  ...OPTIMISE_LATE,
];

/** How to start a worker. */
export function workerCommand(standalone: boolean): ProcessSpec {
  const flags = standalone ? [] : CONTEXT_FLAGS;
  const args = ["--disable-warning=ExperimentalWarning", ...flags, bundled("worker")];
  return { command: process.execPath, args, hasInputPipe: true };
}
