// Modules that can make no difference to a job are not evaluated for it.
import test from "ava";
import { setUp } from "./harness.js";

const noisy = (name) => `export const ${name} = console.log("${name}") ?? "${name}";`;
const BARREL = {
  "index.ts": 'export * from "./a.ts"; export * from "./b.ts"; export * as inner from "./c.ts";',
  "a.ts": `${noisy("a")} export function viaThis() { return this.b; }`,
  "b.ts": noisy("b"),
  "c.ts": `export * from "./d.ts"; export * from "./b.ts";`,
  "d.ts": `import { a } from "./a.ts"; ${noisy("d")} export const useA = () => a;`,
};

function project(t, modules = BARREL, manifest = { sideEffects: false }) {
  const { run } = setUp(t, { modules, files: { "package.json": manifest }, threads: 1 });
  return { run, printed: async (code, more) => (await run(code, more)).output.split("\n").join("") };
}

test("only the modules behind the exports in use are evaluated, in Node's order", async (t) => {
  const { printed } = project(t);
  t.is(await printed('import { b } from "lib";'), "b");
  t.is(await printed('import { b, a } from "lib";'), "ab");
  t.is(await printed('import * as lib from "lib"; lib.b;'), "b");
  t.is(await printed('import { inner } from "lib"; inner.d;'), "ad");
});

test("a namespace that gets away is whole", async (t) => {
  const { printed } = project(t);
  t.is(await printed('import * as lib from "lib"; console.log(Object.keys(lib).join());'), "abda,b,inner,viaThis");
  t.is(await printed('import * as lib from "lib"; console.log("-"); console.log(lib.viaThis());'), "a-bdb");
});

test("nothing that runs code is skipped without the flag, or in a process of the job's own", async (t) => {
  t.is(await project(t, BARREL, {}).printed('import { b } from "lib";'), "abd");
  t.is(await project(t).printed('import { b } from "lib";', { standalone: true }), "abd");
});

test("a module with a bare statement is evaluated, whatever the flag says", async (t) => {
  const { printed } = project(t, { ...BARREL, "b.ts": 'console.log("set up"); export const b = 1;' });
  t.is(await printed('import { a } from "lib";'), "aset up");
});

test("faults in skipped modules still fail the job", async (t) => {
  const failure = async (changes) =>
    (await project(t, { ...BARREL, ...changes }).run('import { a } from "lib";')).ending.thrown;
  t.like(await failure({ "b.ts": 'import { absent } from "./a.ts";' }), { name: "SyntaxError" });
  t.like(await failure({ "b.ts": 'import "./absent.ts";' }), { code: "ERR_MODULE_NOT_FOUND" });
  t.like(await failure({ "b.ts": 'import { absent } from "node:fs";' }), { name: "SyntaxError" });
  t.like(await failure({ "b.ts": 'import { inner } from "lib"; export const b = inner.d;' }), {
    name: "ReferenceError",
  });
});

test("an outcome tells that a module was skipped, and `evaluateAll` skips none", async (t) => {
  const { run } = project(t);
  t.like(await run('import { b } from "lib";'), { output: "b\n", skippedModules: true });
  t.like(await run('import { b } from "lib";', { evaluateAll: true }), {
    output: "a\nb\nd\n",
    skippedModules: undefined,
  });
});
