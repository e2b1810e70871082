import test from "ava";
import { updated, verdicts } from "../_harness.js";

const POINT = "class Point { x = 1; }\n";

test("a value may be stated as Node prints it", (t) => {
  verdicts(t, {
    holds: [
      "new Map([['a', 1]]); // => Map { \"a\" => 1 }",
      "new Set([1, 2]); // => Set(2) {2, 1}",
      `${POINT}[new Point()]; // => [ Point { x: 1 } ]`,
      "({ f() {}, a: { b: 1 } }); // => { f: [Function], a: [Object] }",
      "({ e: new RangeError('no') }); // => { e: [RangeError: no] }",
      "Promise.resolve(1); // => Promise { 1 }",
      "[/[,a]/g, Symbol('s'), , 1]; // => [ /[,a]/g, Symbol(s), <1 empty item>, 1 ]",
      "Buffer.from('a'); // => <Buffer 61>",
      "({ [Symbol('s')]: 1 }); // => { [Symbol('s')]: 1 }",
      "[1]; // => Array [1]",
    ],
    fails: [
      "new Set([1]); // => Set(2) { 1 }",
      "new Set([1, 2]); // => Set { 1 }",
      "new Uint8Array([1]); // => Int8Array(1) [ 1 ]",
      `${POINT}new Point(); // => Size { x: 1 }`,
      "({ a: 1 }); // => { a: [Object] }",
    ],
    unchecked: ["[1]; // => [Item]", "[1]; // => Item[]", "({ a: 1 }); // => { a: number }"],
  });
});

test("a list that begins with an error is not taken for the error", (t) => {
  const pair = "[new Error('bad, sad'), undefined];";
  verdicts(t, {
    holds: [
      `${pair} // => [Error: bad, sad, undefined]`,
      "new Error('a, 1'); // => [Error: a, 1]",
      "[1, new TypeError('a')]; // => [1, [TypeError: a]]",
      "class MyError { a = 1; }\n[new MyError(), 1]; // => [MyError { a: 1 }, 1]",
    ],
    fails: [
      `${pair} // => [Error: bad, sad, null]`,
      `${pair} // => [Error: bad, undefined]`,
      `${pair} // => [Error: bad, sad]`,
    ],
    unchecked: [`${pair} // => [Error('bad, sad'), undefined]`, "[1, 2]; // => [Number.MIN_VALUE, 2]"],
  });
});

test("`...` leaves out items, properties and digits", (t) => {
  verdicts(t, {
    holds: [
      "[1, 2, 3]; // => [..., 3]",
      "[1, 2, 3]; // => [1, …, 3]",
      "({ a: [1], b: 2 }); // => { a: [...], ... }",
      "2 / 3; // => 0.666...",
      "[2 / 3]; // => [0.667...]",
    ],
    fails: [
      "[1, 2, 3]; // => [..., 2]",
      "[1]; // => [1, ..., 1]",
      "({ a: 1 }); // => { b: ... }",
      "2 / 3; // => 0.65...",
    ],
    unchecked: ["[1]; // => [...]", "1; // => ..."],
  });
});

test("an update writes what Node prints, and fills in nothing that was left out", (t) => {
  t.is(updated("new Set([1]); // => Set(1) { 2 } (one)"), "new Set([1]); // => Set(1) { 1 } (one)");
  t.is(updated("1 / 3; // => 0.55..."), "1 / 3; // => 0.33...");
  t.is(updated("[1, 2]; // => [2, ...]"), "[1, 2]; // => [2, ...]");
});
