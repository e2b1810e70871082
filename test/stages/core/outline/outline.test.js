import test from "ava";
import { outline } from "../../../../packages/core/src/outline/outline-code.ts";

const of = (code) => outline(code, "ts", false);

test("an outline is plain JSON", (t) => {
  const result = of("f(); // => 1\nlet a = g(); // throws\nh(); // throws Error\ntype A = 1; //=> 1\ni(); // -> 2");
  t.is(result.stated.length, 5);
  t.deepEqual(JSON.parse(JSON.stringify(result)), result);
});

test("free names say how they are used", (t) => {
  const { free, declared, typed } = of("const a: T = new C(v as const);\ntype U = C;");
  t.deepEqual(declared, ["a", "U"]);
  t.true(typed);
  t.deepEqual(Object.fromEntries(free.map(({ name, ...use }) => [name, use])), {
    C: { asValue: true, asType: true, called: true },
    T: { asValue: false, asType: true, called: false },
    v: { asValue: true, asType: false, called: false },
  });
});

test("a binding's range takes in its comma", (t) => {
  const code = 'import a, { b as c , d } from "m";\nimport e = require("n");';
  const { imports, specifiers } = of(code);
  const bindings = imports.flatMap((statement) => statement.bindings);
  t.deepEqual(
    bindings.map(({ start, end, imported }) => `${imported}: ${code.slice(start, end)}`),
    ["default: a,", "b: b as c ,", "d: d", '=: import e = require("n");'],
  );
  t.like(specifiers, [{ value: "m" }, { value: "n" }]);
});

test("the head ends after the shebang or the last pragma before the code", (t) => {
  t.is(of("#!/bin/node\nf();").head, 11);
  const reference = '/// <reference lib="dom" />';
  t.like(of(`${reference}\nf();\n// @ts-check`), { head: reference.length, references: [reference] });
});

test("only a declared value keeps code from running", (t) => {
  const values = ["export declare const a: 1", "declare enum E {}", "declare namespace N { function f(): void }"];
  const others = ["declare const enum E {}", "declare namespace N { type T = 1 }", "declare global { var a: 1 }"];
  for (const code of values) t.true(of(code).declaresValue, code);
  for (const code of others) t.false(of(code).declaresValue, code);
});

test("code that cannot be analysed still has an outline", (t) => {
  t.deepEqual(of("(".repeat(50_000)).statements, []);
  t.like(of("const a = f(1"), { declared: ["a"], free: [{ name: "f" }] });
});
