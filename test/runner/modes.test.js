// What must hold wherever a job runs: in a context, in a process of its own, or written out for another program.
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import test from "ava";
import { writeProgram } from "tskeptic/runner";
import { MODES, setUp } from "./harness.js";

const PROJECT = {
  files: {
    "data.json": { a: 1 },
    "node_modules/marked/index.js": "exports.__esModule = true; exports.default = 1;",
    "node_modules/plain/index.js": 'module.exports = { ["na" + "med"]: 2 };',
  },
  modules: {
    "index.ts":
      'export * from "./emit.ts";\nexport const url = import.meta.url; export function fail() { throw new Error("a"); }',
    "emit.ts": {
      code: '"use strict"; exports.at = void 0; exports.at = __filename; exports.data = require("./data.json");',
      commonjs: true,
    },
    "types.d.ts": "",
  },
};

const LENIENT = {
  commonjs: true,
  code: `import { at, absent, url } from "lib"; import one from "marked"; import two, { named } from "plain";
    import data, { a } from "./data.json"; import { Type } from "./types.d.ts"; import * as all from "marked";
    console.log(JSON.stringify([at, url, __dirname, absent, Type, one, two, named, data, a, all.default, require("./emit.ts").data]));
    console.log((await import("lib")).url === url, (await import("./data" + ".json", { with: { type: "json" } })).default.a);`,
};

function lenientOutput(folder) {
  const paths = [join(folder, "emit.ts"), pathToFileURL(join(folder, "index.ts")).href, folder];
  return `${JSON.stringify([...paths, null, null, 1, { named: 2 }, 2, { a: 1 }, 1, 1, { a: 1 }])}\ntrue 1\n`;
}

for (const [mode, more] of Object.entries(MODES)) {
  test(`${mode}: code for a CommonJS build imports as TypeScript's output would`, async (t) => {
    const { run, folder } = setUp(t, PROJECT);
    t.like(await run(LENIENT, more), { ending: { kind: "finished" }, output: lenientOutput(folder) });
  });

  test(`${mode}: a throw has its frames, and adds nothing to the output`, async (t) => {
    const { run, folder } = setUp(t, PROJECT);
    const { ending, output } = await run(
      'import { fail } from "lib"; console.error("a"); setTimeout(() => fail());',
      more,
    );
    t.is(output, "a\n");
    t.like(ending.thrown.frames, [
      { file: join(folder, "index.ts"), line: 2, column: 68, name: "fail" },
      { file: join(folder, "README.md.1.ts"), line: 1, column: 66 },
    ]);
    t.like((await run('import { a } from "hidden";', more)).ending, {
      loading: true,
      thrown: { message: "hidden is not exported" },
    });
  });

  test(`${mode}: messages carry the length of the output and the count of draws`, async (t) => {
    const draws = [
      "Math.random()",
      "Date.now()",
      "new Date()",
      "Date()",
      "new (class extends Date {})()",
      "performance.now()",
      "process.hrtime()",
      "process.hrtime.bigint()",
      "process.uptime()",
      "crypto.randomUUID()",
      "crypto.getRandomValues(new Uint8Array(1))",
      "randomBytes(1)",
    ];
    const program = `import { randomBytes } from "node:crypto"; const { send } = globalThis[Symbol.for("tskeptic.channel")];
      console.log("é😀"); new Date(0); Date.UTC(1970); await new Promise((r) => setTimeout(r, 60)); send({ a: [1] });
      ${draws.map((draw) => `${draw}; console.error(); send(new Date(0).constructor === Date);`).join("\n")}`;
    const { messages } = await setUp(t).run(program, { ...more, channel: true });
    t.deepEqual(messages, [
      { data: { a: [1] }, outputLength: 4, draws: 0 },
      ...draws.map((_, index) => ({ data: true, outputLength: 5 + index, draws: index + 1 })),
    ]);
  });

  test(`${mode}: a hang is stopped`, async (t) => {
    t.is((await setUp(t).run("for (;;);", { ...more, timeout: 500 })).ending.kind, "timeout");
  });
}

test("node:test gets a process, however it is reached", async (t) => {
  const { run } = setUp(t, {
    files: { "node_modules/kit/index.js": 'module.exports = () => require("node:" + "test");' },
  });
  t.like(await run('import test from "node:test"; test("a", () => {});'), { ending: { kind: "finished" } });
  let streamed = "";
  const onOutput = (text) => (streamed += text);
  const outcome = await run(
    'import kit from "kit"; console.log("once"); kit()("inner", () => null.a);',
    {},
    { onOutput },
  );
  t.like(outcome.ending, { kind: "exit", code: 1 });
  t.regex(outcome.output, /^once\n(?!once)[^]*inner/);
  t.is(streamed, outcome.output);
});

test("an addon is loaded by Node itself", async (t) => {
  const { ending } = await setUp(t, { files: { "a.node": "no library" } }).run('require("./a" + ".node");');
  t.like(ending, { thrown: { code: "ERR_DLOPEN_FAILED" } });
});

test("once a module is found to load an addon, the jobs that import it stop no more workers", async (t) => {
  const binding = 'try { require("./a" + ".node"); } catch (error) { exports.code = error.code; }';
  const { run } = setUp(t, { threads: 1, files: { "a.node": "no library", "binding.cjs": binding } });
  const withAddon = () => run('import binding from "./binding.cjs"; console.log(binding.code);');
  const workerId = async () => (await run("console.log(process.pid);")).output;
  t.is((await withAddon()).output, "ERR_DLOPEN_FAILED\n");
  const before = await workerId();
  t.is((await withAddon()).output, "ERR_DLOPEN_FAILED\n");
  t.is(await workerId(), before);
});

test("a failure that a context may have caused suggests standalone", async (t) => {
  const { run } = setUp(t);
  const program = `await new Function('return import("node:fs")')();`;
  t.regex((await run(program)).hint, /standalone/);
  t.like(await run(program, { standalone: true }), { ending: { kind: "finished" }, output: "" });
  t.regex((await run("Object.prototype.a = {}; structuredClone({}).a.b;")).hint, /standalone/);
  t.is((await run("null.a;")).hint, undefined);
});

test("a runtool gets its arguments, and its exit code decides", async (t) => {
  const { run, folder } = setUp(t, {
    files: { "tool.cjs": "console.log(process.argv[2], process.argv[3].endsWith('.mjs')); process.exit(4);" },
  });
  const runtool = { command: process.execPath, args: [join(folder, "tool.cjs"), "a b"] };
  t.like(await run("", { runtool }), { ending: { kind: "exit", code: 4 }, output: "a b true\n" });
  await t.throwsAsync(run("", { runtool: { command: "no-such-runtool", args: [] } }), { message: /no-such-runtool/ });
});

test("written programs run under plain Node, share their modules, and keep their source maps", async (t) => {
  const { job, folder } = setUp(t, PROJECT);
  const map = JSON.stringify({
    version: 3,
    sources: [pathToFileURL(join(folder, "README.md")).href],
    names: [],
    mappings: ";AAMA",
  });
  const entries = {
    "a.mjs": LENIENT,
    "b.mjs": { code: 'import { fail } from "lib";\nfail();', map },
    "c.mjs": 'console.log(await require("./emit.ts").data);',
  };
  await Promise.all(
    Object.entries(entries).map(([name, entry]) => writeProgram(job(entry), join(folder, "out", name))),
  );
  const node = (name) =>
    promisify(execFile)(process.execPath, ["--enable-source-maps", join(folder, "out", name)], {
      env: { ...process.env, FORCE_COLOR: "0" },
    });
  t.is((await node("a.mjs")).stdout, lenientOutput(folder));
  await t.throwsAsync(node("b.mjs"), { message: /README\.md:7:1/ });
  t.is((await node("c.mjs")).stdout, "{ a: 1 }\n");
  t.deepEqual(readdirSync(join(folder, "out")).sort(), ["a.mjs", "b.mjs", "c.mjs", "modules"]);
});
