import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as wait } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import test from "ava";
import { makeFolder, makeJob, removeFolder, setUp } from "./harness.js";

/** Starts two children, one of them detached, and prints the three ids. */
const FAMILY = `import { spawn } from "node:child_process";
  const start = (detached) => spawn(process.execPath, ["-e", "setTimeout(() => {}, 120_000)"], { stdio: "inherit", detached });
  const children = [start(false), start(process.platform !== "win32")];
  for (const child of children) child.unref();
  console.log(JSON.stringify([process.pid, ...children.map(({ pid }) => pid)]));`;

function isAlive(pid) {
  try {
    process.kill(pid, 0);
    // An orphan that has died stays listed until something reaps it.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

async function eventually(condition) {
  for (let tries = 0; tries < 600 && !condition(); tries++) await wait(50);
  return condition();
}

function startParent(t, script) {
  const temporary = makeFolder();
  const source = `import { createPool } from ${JSON.stringify(import.meta.resolve("tskeptic/runner"))};${script}`;
  const env = { ...process.env, TMPDIR: temporary, TEMP: temporary, TMP: temporary };
  const parent = spawn(process.execPath, ["--input-type=module", "-e", source], {
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  t.teardown(() => {
    parent.kill("SIGKILL");
    removeFolder(temporary);
  });
  return { parent, temporary };
}

for (const [signal, more] of [
  ["SIGKILL", {}],
  ["SIGINT", { standalone: true }],
  ["SIGTERM", { runtool: { command: process.execPath, args: [] } }],
]) {
  test.serial(`a parent ended by ${signal} leaves nothing, though its job spins`, async (t) => {
    const job = JSON.stringify(makeJob(process.cwd(), `${FAMILY} for (;;);`, more));
    const { parent, temporary } = startParent(t, `await createPool().run(${job}, { onOutput: console.log });`);
    const pids = JSON.parse((await once(parent.stdout, "data"))[0]);
    t.true(pids.every(isAlive));
    t.is(readdirSync(temporary).length, more.runtool ? 1 : 0);
    parent.kill(signal);
    t.true(await eventually(() => !pids.some(isAlive) && readdirSync(temporary).length === 0));
  });
}

test.serial("an idle pool lets its parent exit, and goes with it", async (t) => {
  const job = JSON.stringify(makeJob(process.cwd(), "console.log(process.pid);"));
  const { parent } = startParent(
    t,
    `const pool = createPool(); pool.warm(1000); console.log((await pool.run(${job})).output);`,
  );
  const [[pid], [code]] = await Promise.all([once(parent.stdout, "data"), once(parent, "exit")]);
  t.is(code, 0);
  t.true(await eventually(() => !isAlive(Number(pid))));
});

test.serial("a pool in a worker thread goes with the thread", async (t) => {
  const job = JSON.stringify(makeJob(process.cwd(), "console.log(process.pid); for (;;);"));
  const thread = new Worker(
    `import(${JSON.stringify(import.meta.resolve("tskeptic/runner"))}).then(({ createPool }) =>
      createPool().run(${job}, { onOutput: (pid) => require("node:worker_threads").parentPort.postMessage(Number(pid)) }));`,
    { eval: true },
  );
  const [pid] = await once(thread, "message");
  t.true(isAlive(pid));
  await thread.terminate();
  t.true(await eventually(() => !isAlive(pid)));
});

test.serial("what a job starts ends with it", async (t) => {
  const { ending, output } = await setUp(t).run(FAMILY);
  t.is(ending.kind, "finished");
  t.true(await eventually(() => !JSON.parse(output).some(isAlive)));
});

test.serial("closing a pool ends its jobs and its processes", async (t) => {
  const { run, pool } = setUp(t);
  let running;
  const pid = await new Promise((onOutput) => (running = run("console.log(process.pid); for (;;);", {}, { onOutput })));
  await Promise.all([t.throwsAsync(running, { message: /closed/ }), pool.close()]);
  t.false(isAlive(Number(pid)));
  await t.throwsAsync(run(""), { message: /closed/ });
});
