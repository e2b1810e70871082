import test from "ava";
import { build } from "esbuild";
import { judge, read, ruling } from "./_harness.js";

/** Each row is some code, and the fields of its one stated result or the reason why that is not checked. */
function reads(t, rows) {
  for (const [code, expected] of rows) {
    const stated = read(code);
    t.is(stated.length, 1, code);
    t.like(stated[0], typeof expected === "string" ? { kind: "unchecked", reason: expected } : expected, code);
  }
}

function rules(t, rows) {
  for (const [code, expected] of rows) t.is(ruling(code), expected, code);
}

test("markers: each is read, or listed as not read", (t) => {
  const readMarkers = ["=>", " => returns", " Returns:", " Returns", " OUTPUT:", " Return value:", " Result:"];
  readMarkers.push(" ->", " -->", " ==>", " →", " ⇒", " Logs:", " prints", " => Logs", " Will log", " result will be");
  const otherMarkers = ["expected:", "===", "x will be", "This will print:", "it logs"];
  reads(t, [
    ...readMarkers.map((marker) => [`f(); //${marker} 3`, { kind: "value", text: "3" }]),
    ...otherMarkers.map((marker) => [`f(); // ${marker} 3`, { kind: "unchecked", text: "3" }]),
    ["f(); /* => 3 */", { kind: "value", text: "3" }],
    ["f(); // Expected output: 3", { kind: "value", text: "3" }],
    ["f();\n\n// This will print\n// 3", { kind: "unchecked" }],
    ["f(); // 3", { kind: "value", advisory: true }],
  ]);
  t.deepEqual(read("f(); // returns the sum\ng(); // logs it\nh(); /** => 3 */\ni(); // This logs the user in"), []);
});

test("markers: a comment must follow a statement", (t) => {
  reads(t, [
    ["// => 3\n\nf();", "it follows no statement"],
    ["if (a) {\n  f(); // => 3\n}", { statement: 0, nested: { start: 11, end: 15 } }],
    ["f(\n  1, // => 3\n);", "it is in the middle of a statement"],
    ["f();\n\n// => 3\n\ng();", { statement: 0 }],
    ["f() // => 3\n;[1].map(g)", { statement: 0 }],
  ]);
});

test("markers: a statement has one result, and a marked comment comes before a bare one", (t) => {
  const results = (code) => read(code, { bareValues: true }).map(({ kind, text, reason }) => reason ?? [kind, text]);
  t.deepEqual(results("f(); // 1"), [["value", "1"]]);
  t.deepEqual(results("f(); // 1\n// => 2"), [["value", "2"]]);
  t.deepEqual(results("f(); // => 2\n// => 3"), [["value", "2"], "its statement already has a stated result"]);
  t.deepEqual(results("const a = 1; // => 1\n//    ^? 1"), [
    ["value", "1"],
    ["type", "1"],
  ]);
});

test("value: what is read", (t) => {
  reads(t, [
    ["f(); // => [1,\n//  2] (sorted)", { text: "[1,\n 2]", written: { start: 11, end: 21 } }],
    ["export const a = 1, b = 2; // => 2, of course", { subject: { start: 24, end: 25 }, mayBePrinted: false }],
    ["console.log('n', n); // => 2", { subject: { start: 17, end: 18 }, mayBePrinted: true, partial: undefined }],
    ["console.log('%d', n); // => 2", { partial: true }],
    ["let a; // => 1", "it follows no expression or declaration with a value"],
    ["f(); // => some", "it is in no form that can be compared"],
    ["f(); // => 1, or 2", "it is in no form that can be compared"],
    ["f(); // => 1 (if odd)", "it is in no form that can be compared"],
    ["f(); // Output: 1\n// 2", { kind: "printed" }],
    ["f(); // =>\n// 1\n// 2", { kind: "printed" }],
    ["console.log(...a); // => 1", { kind: "printed" }],
  ]);
});

test("value: it is compared with the value, or with what was printed", (t) => {
  const unclear = "it is not clear which value it states";
  rules(t, [
    ["({ a: 1, b: [2] }); // => { b: [2], a: 1 }", "holds"],
    ["console.log(1, 2); // => '1 2'", "holds"],
    ["(() => console.log([1]))(); // Output: [ 1 ]", "holds"],
    ["console.log(3); // => '3'", 'The stated value is "3", but the actual one is 3.'],
    ["console.log('n:', 3); // => 'n: 4'", 'The stated value is "n: 4", but the actual one is "n: 3".'],
    ["console.log([1], 2); // => 1", unclear],
    ["undefined; // Output: 1", "The stated value is 1, but the actual one is undefined."],
    ["Promise.resolve(1); // Output: 1", "its statement printed nothing before it ended"],
    ["'a'.repeat(99); // => 1", `The stated value is 1, but the actual one is "${"a".repeat(78)}….`],
  ]);
});

test("value: a promise gets a hint, and no correction", (t) => {
  const [{ hint, correction }] = judge("Promise.resolve(1); // => 1").findings;
  t.regex(hint, /await/);
  t.is(correction.kind, "refused");
});

test("throw: what is read", (t) => {
  reads(t, [
    ["f(); // throws a `errors.NotFound`: why", { kind: "throw", name: "NotFound" }],
    ["throw e; // ❌ Throws an error", { kind: "throw", name: undefined }],
    ["f(); // => throws because it must", { kind: "throw", name: undefined }],
    ["let a = f(); // throws", { keyword: { start: 0, end: 3 } }],
    ["f(); // throws TypeError if empty", "it says when something throws, not that this does"],
    ["f(); // throws away the rest", "it names no error"],
    ["using a = f(); // throws", "it follows no expression or declaration"],
  ]);
});

test("throw: the error or one of its classes must have the name", (t) => {
  const misspelt = "but it threw ReferenceError: nope is not defined";
  rules(t, [
    ["throw new (class Mine extends RangeError {})(); // throws RangeError", "holds"],
    ["throw null; // throws", "holds"],
    ["nope; // throws ReferenceError", "holds"],
    ["const a = null.a; // throws TypeError\na;", "holds"],
    ["nope; // throws", `This is stated to throw an error of its own, ${misspelt}`],
    ["nope; // throws Error", `This is stated to throw Error, ${misspelt}`],
    ["throw 'text'; // throws Error", "This is stated to throw Error, but it threw 'text'"],
    ["1; // throws", "This is stated to throw, but it did not."],
  ]);
});

test("type: what is read", (t) => {
  const pointsAtNothing = "it points at no variable or type alias that its line declares or shows";
  reads(t, [
    ["type A = B; //=> string, as before", { kind: "type", text: "string", subject: "A" }],
    ["type A = B; //=> 1\n// | 2;\n// More prose.", { text: "1\n | 2" }],
    ["const abc = 1;\n//     ^? const abc: 1", { text: "1", subject: "typeof abc" }],
    ["type A = B;\n//   ^? type A = 1", { text: "1", subject: "A" }],
    ["const abc = 1;\n// one\n//   ^? 1", { text: "1", subject: "typeof abc" }],
    ["if (a) {\n  abcd;\n  // ^? 1\n}", { subject: "typeof abcd", statement: 0 }],
    ["// type A = 1\ntype A = B;", { text: "1", subject: "A", isRestated: true }],
    ["type A = B;\nf();\n/*\ntype A = {\n  a: 1;\n}\n*/", { subject: "A", statement: 0 }],
    ["type A<T> = T; //=> 1", "its type alias is generic"],
    ["type A = B; //=> { a:", "it is not a complete type"],
    ["type A = B; // Returns: 1", { text: "1", isRestated: true }],
    ["type A = B; // string", { text: "string", advisory: true }],
    ["const a = b;\n// const a: B<1>", { text: "B<1>", subject: "typeof a", isDeclared: true }],
    ["f(); // { a: string }", { kind: "value-type", advisory: true }],
    ["const a = b;\n//        ^? 1", pointsAtNothing],
    ["const a = 1; // ^? 1", pointsAtNothing],
  ]);
});

test("type: a word, and code that is commented out, state none", (t) => {
  t.deepEqual(read("type A = B; // OK\nconst a = b; // Fine\n// const a: A = c;\n// const d: A\n// type E = 1"), []);
});

test("type: the compiler's verdict decides, without a run", (t) => {
  const given = (verdict) => judge("type A = B; //=> 1", { runs: false, types: verdict && [{ id: 0, ...verdict }] });
  t.like(given({ verdict: "same" }), { checked: 1, findings: { length: 0 } });
  t.like(given({ verdict: "differs", actual: "2" }).findings[0], { stated: "1", correction: { text: "2" } });
  t.is(given({ verdict: "differs", actual: 'import("a").B' }).findings[0].correction.kind, "refused");
  t.is(given({ verdict: "unreadable", reason: "No.\nMore." }).unchecked[0].reason, "it is not a type here: No.");
  t.is(given(undefined).unchecked[0].reason, "types are compared only in TypeScript that compiles, and is meant to");
});

test("no form loads the parser, which a run from the cache must do without", async (t) => {
  const entryPoints = ["packages/core/src/stated/all-forms.ts"];
  const { metafile } = await build({ entryPoints, bundle: true, packages: "external", metafile: true, write: false });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  t.true(imported.includes("packages/core/src/stated/forms/value.ts"));
  const parsers = imported.filter((path) => /^@?typescript/.test(path));
  t.deepEqual(parsers, []);
});
