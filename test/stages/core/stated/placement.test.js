import test from "ava";
import { judge, read, ruling, updated, verdicts } from "./_harness.js";

test("a result may stand above its statement", (t) => {
  verdicts(t, {
    holds: [
      "// Returns 3\n1 + 2;",
      "0;\n\n// => 3\n1 + 2;\n\n4;",
      "// Returns [1,\n//  2]\nconst list = [1, 2];",
      "// throws TypeError\nnull.a;",
      "// Logs: a b\nconsole.log('a b');",
      "let a = 1;\n\n// a will be 2\na++;",
      "if (true) {\n  // Returns 3\n  1 + 2;\n}",
    ],
    fails: ["// Returns 4\n1 + 2;", "// throws\n1;", "// Logs: a c\nconsole.log('a b');"],
  });
});

test("a result above is unchecked where it may be about something else", (t) => {
  const either = "it may be about the statement above or below";
  t.is(ruling("1;\n// Returns 3\n2;"), either);
  t.is(ruling("const a = 1;\n// Throws RangeError\na;"), either);
  t.is(ruling("let a = 1;\n// a will be 2\na++;"), either);
  t.is(ruling("// Returns 3\nconst a = 1;\na + 2;"), "it stands before several statements");
  t.is(ruling("// Returns 3\nconst f = () => 3;"), "it may describe what is declared below it");
  t.is(ruling("// Throws TypeError\nconst strict = {};"), "it may describe what is declared below it");
  t.is(ruling("// Returns true\nconst test = Array.isArray;"), "it may state what its value gives when used");
});

test("a result between two statements goes the way of the example's others", (t) => {
  const statements = (code) => read(code).map(({ statement, reason }) => reason ?? statement);
  t.deepEqual(statements("// Returns 1\nf();\n// Returns 2\ng();"), [0, 1]);
  t.deepEqual(statements("f();\n// Returns 1\ng();\n// Returns 2"), [0, 1]);
  t.deepEqual(statements("import a from 'a';\n// Returns 1\nf();"), [1]);
  t.deepEqual(statements("// Returns 1\nf(); // => 2"), ["its statement already has a stated result", 0]);
});

test("a block comment states what a `//` comment does", (t) => {
  verdicts(t, {
    holds: [
      "1 + 2; /* => 3 */",
      "({ a: [1] });\n/* => {\n  a: [1]\n} */",
      "({ a: 1 });\n/*\n * Result:\n * { a: 1 }\n */",
      "console.log('a b');\nconsole.log('  c');\n/*\n  Output:\n  a b\n    c\n*/",
      "null.a; /* throws TypeError */",
    ],
    fails: ["1 + 2; /* => 4 */", "console.log('a b');\n/* Output:\na c\n*/"],
  });
});

test("a block comment below a log needs no marker", (t) => {
  verdicts(t, {
    holds: [
      "console.log({ n: 3 });\n/*\n{ n: 3 }\n*/\nconsole.log(1);",
      "console.log(3);\nconsole.log('all done');\n/*\n3\nall done\n*/",
    ],
    fails: ["console.log({ n: 4 });\n/*\n{ n: 5 }\n*/", "console.log('sum is 4');\n/*\nsum is 5\n*/"],
    unchecked: ["console.log(1);\n/*\nNow go on with the next step.\n*/", "[1];\n/*\n[2]\n*/"],
  });
  t.deepEqual(read("console.log(1);\n\n/*\n2\n*/\nf();"), []);
});

test("--update keeps a block comment one", (t) => {
  t.is(updated("console.log('a 1\\nb 2');\n/*\na 0\nb 0\n*/"), "console.log('a 1\\nb 2');\n/*\na 1\nb 2\n*/");
  t.is(updated("'*' + '/'; /* => 'a' */"), "'*' + '/'; /* => '*\\u002f' */");
});

test("a comment that looks like a result, in words that are no marker, is listed", (t) => {
  const leads = ["yields", "Console:", "x is now", "evaluates to", "~>", "👉️", ">>", "输出："];
  for (const lead of leads) {
    t.deepEqual(
      judge(`[1]; // ${lead} [2]`).unchecked.map(({ reason }) => reason),
      ["it looks like a result, but has no marker; write `=>`"],
      lead,
    );
  }
  for (const text of ["total === 4", "total => 4", "a: [1], b: [2]", "type: string", "list: Array<A> | null"]) {
    t.is(judge(`[1];\n// ${text}`).unchecked.length, 1, text);
  }
  const prose = ["step 1", "this is 2 times as fast", "@ts-ignore: 1", "note: ..."];
  t.deepEqual(read(prose.map((text) => `f(); // ${text}`).join("\n")), []);
});

test("`rejects` states a throw, of a statement that awaits", (t) => {
  t.like(read("await f(); // rejects with TimeoutError")[0], { kind: "throw", name: "TimeoutError" });
  t.like(read("f(); // rejects with TimeoutError")[0], { reason: "its statement has no `await`" });
  t.like(read("f(); // $ExpectType string")[0], { kind: "value-type", text: "string" });
});

test("a space that only looks like a plain one is shown by its code", (t) => {
  t.is(ruling("'1\\u00a0$'; // => '1 $'"), 'The stated value is "1 $", but the actual one is "1\\u00a0$".');
});

test("a date inside a value is compared to the precision given", (t) => {
  const dates = "[new Date(2021, 2, 4, 6), new Date(2021, 11, 31)]";
  verdicts(t, {
    holds: [
      `${dates};\n//=> [\n//   Thu Mar 04 2021 06:00:00,\n//   Fri Dec 31 2021 00:00:00\n// ]`,
      `${dates};\n//=> [\n//   Mar 4 2021\n//   Dec 31 2021\n// ]`,
      `${dates}; //=> [2021-03-04, ...]`,
      "({ at: new Date(0) }); //=> { at: Thu Jan 01 1970 01:00:00 GMT+0100 (CET) }",
    ],
    fails: [
      `${dates}; //=> [2021-03-05, 2021-12-31]`,
      `${dates}; //=> [2021-03-04]`,
      "['2021-03-04']; //=> [2021-03-04]",
    ],
  });
  t.is(updated(`${dates}; //=> [2021-03-05, 2021-12-31]`), `${dates}; //=> [ 2021-03-04, 2021-12-31 ]`);
});
