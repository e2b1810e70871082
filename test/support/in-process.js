// Runs the command in the test's own process. That takes about a seventh of the time of starting it, since the runs of
// one test file share their compilers and workers. They share nothing else, so each sees the disk as a new command would.
import { realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { command } from "../../packages/cli/src/command/command.ts";
import { getOrCreate } from "../../packages/core/src/base/collections.ts";
import { startCompiler } from "../../packages/core/src/compiler/start-compiler.ts";
import { createPool } from "../../packages/runner/src/index.ts";
import { runOnce } from "../../packages/service/src/service/run-once.ts";
import { Services } from "../../packages/service/src/session/services.ts";

/** The native compiler keeps a file parsed only while some Program has it, so this many outlive their use. */
const PROGRAMS_KEPT = 8;
/** The cache keeps nothing of a run that begins within 10 ms of a write, and a test of it would then show nothing. */
const SETTLING_MS = 15;

const compilers = new Map();
const pools = new Map();
let lastRun = Promise.resolve();

function disposingLate(compiler) {
  const kept = [];
  return {
    ...compiler,
    async createProgram(spec, base) {
      const program = await compiler.createProgram(spec, base);
      const { dispose } = program;
      program.dispose = async () => {
        kept.push(dispose);
        if (kept.length > PROGRAMS_KEPT) await kept.shift()();
      };
      return program;
    },
  };
}

/** The services of one run, with the compilers and workers of this process. Closing it leaves those running. */
export class SharingServices extends Services {
  compiler(choice) {
    // Each project has its own link to an installed TypeScript.
    const directory = choice.directory && realpathSync(choice.directory);
    const start = async () => disposingLate(await startCompiler({ ...choice, directory }, tmpdir()));
    return getOrCreate(compilers, directory, start);
  }

  pool(threads) {
    return getOrCreate(pools, threads, () => createPool({ threads }));
  }
}

/** Runs take turns, so that none finds another's jobs on its workers. */
function inTurn(work) {
  const run = lastRun.then(async () => {
    await sleep(SETTLING_MS);
    const services = new SharingServices();
    return work(services).finally(() => services.close());
  });
  lastRun = Promise.allSettled([run]);
  return run;
}

export const doctest = (options) => inTurn((services) => runOnce(options, { services }));

/** Gives the command's `stdout`, `stderr` and exit `code`. */
export async function runCommand(args, { cwd, env }) {
  const output = { stdout: "", stderr: "" };
  const sink = (name) => ({
    write(text) {
      output[name] += text;
    },
  });
  const terminal = { stdout: sink("stdout"), stderr: sink("stderr"), cwd, env, signal: new AbortController().signal };
  const code = await inTurn((services) => command(args, terminal, services));
  return { ...output, code };
}

export async function stopSharedServices() {
  const started = (await Promise.allSettled(compilers.values())).flatMap(({ value }) => value ?? []);
  await Promise.all([...started, ...pools.values()].map((service) => service.close()));
}
