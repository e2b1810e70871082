import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const SAMPLE_INTERVAL_MS = 50;

/** Starts a command, given as `{ argv, env }`, with the same plain output wherever the benchmark runs. */
export function start({ argv: [program, ...args], env }, cwd) {
  const plain = { NO_COLOR: "1", FORCE_COLOR: undefined, GITHUB_ACTIONS: undefined };
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, ...plain, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const kill = () => child.kill();
  process.once("exit", kill);
  child.once("close", () => process.off("exit", kill));
  return child;
}

async function finish(child, startedAt) {
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { seconds: (performance.now() - startedAt) / 1000, code, stdout, stderr };
}

/** Runs a command to its end, and gives its wall time, exit code and output. */
export function time(command, cwd) {
  const startedAt = performance.now();
  return finish(start(command, cwd), startedAt);
}

/** Like `time`, with the peak `bytes` resident in all its processes together. Sampling slows it, so ignore its time. */
export async function measureMemory(command, cwd) {
  const child = start(command, cwd);
  let running = true;
  const run = finish(child, performance.now()).finally(() => {
    running = false;
  });
  let bytes = 0;
  while (running) {
    bytes = Math.max(bytes, await residentBytes(child.pid));
    await sleep(SAMPLE_INTERVAL_MS);
  }
  return { ...(await run), bytes };
}

/** Pages that processes share count once for each, so this errs on the high side. */
export async function residentBytes(root) {
  const { stdout } = await promisify(execFile)("ps", ["-A", "-o", "pid=,ppid=,rss="]);
  const processes = stdout.split("\n").map((line) => {
    const [pid, parent, kibibytes] = line.trim().split(/\s+/).map(Number);
    return { pid, parent, bytes: kibibytes * 1024 };
  });
  const tree = processes.filter(({ pid }) => pid === root);
  // The loop also visits what it appends, and so reaches every descendant.
  for (const { pid } of tree) tree.push(...processes.filter(({ parent }) => parent === pid));
  return tree.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** Throws, with the end of the run's output, unless `condition` holds. */
export function assertRun(condition, message, run) {
  if (!condition) throw new Error(`${message}\n${(run.stdout + run.stderr).slice(-1500)}`);
}
