// What an Outcome says that it depended on, and when it is given in place of a run.
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "ava";
import { MODES, setUp } from "./harness.js";

const LISTING = { listsInputs: true };

/** Each route to the outside, and the name that it is noted under. */
const TOUCHES = {
  'import { statSync } from "node:fs"; statSync(".");': "fs",
  'require("os");': "os",
  'await import("node:child_process");': "child_process",
  'process.getBuiltinModule("net");': "net",
  'import { createRequire } from "node:module"; createRequire(import.meta.url)("fs/promises");': "fs/promises",
  'require("module")._load("fs");': "module",
  'module.constructor._load("fs");': "module",
  'require.resolve("./data.json", { paths: [__dirname] });': "module",
  'import "./reads-as-it-loads.mjs";': "clock",
  "process.binding;": "process.binding",
  'import { pid } from "node:process"; pid;': "process.pid",
  'Object.getOwnPropertyDescriptor(global.process, "ppid");': "process.ppid",
  "process.hrtime.bigint();": "clock",
  "process.uptime();": "clock",
  'require("util").inspect(process);': "process",
  "process.cwd();": "process.cwd",
  'require("path").resolve("a");': "process.cwd",
  'require("url").pathToFileURL("a");': "process.cwd",
  "fetch;": "fetch",
  "performance.timeOrigin;": "performance",
  "crypto.subtle;": "crypto",
  "Math.random();": "randomness",
  "URL.revokeObjectURL(URL.createObjectURL(new Blob([])));": "randomness",
  "Date.now();": "clock",
  ...("Temporal" in globalThis && { "Temporal.Now.instant();": "clock", "Temporal.Now.plainDateISO();": "clock" }),
  "new Date();": "clock",
  "Date();": "clock",
  "new (structuredClone(new Date(0)).constructor)();": "clock",
  "new Intl.DateTimeFormat().format();": "clock",
  "new Intl.DateTimeFormat().formatToParts();": "clock",
  "console.time(); console.timeEnd();": "clock",
  'new Event("a").timeStamp;': "clock",
  'new File([], "a").lastModified;': "clock",
  'const form = new FormData(); form.append("a", new Blob([])); form.get("a").lastModified;': "clock",
  "setTimeout(() => {});": "timers",
  "clearInterval(setInterval(() => {}));": "timers",
  'await require("util").promisify(setTimeout)(1);': "timers",
  'await require("timers").promises.scheduler.wait(1);': "timers",
  "AbortSignal.timeout(1);": "timers",
  'await require("timers/promises").scheduler.wait(1);': "timers/promises",
  "new WeakRef({}).deref();": "garbage collection",
  "new FinalizationRegistry(() => {}).register({}, 1);": "garbage collection",
  "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0);": "threads",
  'require("util").parseArgs({});': "util",
  'require("async_hooks").executionAsyncId();': "async_hooks",
};

const SELF_CONTAINED = [
  'console.log(new Date(0).toISOString(), new Intl.DateTimeFormat("en").format(0), Date.parse("2000"));',
  'import assert from "node:assert"; assert.deepStrictEqual(structuredClone([1]), [1]);',
  'import { inspect } from "node:util"; process.stdout.write(inspect(process.platform));',
  'require("path").resolve("/", "a"); new URL("http://a"); Buffer.from("a"); process.browser;',
  "await new Promise(setImmediate); await new Promise(process.nextTick); new AbortController().abort();",
  'import { createRequire } from "node:module"; createRequire(import.meta.url)("./data.json");',
  "const { now } = Date; typeof process.hrtime.bigint; typeof WeakRef; typeof setTimeout; process.env.ANY;",
];

test("an Outcome says what the job touched, and is reused only if that is nothing", async (t) => {
  const { run } = setUp(t, { files: { "data.json": {}, "reads-as-it-loads.mjs": "Date.now();" } });
  const expected = [
    ...Object.entries(TOUCHES).map(([code, touch]) => [code, "finished", [touch], false]),
    ...SELF_CONTAINED.map((code) => [code, "finished", [], true]),
  ];
  const runTwice = async ([code]) => {
    const earlier = await run({ code, commonjs: true }, {}, LISTING);
    const { cached = false } = await run({ code, commonjs: true }, {}, { earlier });
    return [code, earlier.ending.kind, earlier.inputs.touched, cached];
  };
  t.deepEqual(await Promise.all(expected.map(runTwice)), expected);
});

test("the watching of touches costs no worker", async (t) => {
  const { run } = setUp(t, { threads: 1 });
  const names = ["path", "url", "util", "events", "buffer", "async_hooks", "process"];
  const code = `${names.map((name) => `require("${name}");`).join("")} File, URL, Event; console.log(process.pid);`;
  const [first, second] = await Promise.all([run(code), run(code)]);
  t.regex(first.output, /^\d+\n$/);
  t.is(second.output, first.output);
});

test("a job outside a context has no inputs, and a preload's touches are the job's", async (t) => {
  const { run, folder } = setUp(t, { files: { "preload.mjs": "Math.random();" } });
  t.is((await run("", MODES.standalone, LISTING)).inputs, undefined);
  t.is((await run("", MODES.runtool, LISTING)).inputs, undefined);
  const preload = { specifiers: ["./preload.mjs"], importer: join(folder, "package.json") };
  t.deepEqual((await run("", { setups: { preload } }, LISTING)).inputs.touched, ["randomness"]);
});

const DEPENDENCY = {
  "node_modules/dep/package.json": { main: "a.js" },
  "node_modules/dep/a.js": 'module.exports = require("./" + "b.js") + require("./c.js");',
  "node_modules/dep/b.js": "module.exports = 1;",
  "node_modules/dep/c.js": "module.exports = 1;",
};
const BARREL = {
  "package.json": { type: "module", sideEffects: false },
  "index.js": 'export * from "./used.js"; export * from "./unused.js";',
  "used.js": "export const used = 1;",
  "unused.js": 'import fs from "node:fs"; export const unused = fs.existsSync("broken") ? JSON.parse("{") : 1;',
};
const USES_BARREL = 'import { used } from "./index.js"; console.log(used);';
const USES_DEPENDENCY = 'console.log(require("dep"));';

/** The files at first, the job, what is then written, and what the job gives after that. */
const CHANGES = {
  "a module that is required by a computed name": [
    DEPENDENCY,
    USES_DEPENDENCY,
    { "node_modules/dep/b.js": "module.exports = 2;" },
    "3",
  ],
  "a module that is required by a literal": [
    DEPENDENCY,
    USES_DEPENDENCY,
    { "node_modules/dep/c.js": "module.exports = 2;" },
    "3",
  ],
  "a package.json's main": [DEPENDENCY, USES_DEPENDENCY, { "node_modules/dep/package.json": '{"main":"b.js"}' }, "1"],
  "a file that hides another": [
    { "a.json": "1" },
    'console.log(require("./a"));',
    { "a.js": "module.exports = 2;" },
    "2",
  ],
  "a module that was looked for in vain": [
    {},
    'await import("./a.mjs").catch(() => {});',
    { "a.mjs": "console.log(2);" },
    "2",
  ],
  "a module that was only resolved": [
    {},
    'try { require.resolve("./a"); console.log(2); } catch {}',
    { "a.js": "" },
    "2",
  ],
  "a package.json's type": [
    { "a.js": "console.log(typeof module);" },
    'import "./a.js";',
    { "package.json": '{"type":"module"}' },
    "undefined",
  ],
  "a skipped module": [BARREL, USES_BARREL, { "unused.js": "console.log(0);" }, "0\n1"],
  "a file that a skipped module reads as it loads": [BARREL, USES_BARREL, { broken: "" }, "thrown"],
};

test("an Outcome is reused until something that it loaded or looked for changes", async (t) => {
  const { pool, job, folder } = setUp(t);
  for (const [index, [name, [files, code, edits, expected]]] of Object.entries(CHANGES).entries()) {
    const cwd = join(folder, String(index));
    const write = (texts) => {
      for (const [file, text] of Object.entries(texts)) {
        mkdirSync(dirname(join(cwd, file)), { recursive: true });
        writeFileSync(join(cwd, file), typeof text === "string" ? text : JSON.stringify(text));
      }
      pool.forget();
    };
    const run = (options) => pool.run(job({ code, commonjs: true }, { path: join(cwd, "example.js"), cwd }), options);
    write({ "package.json": {}, ...files });
    // The worker has the answers to the second run's requests already.
    await run();
    const earlier = await run(LISTING);
    write(files);
    t.true((await run({ earlier })).cached, name);
    write(edits);
    const { cached, ending, output } = await run({ earlier });
    t.deepEqual([cached, ending.kind === "finished" ? output.trim() : ending.kind], [undefined, expected], name);
  }
});

test("an Outcome goes with the target of a link, with what a host supplies, and with each option", async (t) => {
  const modules = { "index.ts": "export default 1;" };
  const { pool, run, folder } = setUp(t, { files: { "a/index.js": "", "b/index.js": "" }, modules });
  symlinkSync(join(folder, "a"), join(folder, "link"), "junction");
  const code = 'import one from "lib"; import "./link/index.js";';
  const isReusedAfter = async (change, more) => {
    const earlier = await run(code, {}, LISTING);
    change();
    pool.forget();
    return (await run(code, more, { earlier })).cached === true;
  };
  t.true(await isReusedAfter(() => {}));
  t.false(await isReusedAfter(() => Object.assign(modules, { "index.ts": "export default 2;" })));
  const relink = () => {
    rmSync(join(folder, "link"));
    symlinkSync(join(folder, "b"), join(folder, "link"), "junction");
  };
  t.false(await isReusedAfter(relink));
  for (const more of [{ timeout: 59_000 }, { setups: { define: { A: "1" } } }, { path: join(folder, "b.ts") }]) {
    t.false(await isReusedAfter(() => {}, more));
  }
});

test("with one thread, a job that is checked for reuse keeps its place", async (t) => {
  const { run, folder } = setUp(t, { files: { "value.json": "1" }, threads: 1 });
  const reader = 'console.log((await import("./value.json", { with: { type: "json" } })).default);';
  const write = (text) => `import fs from "node:fs"; fs.appendFileSync("value.json", "${text}");`;
  const earlier = await run(reader, {}, LISTING);
  const [, { output }] = await Promise.all([run(write(2)), run(reader, {}, { earlier }), run(write(3))]);
  t.deepEqual([output, readFileSync(join(folder, "value.json"), "utf8")], ["12\n", "123"]);
});
