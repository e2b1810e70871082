import test from "ava";
import { setUp } from "./harness.js";

const SHORT = { timeout: 1500 };
const FS = 'import fs from "node:fs";';

const FAULTS = {
  "an endless loop": ["for (;;);", "timeout", /endless loop/, SHORT],
  "endless microtasks": ["for (;;) await null;", "timeout", /endless loop/, SHORT],
  "an interval": ["setInterval(() => {}, 10);", "timeout", /still open: a timer or an interval$/, SHORT],
  "a server": [
    'import http from "node:http"; http.createServer().listen(0, "127.0.0.1");',
    "timeout",
    /listening server/,
    SHORT,
  ],
  "a promise that never settles": ["await new Promise(() => {});", "exit", /never settled/],
  "running out of memory": ["const all = []; for (;;) all.push(new Array(2e7).fill(1));", "crash", /out of memory/],
  "endless output": ['for (;;) console.log("a".repeat(9999));', "crash", /4 MiB of output/],
  "a stream of input": ["for await (const chunk of process.stdin);", "crash", /standard input/],
  "a prompt": [
    'import { createInterface } from "node:readline/promises"; await createInterface({ input: process.stdin }).question("");',
    "crash",
    /standard input/,
  ],
  "a read of input": [`${FS} try { fs.readFileSync(0); } catch {}`, "crash", /standard input/],
  "process.exit": ["process.exit(3);", "exit", /process\.exit\(3\)/],
  "being killed": [
    'process.kill(process.pid, "SIGKILL");',
    ...(process.platform === "win32" ? ["exit", /code 1/] : ["crash", /SIGKILL/]),
  ],
};

for (const [name, [code, kind, message, more]] of Object.entries(FAULTS)) {
  test.serial(`${name} fails that job alone`, async (t) => {
    const { run } = setUp(t, { threads: 1 });
    // Enough jobs follow that some are lined up at the worker when it fails.
    const later = Array.from({ length: 6 }, (_, index) => `${index}\n`);
    const [faulty, ...others] = await Promise.all([
      run(`console.log("before");${code}`, more),
      ...later.map((_, index) => run(`console.log(${index});`)),
    ]);
    t.is(faulty.ending.kind, kind);
    t.regex(faulty.ending.message, message);
    t.is(faulty.output.replace(/a+\n?/g, ""), "before\n");
    t.deepEqual(
      others.map(({ ending, output }) => ending.kind === "finished" && output),
      later,
    );
  });
}

test("a throw is not hidden by the endless microtasks that it leaves", async (t) => {
  const { run } = setUp(t);
  const { ending } = await run('(async () => { for (;;) await null; })(); throw new Error("first");');
  t.like(ending, { kind: "thrown", thrown: { message: "first" } });
});

test("anything can be thrown", async (t) => {
  const { run } = setUp(t, { threads: 1 });
  const thrown = async (code) => (await run(code)).ending.thrown;
  t.deepEqual(await thrown("throw null;"), { name: "", message: "null", frames: [] });
  t.like(await thrown('Promise.reject("text");'), { name: "", message: "text" });
  t.like(await thrown("Array.prototype.toJSON = () => 1; structuredClone(1); null.a;"), { frames: [{ line: 1 }] });
  t.like(await thrown("throw { a: 1 };"), { name: "", message: "{ a: 1 }" });
  t.like(await thrown("throw new Proxy({}, { get() { throw 1; } });"), { name: "" });
  t.like(await thrown(`${FS} fs.readFileSync("absent");`), { name: "Error", code: "ENOENT" });
});

test("a working directory that is not there fails the job", async (t) => {
  const { run, folder } = setUp(t);
  t.like((await run("", { cwd: `${folder}/absent` })).ending, { kind: "thrown", thrown: { code: "ENOENT" } });
});

test("code that only V8 refuses is named as unparsed", async (t) => {
  const { run, job } = setUp(t);
  const { ending } = await run('const exports = require("node:os");');
  t.like(ending.thrown, { name: "SyntaxError", unparsed: job("").path });
});
