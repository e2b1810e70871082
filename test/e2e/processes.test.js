import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { fence, folder, launch, project, REPOSITORY, until } from "../support/project.js";

const posix = process.platform === "win32" ? test.serial.skip : test.serial;

function processes() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" }).trim().split("\n");
  return rows
    .map((row) => /(\d+)\s+(\d+)\s+(\S+)\s+(.*)/.exec(row))
    .map(([, pid, parent, state, args]) => ({ pid: Number(pid), parent: Number(parent), state, args }));
}

function descendants(pid, all = processes()) {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendants(child.pid, all)]);
}

const spins = (name) => `import fs from "node:fs";\nfs.writeFileSync("${name}", "");\nfor (;;);`;

for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"]) {
  posix(`${signal} leaves no process and no temporary file`, async (t) => {
    const p = project(t, {
      "README.md": fence(spins("a"), "ts,timeout=200000") + fence(spins("b"), "ts,standalone,timeout=200000"),
    });
    const temporary = folder(t);
    const { child, ended } = p.start(["--test-threads", "2"], { env: { TMPDIR: temporary } });
    await until(() => ["a", "b"].every((name) => existsSync(join(p.root, name))));
    const started = descendants(child.pid).map(({ pid }) => pid);
    t.true(started.length >= 3);
    child.kill(signal);
    t.is((await ended).code, { SIGINT: 130, SIGTERM: 143, SIGKILL: null }[signal]);
    await until(() => !processes().some(({ pid, state }) => started.includes(pid) && !state.startsWith("Z")));
    // From Node 22 on, Node keeps our compiled code there.
    const left = readdirSync(temporary).filter((name) => name !== "node-compile-cache");
    t.deepEqual(left, []);
  });
}

posix("after a signal, the command does not wait for the work that it has queued", async (t) => {
  const p = project(t, {
    "README.md": fence(spins("a"), "ts,timeout=200000"),
    // This stands for a queue that would never be drained.
    "backlog.cjs": "setInterval(() => {}, 1000);",
  });
  const args = ["--require", "./backlog.cjs", join(REPOSITORY, "dist/doctest.js")];
  const { child, ended } = launch(process.execPath, args, { cwd: p.root });
  t.teardown(() => child.kill("SIGKILL"));
  await until(() => existsSync(join(p.root, "a")));
  child.kill("SIGTERM");
  t.like(await ended, { code: 143, stderr: "" });
});

posix("a closed pipe ends the run quietly", async (t) => {
  const p = project(t, { "README.md": fence('setInterval(() => console.log("more"), 10);', "ts,timeout=200000") });
  const { child, ended } = p.start(["--nocapture"]);
  child.stdout.once("data", () => child.stdout.destroy());
  t.like(await ended, { code: 141, stderr: "" });
});

posix("a dead compiler is an error, never a pass", async (t) => {
  // Each of these needs a Program of its own, so the compiler is at work for a good while.
  const p = project(t, { "README.md": fence("declare global { var a: 1 }", "ts,no_run").repeat(200) });
  const { child, ended } = p.start();
  const compiler = await until(() => descendants(child.pid).find(({ args }) => /tsc --api/.test(args)));
  process.kill(compiler.pid, "SIGKILL");
  const { code, stderr } = await ended;
  t.regex(stderr, /^doctest: The TypeScript compiler/);
  t.is(code, 2);
});

posix("a project's TypeScript 7, which a script starts, ends with the run", async (t) => {
  const p = project(t, {
    "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript-native") },
    "README.md": fence("declare global { var a: 1 }", "ts,no_run").repeat(200),
  });
  const { child, ended } = p.start(["--compiler", "project"]);
  await until(() => descendants(child.pid).some(({ args }) => /lib\/tsc --api/.test(args)));
  const started = descendants(child.pid).map(({ pid }) => pid);
  child.kill("SIGTERM");
  t.like(await ended, { code: 143, stderr: "" });
  await until(() => !processes().some(({ pid, state }) => started.includes(pid) && !state.startsWith("Z")));
});
