import { parse as parseJavaScript } from "acorn";
import test from "ava";
import { stepsOfLoading } from "../../../packages/code/src/index.ts";
import { loadingOf } from "../../../packages/core/src/outline/loading.ts";
import { parse } from "../../../packages/core/src/syntax/parse.ts";

const IMPORTS = 'import { used } from "a"; import * as all from "b";\n';
const kindsIn = (tree, importsAreSet = true) => stepsOfLoading(tree, { importsAreSet }).map(({ kind }) => kind);
const typeScript = (code) => parse(IMPORTS + code, "ts").program;
const javaScript = (code) => parseJavaScript(IMPORTS + code, { ecmaVersion: "latest", sourceType: "module" });
const loading = (code) => loadingOf(IMPORTS + code, "ts");

test("the trees of both parsers give the same steps", (t) => {
  const expected = {
    "const a = [-1, !0, `b`, { c() {} }]; export default a;": [],
    "export class A { b = used(); static c = undefined; }": [],
    "const a = b; const b = 1;": ["declaration"],
    "const a = `${used}`, b = 1; const c = -used; const d = +1n;": ["declaration", "declaration", "declaration"],
    "using a = null;": ["declaration"],
    "function f() {} f.a = used; f.b.c = 1; Object.assign(f, all);": ["store", "store", "merge"],
    "function f() {} f.a = used(); f[used] = 1; f.a += 1;": ["store", "declaration", "declaration"],
    "f.a = 1; const f = () => {};": ["declaration"],
    "used.a = 1; used();": ["anything", "anything"],
  };
  for (const [code, kinds] of Object.entries(expected)) {
    t.deepEqual(kindsIn(javaScript(code)), kinds, code);
    t.deepEqual(kindsIn(typeScript(code)), kinds, code);
  }
});

test("to read an import is a step unless the imports are known to be set", (t) => {
  t.deepEqual(kindsIn(javaScript("const a = used;"), true), []);
  t.deepEqual(kindsIn(javaScript("const a = used;"), false), ["declaration"]);
});

test("types are no steps, and decorators are", (t) => {
  const types =
    "interface A {} declare const b: A; abstract class C { abstract d(): void; e(): void; e() {} } const f = 1 as A;";
  t.deepEqual(kindsIn(typeScript(types)), []);
  const running = ["@used class A {}", "class A { m(@used a) {} }", "enum A {}", "declare const a: 1; const b = a;"];
  for (const code of running) t.deepEqual(kindsIn(typeScript(code)), ["declaration"], code);
});

test("a loading lists the constants that come from globals, and what is hung on functions", (t) => {
  const effects = [
    "const size = 2;",
    "export const table: Table = new Array<Table>(size).map((used) => used);",
    "Object.assign(kit, all);",
    "kit.one.size =\n  size;",
    "kit.used = used;",
    "kit.mark = Symbol();",
  ];
  t.deepEqual(loading(`class Table {} const kit = (<T,>(a: T) => used(a)) as Kit; ${effects.join(" ")}`), {
    effects,
    merges: [{ holder: "kit", specifier: "b" }],
    stores: [
      { holder: "kit", member: "one", name: "size" },
      { holder: "kit", name: "used" },
      { holder: "kit", name: "mark" },
    ],
  });
});

test("a module that may run its own code or its imports has no loading", (t) => {
  const codes = [
    "const a = used();",
    "const a = f();",
    "const g = () => f(); const a = g();",
    'const a = require("a");',
    'const a = await import("a");',
    'const a = import.meta.glob("*");',
    "Object.assign(f, used);",
    "f.a.b.c = 1;",
    "f.a = used();",
    "const a = {}; a.b = 1;",
    "const",
  ];
  for (const code of codes) t.is(loading(`function f() {} ${code}`), null, code);
});
