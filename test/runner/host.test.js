import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import test from "ava";
import { setUp } from "./harness.js";

const places = ({ ending }) =>
  ending.thrown.frames.map(({ file, line, column }) => `${basename(file)}:${line}:${column}`);
const ENTRY = "README.md.1.ts";

test("frames are where the code was as supplied", async (t) => {
  const { run } = setUp(t, {
    modules: {
      "index.ts":
        'import { one } from "./one.ts";\r\nexport default (n) => { if (one + one) throw new Error(`a\n    at x (/y.js:1:1)`); };',
      "one.ts": "export const one = 1;",
    },
  });
  const outcome = await run('import fail from "lib"; import { one } from "./one.ts";\n\t"😀", one, fail(one);');
  t.deepEqual(places(outcome), ["index.ts:2:46", `${ENTRY}:2:13`]);
  t.is(outcome.ending.loading, undefined);
});

test("the entry has a frame, however deep the throw", async (t) => {
  const { run } = setUp(t, { modules: { "index.ts": "export const down = (n) => n ? down(n - 1) : null.a;" } });
  t.is(places(await run('import { down } from "lib";\ndown(40);')).at(-1), `${ENTRY}:2:1`);
});

test("a failed import has a frame at the import", async (t) => {
  const modules = {
    "index.ts": 'export * from "./a.ts";',
    "a.ts": "\nnull.a;",
    "bad.ts": "let a b",
    "gap.ts": 'import "absent";',
  };
  const { run, host } = setUp(t, { modules, threads: 1 });
  const importing = async (specifier, more) => {
    const outcome = await run(`import "node:fs";\nimport ${JSON.stringify(specifier)};`, more);
    t.true(outcome.ending.loading);
    return [outcome.ending.thrown.message, ...places(outcome)];
  };
  const at = `${ENTRY}:2:8`;
  t.deepEqual(await importing("lib"), ["Cannot read properties of null (reading 'a')", "a.ts:2:6", at]);
  t.deepEqual(await importing("./bad.ts"), ["Unexpected token", "bad.ts:1:7", at]);
  t.deepEqual((await importing("./gap.ts")).slice(1), ["gap.ts:1:8", at]);
  t.deepEqual(await importing("hidden"), ["hidden is not exported", at]);
  t.deepEqual(await importing("lib", { host: { ...host, load: () => Promise.reject(new Error("no emit")) } }), [
    "no emit",
    at,
  ]);
  t.deepEqual(places(await run('\nawait import("absent");')), [`${ENTRY}:2:7`]);
});

test("an entry's syntax tells its format", async (t) => {
  const { run } = setUp(t, { threads: 1, modules: { "index.ts": "export const a = 1;" } });
  const output = async (entry) => (await run(entry)).output;
  t.is(await output("console.log(typeof require, this);"), "undefined undefined\n");
  t.is(await output({ code: "console.log(typeof require, this);", commonjs: true }), "function {}\n");
  t.is(await output('console.log(await require("lib").a, require.main === module);'), "1 true\n");
  t.is(
    await output('Promise.resolve().then(() => console.log("b")); process.nextTick(console.log, "a"); module.exports;'),
    "a\nb\n",
  );
  t.is((await run('import "lib"; require("lib");')).ending.thrown.name, "ReferenceError");
});

test("answers are kept until they are forgotten", async (t) => {
  const modules = { "index.ts": 'export * from "./a.ts";', "a.ts": "export const a = 1;" };
  const { run, pool, host, folder } = setUp(t, { modules, threads: 1 });
  const read = async () => (await run('import { a } from "lib"; console.log(a, (await import("lib")).a);')).output;
  t.is(await read(), "1 1\n");
  modules["a.ts"] = "export const b = 0, a = 2;";
  t.is(await read(), "1 1\n");
  pool.forget([join(folder, "a.ts")]);
  t.is(await read(), "2 2\n");
  t.deepEqual(
    host.loads.map((path) => basename(path)),
    ["index.ts", "a.ts", "a.ts"],
  );
  modules["index.ts"] = "export const a = 3;";
  pool.forget();
  t.is(await read(), "3 3\n");
});

test("a linked package is one module, at its real path", async (t) => {
  const { run, folder } = setUp(t, { files: { "real/index.js": "exports.at = __dirname;", "node_modules/.keep": "" } });
  symlinkSync(join(folder, "real"), join(folder, "node_modules/linked"), "junction");
  const { output } = await run('console.log(require("linked") === require("./real"), require("linked").at);');
  t.is(output, `true ${join(folder, "real")}\n`);
});

test("a message quotes the code as it was supplied", async (t) => {
  const { run } = setUp(t, { modules: { "index.ts": "export const a = {}, make = () => a;" } });
  const message = async (code) => (await run(`import { a, make } from "lib"; ${code}`)).ending.thrown.message;
  t.is(await message("a.b();"), "a.b is not a function");
  t.is(await message("make().b();"), "make(...).b is not a function");
});

test("in a cycle, code for a CommonJS build reads an export that is not yet set as undefined", async (t) => {
  const modules = {
    "index.ts": { code: 'export * from "./b.ts"; export const a = 1;', commonjs: true },
    "b.ts": { code: 'import { a } from "lib"; export const early = a, late = () => a;', commonjs: true },
  };
  const { output } = await setUp(t, { modules }).run('import { early, late } from "lib"; console.log(early, late());');
  t.is(output, "undefined 1\n");
});
