import test from "ava";
import { compileModule, guessRequires } from "../../../../packages/runner/src/parent/transform/compile.ts";
import { originalPosition } from "../../../../packages/runner/src/parent/transform/edits.ts";
import { restoreQuotation } from "../../../../packages/runner/src/parent/transform/esm.ts";
import { lexExports } from "../../../../packages/runner/src/parent/transform/lexer.ts";
import { offsetAt, positionAt } from "../../../../packages/runner/src/parent/transform/positions.ts";
import { prepare } from "../../../../packages/runner/src/parent/transform/prepare.ts";
import { compileSupplied } from "../../../../packages/runner/src/parent/transform/prepared.ts";

/** What `code` becomes in a module that imports `a`. */
const rewritten = (code) => compileModule(`import { a } from "lib";\n${code}`, "module").script.split("\n")[2];

test("the rule and the syntax decide the format", (t) => {
  const formats = (code) => ["detect", "either", "either-commonjs"].map((rule) => compileModule(code, rule).format);
  t.deepEqual(formats("1;"), ["commonjs", "module", "commonjs"]);
  t.deepEqual(formats("export {};"), ["module", "module", "module"]);
  t.deepEqual(formats("import.meta.url;"), ["module", "module", "module"]);
  t.deepEqual(formats("await 1;"), ["module", "module", "commonjs"]);
  t.deepEqual(formats("typeof require;"), ["commonjs", "module", "commonjs"]);
  t.deepEqual(formats("exports.a = import('a');"), ["commonjs", "commonjs", "commonjs"]);
  t.deepEqual(formats("with (a) import('a');"), ["commonjs", "commonjs", "commonjs"]);
});

test("a syntax error is the module's, and in CommonJS is left to V8", (t) => {
  t.is(t.throws(() => compileModule("export let a b", "either"), { name: "SyntaxError" }).pos, 13);
  t.throws(() => compileModule("with (a);", "module"), { name: "SyntaxError" });
  t.like(compileModule("import('a') b", "commonjs"), { format: "commonjs", keywords: [] });
});

test("each read of an import calls its getter", (t) => {
  t.is(rewritten("a(a, { a }, new a.B(), b.a, b[a]);"), "a()(a(), { a:a() }, new (a()).B(), b.a, b[a()]);");
  t.is(rewritten("switch (a) { case 1: let a; a; }"), "switch (a()) { case 1: let a; a; }");
  t.is(rewritten("{ let a; } a;"), "{ let a; } a();");
  t.is(rewritten("function f(b = a) { var a; }"), "function f(b = a()) { var a; }");
  t.is(rewritten("import(b, a);"), "$host$(b, a());");
});

test("a shadowed or assigned import is left alone", (t) => {
  const hoisted = [
    "if (b); else var a;",
    "for (var a; ; );",
    "for (var a in b);",
    "while (b) { var a; }",
    "label: do var a; while (b);",
    "try {} catch { var a; }",
    "switch (b) { case 1: var a; }",
  ];
  const programs = [
    ...hoisted.map((statement) => `function f() { a; ${statement} }`),
    "({ b: [, ...a] = [] }) => a;",
    "({ ...a }) => a;",
    "(class a { b = a; });",
    "(class { static { a; var a; } });",
    "try {} catch (a) { a; }",
    "for (let a; ; ) a;",
    "for (const a of b) a;",
    "a = 1; a++; [a] = b; ({ b: a } = b);",
  ];
  for (const code of programs) t.is(rewritten(code), code);
});

test("a namespace lists its members only if nothing else can use it", (t) => {
  const members = (code) => compileModule(`import * as n from "lib"; ${code}`, "module").imports[0].members;
  t.deepEqual(members("n.a; n.b(); n.a;"), ["a", "b"]);
  t.is(members("n.a; f(n);"), undefined);
  t.is(members("n['a'];"), undefined);
  t.is(members("eval('n');"), undefined);
});

test("effects are classed by what the top level runs", (t) => {
  const expected = {
    none: ['"use strict"; const a = [-1, `b`, { c() {} }];', "export class A { b = f(); static c = 1; }"],
    declarations: ["const a = f();", "const { a } = {};", "class A extends B {}", "export default `${a}`;"],
    statements: ["f();", "const a = f(); if (a);"],
  };
  for (const [effects, programs] of Object.entries(expected)) {
    for (const code of programs) t.is(compileModule(code, "module").effects, effects, code);
  }
});

test("a position in the script maps back to the code", (t) => {
  const code = 'import { a } from "lib";\r\nexport default a + a + b;';
  const { script, edits } = compileModule(code, "module");
  const body = script.slice(script.indexOf("\n") + 1);
  const original = (text) => originalPosition(code, edits, positionAt(body, body.lastIndexOf(text)));
  t.deepEqual(original("b"), { line: 2, column: 24 });
  t.deepEqual(original("()"), { line: 2, column: 20 });
  t.is(offsetAt(code, { line: 9, column: 1 }), code.length);
});

test("only a message that quotes code loses the calls of getters", (t) => {
  const compiled = compileModule('import { a } from "lib";', "module");
  t.is(restoreQuotation("a(...).b is not a function", compiled), "a.b is not a function");
  t.is(restoreQuotation("c(...).b is not a function", compiled), "c(...).b is not a function");
  t.is(restoreQuotation("call a() first", compiled), "call a() first");
});

test("a prepared module survives JSON", (t) => {
  for (const code of ['export const a = 1; export * as b from "b";', "exports.a = 1;"]) {
    const prepared = JSON.parse(JSON.stringify(prepare({ code })));
    const { script, exports } = compileSupplied({ code });
    t.like(compileSupplied({ code, prepared }), { code, script, exports });
  }
});

test("code that does not parse, or that compiling changes, is not prepared", (t) => {
  t.is(prepare({ code: "export const" }), null);
  t.is(prepare({ code: `a${".b".repeat(100_000)}` }), null);
  t.is(prepare({ code: "#!/usr/bin/env node\nexport {};" }), null);
});

test("CommonJS is scanned for its requires and its exports", (t) => {
  t.deepEqual(guessRequires("require('a'); require( `b` ); require('a'); require(`${c}`); require(d);"), ["a", "b"]);
  t.deepEqual(lexExports("exports.a = 1; module.exports = require('b');"), { exports: ["a"], reexports: ["b"] });
  t.deepEqual(lexExports("exports.a = 1; export {};"), { exports: [], reexports: [] });
  t.deepEqual(lexExports("(".repeat(100_000)), { exports: [], reexports: [] });
});

test("a statement that fills in a module's own value counts as a declaration, and no other does", (t) => {
  const effectsOf = (code) => compileModule(`import { shared } from "a"; ${code}`, "module").effects;
  const fillingIn = [
    "export function f() {} f.flag = true;",
    "const table = []; for (let i = 0; i < 9; i++) { table.push(i); }",
    "export const all = () => {}; Object.assign(all, shared);",
    'export var E; (function (E) { E[E["A"] = 0] = "A"; })(E || (E = {}));',
  ];
  for (const code of fillingIn) t.is(effectsOf(code), "declarations", code);
  const others = [
    "shared.flag = true;",
    "const alias = shared; alias.push(1);",
    "Object.assign(globalThis, { a: 1 });",
    "const app = new shared(); app.start();",
    "function init() {} init();",
    "var N; (function (N) { shared.push(N); })(N || (N = {}));",
    "const table = []; for (const item of table) shared.add(item);",
  ];
  for (const code of others) t.is(effectsOf(code), "statements", code);
});
