import test from "ava";
import fc from "fast-check";
import { isWritable } from "../../../../packages/core/src/model/literal.ts";
import { sameLiteral } from "../../../../packages/core/src/stated/compare-shapes.ts";
import { printLiteral } from "../../../../packages/core/src/stated/print-literal.ts";
import { readLiteral } from "../../../../packages/core/src/stated/read-literal.ts";
import { snapshot } from "../../../../packages/core/src/stated/probe/snapshot.ts";

const show = (literal, width = Infinity) => printLiteral(literal, { quote: '"', width });
const states = (text, value) => sameLiteral(readLiteral(text).literal, snapshot(value));

test("a printed value reads back as itself, and cannot end its comment", (t) => {
  const values = fc.anything({ withBigInt: true, stringUnit: "binary", maxDepth: 3 });
  const styles = fc.record({ quote: fc.constantFrom('"', "'", "`"), width: fc.nat(80), ascii: fc.boolean() });
  const roundTrip = fc.property(values, styles, (value, style) => {
    const literal = snapshot([value, "*/ ${a} \\"]);
    const text = printLiteral(literal, style);
    t.deepEqual(readLiteral(text), { literal, end: text.length });
    t.notRegex(text, /\*\/|[\r\u2028\u2029]/);
  });
  fc.assert(roundTrip, { seed: 1 });
});

test("a literal means what it means in JavaScript", (t) => {
  t.true(states("[0x10, 1_000, +1e3, -0, -0n, -Infinity, // why\n]", [16, 1000, 1000, -0, 0n, -Infinity]));
  t.true(states("'\\u{1F600}\\u0041\\x41\\0\\q\\\n'", "😀AA\0q"));
  t.true(states("{ 1e3: 1, 'a b': 2, null: 3 }", { 1000: 1, "a b": 2, null: 3 }));
  t.true(states("{ a: 1, b: 2, a: 3 }", { b: 2, a: 3 }));
});

test("what is incomplete or needs evaluating is no literal", (t) => {
  const texts = ["", "[1 2]", "[1, ...]", "[1, // more\n]", "{ a }", "{ [a]: 1 }", "'a", "`${a}`", "010", "-'1'", "a"];
  for (const text of [...texts, "[".repeat(200) + "]".repeat(200)]) t.is(readLiteral(text), undefined, text);
});

test("values differ by type, sign, length and keys", (t) => {
  t.false(states("1", "1"));
  t.false(states("0", -0));
  t.false(states("[1]", [1, undefined]));
  t.false(states("{ a: undefined }", { b: undefined }));
  t.false(states("{}", []));
});

test("an instance equals its fields, but is not written as them", (t) => {
  const point = new (class Point {
    x = 1;
  })();
  t.true(states("[{ x: 1 }, [0]]", [point, new Uint8Array(1)]));
  t.is(show(snapshot([point, new Uint8Array(1)]), 20), "[\n  Point { x: 1 },\n  Uint8Array [0],\n]");
  t.false(isWritable(snapshot({ point })));
});

test("a value whose content is not in its keys equals no literal", (t) => {
  const hostile = {
    get a() {
      throw new Error("no");
    },
  };
  for (const value of [new Map(), new Date(0), new URL("file:///"), new Error("x"), () => {}, hostile]) {
    t.is(snapshot(value).kind, "other");
  }
});

test("a snapshot ends at a cycle, and at its limits", (t) => {
  const cycle = [];
  cycle.push(cycle);
  t.is(show(snapshot(cycle)), "[[Circular]]");
  t.is(snapshot(new Array(30_000)).kind, "other");
  const deep = Array.from({ length: 200 }).reduce((inner) => ({ inner }), {});
  t.false(isWritable(snapshot(deep)));
});
