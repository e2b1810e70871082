import test from "ava";
import { setUp } from "./harness.js";

const PRELUDE = `import assert from "node:assert/strict"; import fs from "node:fs"; import util from "node:util";
  import { EventEmitter } from "node:events"; const wait = (ms) => new Promise((r) => setTimeout(r, ms));`;
const LATE = '() => { throw new Error("leaked"); }';

/** What one job does, and what the next checks. */
const LEAKS = {
  globals: ["globalThis.leak = 1; globalThis.URL = 1;", 'assert.ok(!("leak" in globalThis) && URL.canParse);'],
  prototypes: [
    "Array.prototype.leak = Object.prototype.leak = 1; Object.getPrototypeOf(structuredClone(new Map())).leak = 1; structuredClone([]).constructor.prototype.more = 1; Promise.prototype.then = null;",
    'for (const v of [[], {}, structuredClone([]), structuredClone(new Map()), fs]) assert.ok(!("leak" in v || "more" in v));',
  ],
  "a built-in's function": ['fs.existsSync = () => "leak";', 'assert.equal(fs.existsSync("."), true);'],
  "a built-in's class": ["EventEmitter.prototype.leak = 1;", "assert.equal(new EventEmitter().leak, undefined);"],
  "a built-in's settings": [
    "util.inspect.defaultOptions.depth = 0;",
    "assert.equal(util.inspect.defaultOptions.depth, 2);",
  ],
  "a setting behind an accessor": [
    "EventEmitter.defaultMaxListeners = 1;",
    "assert.equal(EventEmitter.defaultMaxListeners, 10);",
  ],
  "a frozen built-in": ["Object.freeze(fs);", "assert.ok(!Object.isFrozen(fs));"],
  assert: ["assert.ok = () => {};", "assert.throws(() => assert.ok(false));"],
  "a web class": ["URL.prototype.leak = 1;", 'assert.equal(new URL("http://a").leak, undefined);'],
  "a web class, by way of an instance": [
    "Object.getPrototypeOf(new AbortController().signal).leak = 1;",
    "assert.equal(AbortSignal.abort().leak, undefined);",
  ],
  "a class, by way of a result": [
    'fs.readFileSync("file").constructor.prototype.leak = 1;',
    'assert.equal(Buffer.from("").leak, undefined);',
  ],
  "the console": ["console.group(); console.log = process.stdout.write = () => {};", ""],
  "the environment": [
    'process.env.LEAK = "1"; delete process.env.PATH; process.env.TZ = "Etc/GMT-13";',
    "assert.ok(!process.env.LEAK && process.env.PATH); assert.notEqual(new Date(0).getTimezoneOffset(), -780);",
  ],
  "a replaced environment": ['process.env = { LEAK: "1" };', "assert.ok(!process.env.LEAK && process.env.PATH);"],
  "a function of the process": ["process.chdir = () => {};", 'assert.throws(() => process.chdir("absent"));'],
  "the working directory": ['process.chdir("..");', 'assert.ok(fs.existsSync("file"));'],
  "the arguments and the exit code": [
    'process.argv.push("a"); process.exitCode = 1;',
    "assert.equal(process.argv.length, 2);",
  ],
  listeners: [
    'process.on("uncaughtException", () => {});',
    'assert.equal(process.listenerCount("uncaughtException"), 0);',
  ],
  "an unref'd timer": [`setInterval(${LATE}, 30).unref();`, "await wait(100);"],
  "the timers of a job that threw": [
    `setInterval(${LATE}, 5); Promise.resolve().then(() => setTimeout(${LATE}, 5)); throw 1;`,
    "await wait(50);",
  ],
  "the I/O of a job that threw": [`fs.readFile("file", ${LATE}); throw 1;`, "await wait(50);"],
  "a signal's timer": [`AbortSignal.timeout(30).onabort = ${LATE}; globalThis.keep = 1;`, "await wait(100);"],
  "an unref'd promise of a timer": [
    `import { setTimeout as later } from "node:timers/promises"; later(30, 1, { ref: false }).then(${LATE});`,
    "await wait(100);",
  ],
  "a subscription": [
    'import { subscribe } from "node:diagnostics_channel"; subscribe("a", () => {});',
    'import { hasSubscribers } from "node:diagnostics_channel"; assert.ok(!hasSubscribers("a"));',
  ],
  marks: ['performance.mark("a");', 'assert.equal(performance.getEntriesByName("a").length, 0);'],
  "module state": [
    'import { state } from "lib"; import cjs from "./state.cjs"; state.leak = cjs.leak = 1;',
    'import { state } from "lib"; import cjs from "./state.cjs"; assert.deepEqual([state, cjs], [{}, {}]);',
  ],
};

const PROJECT = {
  threads: 1,
  files: { file: "", "state.cjs": "" },
  modules: { "index.ts": "export const state = {};" },
};

for (const [name, [leak, check]] of Object.entries(LEAKS)) {
  test.serial(`does not reach the next job: ${name}`, async (t) => {
    const { run } = setUp(t, PROJECT);
    const [first, second] = await Promise.all([run(PRELUDE + leak), run(`${PRELUDE + check} console.log("clean");`)]);
    t.falsy(first.ending.thrown?.name, first.ending.thrown?.message);
    t.like(second, { ending: { kind: "finished" }, output: "clean\n" });
  });
}

test.serial("ordinary jobs share a worker, even those that fail", async (t) => {
  const { run } = setUp(t, PROJECT);
  const programs = [
    'process.env.A = "1"; process.chdir(".."); await wait(1); Array.prototype.a = 1;',
    'await fs.promises.readFile("file"); util.parseArgs({ args: [] }); new URL("http://a"); Buffer.from("a"); new TextEncoder();',
    'import "node:http"; import http from "node:http"; import cp from "node:child_process"; import m from "node:module"; [http, cp, m];',
    'import c from "node:crypto"; import os from "node:os"; import s from "node:stream"; c.randomUUID(); performance.now(); os.cpus(); s.Readable;',
    "assert.deepEqual(process.versions, { ...process.versions }); await new Response(`1`).json(); crypto.randomUUID();",
    "setInterval(() => {}, 1); assert.fail();",
    "",
  ];
  for (const channel of [false, true]) {
    const outcomes = await Promise.all(
      programs.map((code) => run(`${PRELUDE}console.log(process.pid);${code}`, { channel })),
    );
    t.deepEqual(
      outcomes.map(({ output }) => output),
      outcomes.map(() => outcomes[0].output),
    );
  }
});

test("to read all of `process` through its namespace does not retire the worker", async (t) => {
  const { run } = setUp(t, { threads: 1 });
  const code = 'import * as m from "node:process"; ({ ...m }); ({ ...m.default }); console.log(m.default.pid);';
  const first = await run(code);
  t.is(first.ending.kind, "finished");
  t.is((await run(code)).output, first.output);
});
