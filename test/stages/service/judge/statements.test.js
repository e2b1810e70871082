import assert from "node:assert";
import test from "ava";
import { judge, ruling, verdicts } from "../../core/stated/_harness.js";

const UNSTABLE = "it varies with randomness or the clock";

test("each result is counted once, and placed at its comment", (t) => {
  const verdict = judge("1; // => 1\n2; // => 3\n4; // => four");
  t.like(verdict, { checked: 2, remarks: { length: 0 }, findings: { length: 1 } });
  t.like(verdict.findings[0], {
    kind: "mismatch",
    cause: "wrong-value",
    at: { file: "README.md", start: 14, end: 21 },
  });
  t.like(verdict.unchecked, [{ text: "four", reason: "it is in no form that can be compared" }]);
});

test("a result that was not reached fails only an example that has no other fault", (t) => {
  const code = "return;\n1; // => 1";
  t.is(ruling(code), "The example ended before it reached this stated result.");
  t.is(ruling(code, { complete: false }), "its example failed before it");
  t.is(ruling(code, { runs: false }), "its example was not run");
});

test("a mismatch is excused only if it comes out differently in another run", (t) => {
  t.is(ruling("const a = draw();\nfunction f() { return a; }\nf(); // => 0"), UNSTABLE);
  t.is(ruling("a; // => 0", { earlier: "const a = draw();" }), UNSTABLE);
  t.is(ruling("const a = draw();\n1; // => 0"), "The stated value is 0, but the actual one is 1.");
  t.like(judge("draw(); // => 0").remarks, [{ rule: "unstable-value" }]);
});

test("only the parts that vary are excused", (t) => {
  verdicts(t, {
    unchecked: [
      "({ id: draw(), n: 1 }); // => { id: 0, n: 1 }",
      "draw() === 1 ? [1, 2, 3] : [2, 1, 3]; // => [3, 1, 2]",
      "draw() > 1; // => true",
      "console.log(`id ${draw()}\\nn 1`); // Logs:\n// id 0\n// n 1",
    ],
    fails: [
      "({ id: draw(), n: 1 }); // => { id: 0, n: 2 }",
      "[draw(), 3]; // => [0, 4]",
      "draw() > 0; // => false",
      "console.log(`id ${draw()}\\nn 1`); // Logs:\n// id 0\n// n 2",
      "if (draw() > 1) return;\n1; // => 2",
    ],
  });
});

test("a bare value fails nothing without the setting, and is marked if it would hold", (t) => {
  const code = "1; // 1\n2; // 3\n4; // four";
  t.like(judge(code), {
    checked: 0,
    findings: { length: 0 },
    unchecked: [{ wouldHold: true }, { wouldHold: undefined }],
  });
  t.like(judge(code, { bareValues: true }), { checked: 2, findings: { length: 1 }, unchecked: { length: 0 } });
});

test("an output fence may leave lines out, and has no colours", (t) => {
  const code = "console.log('a\\n\\x1b[32mb\\x1b[39m\\nc');";
  for (const output of ["a\nb\nc", "a\n...\nc", "...\nb\n...", "a\nb\n...\nc"]) t.is(ruling(code, { output }), "holds");
  for (const output of ["a\n...\nb", "c\n...", "a...\nb\nc"]) t.is(judge(code, { output }).findings.length, 1);
  t.is(judge(code, { output: "x\n..." }).findings[0].correction.kind, "refused");
  t.is(ruling(code, { output: "..." }), "it leaves out every line");
});

test("a missing throw is never excused", (t) => {
  t.like(judge("draw(); // throws\n1; // => 1").findings, [{ kind: "expected-throw" }]);
});

test("an earlier block's throw is caught, and its results are not the example's", (t) => {
  t.is(ruling("1; // => 1", { earlier: "2; // => 3\nnull.a; // throws" }), "holds");
  t.is(ruling("null.a; // throws", { earlier: "1; // throws" }), "holds");
});

test("statements that touch are instrumented apart", (t) => {
  t.like(judge("null.a // throws\n;[1].length // => 1\n;null.b // throws"), { checked: 3, findings: { length: 0 } });
});

test("an output fence is compared with the example's own output, less trailing space", (t) => {
  const code = "console.log('a  ');";
  t.is(ruling(code, { output: "a\n\n", earlier: "console.log(draw());" }), "holds");
  t.like(judge(code, { output: "b" }).findings, [{ stated: "b", actual: "a", correction: { kind: "output" } }]);
  t.is(ruling("console.log(draw());", { output: "b" }), UNSTABLE);
  t.is(ruling(code, { output: "a", complete: false }), "its example failed before it");
  t.is(ruling(code, { output: "a", runs: false }), "its example was not run");
});

const THROWING = { scope: { fail: () => assert.fail("no sides") } };
const inTry = (code) => `try {\n${code}\n} catch {}`;

test("a result fails if its statement throws, whatever catches that", (t) => {
  const statements = [
    "fail(); // => 5",
    "fail() // => Map(1) { 'a' => 1 }",
    "const a = 1, b = fail(); // => 5\nb;",
    "const a = fail(), b = 5; // => 5",
    "console.log(fail()); // => 5",
    "console.log('n', fail()); // Logs: n 5",
    "for (const n of [1]) console.log(fail());\n// Output:\n// one\n// two",
    "let a = 1;\na = fail();\n// a will be 2",
    "[1].map(() => {\nreturn fail(); // => 5\n});",
    "switch (1) {\ncase 1: fail(); // => 5\n}",
    "{fail()// => 5\n}",
    "null[draw()]; // => 5",
  ];
  verdicts(t, { fails: statements.map(inTry) }, THROWING);
  t.is(
    ruling(inTry("fail(); // => 5"), THROWING),
    "This states a result, but its statement threw AssertionError: no sides",
  );
});

test("only a statement's own throw counts against its result", (t) => {
  const rows = {
    holds: [
      "1; // => 1\nfail();",
      "const early = () => a + late();\nconst a = 1; // => 1\nfunction late() { return 1; }\nearly();",
      "(() => { console.log('start'); fail(); })(); // Logs: 'start'",
    ],
    unchecked: [
      "fail();\n1; // => 2",
      "for (const f of [() => 1, fail]) {\nf(); // => 1\n}",
      "console.log(fail()); // => this will throw",
      "console.log(fail()); // Output: Caught: no sides",
      "if (draw() === 1) fail();\n1; // => 1",
      "draw() === 1 ? fail() : 1; // => 1",
    ],
  };
  verdicts(t, { holds: rows.holds.map(inTry), unchecked: rows.unchecked.map(inTry) }, THROWING);
  t.is(ruling(inTry("fail(); // => 5"), { ...THROWING, complete: false }), "its example failed before it");
});

class Account {
  constructor(id) {
    this.id = id;
  }
}
const RANDOM = { earlier: 'const id = `r${draw()}`;\nconst user = { id, name: "Ann" };', scope: { Account } };

test("a random field excuses no key, type, class or length around it", (t) => {
  const rows = {
    unchecked: [
      'user; // => { name: "Ann", id: "a longer one" }',
      '[{ user }]; // => [{ user: { id: "x", ... } }]',
      "({ [id]: 1, total: 2 }); // => { x: 1, total: 2 }",
      "new Map([[id, 1], ['n', 2]]); // => Map(2) { 'n' => 2, 'x' => 1 }",
      "new Set([id, 2]); // => Set(2) { 2, 'x' }",
      "new Account(id); // => Account { id: 'x' }",
      "new Account(id); // => { id: 'x' }",
      "Buffer.from([draw(), draw()]); // => <Buffer 0a 0b>",
      "({ toString: () => `0.${draw()}` }); // => 0.5",
      "({ toString: () => `Some(${draw()})` }); // => Some(5)",
      "Array(draw()).fill(0); // => [0, 0, 0]",
      "[1, 'a'][draw() - 1]; // => true",
      "[{ a: 1 }, { b: 2 }][draw() - 1]; // => { c: 3 }",
      "[draw(), 5, 6]; // => [0, ..., 6]",
    ],
    fails: [
      'user; // => { id: "x", username: "Ann" }',
      'user; // => { id: "x", name: "Ann", role: "admin" }',
      'user; // => { id: "x" }',
      'user; // => { uuid: "x", name: "Ann" }',
      'user; // => { id: 1, name: "Ann" }',
      'user; // => { username: "Ann", ... }',
      "user; // => null",
      'id; // => { value: "x" }',
      'draw(); // => "1"',
      "draw() / 3; // => true",
      "new Date(draw()); // => 5",
      '[id]; // => ["x", "y"]',
      '[[{ user }]]; // => [[{ user: { id: "x" } }]]',
      '({ ...user, ...(draw() > 1 && { rare: 1 }) }); // => { id: "x", username: "Ann" }',
      'Array(draw()).fill(user); // => [{ id: "x", username: "Ann" }]',
      "({ [id]: 1 }); // => { x: 2 }",
      "draw() > 1 ? [1, 2] : [2, 1]; // => [3, 4]",
      "[draw(), 5, 6]; // => [0, ..., 7]",
      "[1, user, 2]; // => [..., { id: 'x', name: 'Bob' }, ...]",
      "new Map([[id, 1]]); // => Map(1) { 'x' => 2 }",
      "new Map([['id', id], ['n', 1]]); // => Map(2) { 'id' => 'x', 'm' => 1 }",
      "new Map([['id', id]]); // => Map(2) { 'id' => 'x', ... }",
      "new Set([id, 2]); // => Set(2) { 'x', 3 }",
      "new Set([id]); // => [ 'x' ]",
      "new Account(id); // => User { id: 'x' }",
      "new Account(id); // => { key: 'x' }",
      "Buffer.from([draw(), draw()]); // => <Buffer 0a>",
      "({ toString: () => `Some(${draw()})` }); // => Ok(5)",
      "const a = 1, b = id;\n[id, 2]; // => [b, a]",
      "new RangeError(id); // => TypeError: x",
    ],
  };
  verdicts(t, rows, RANDOM);
});

test("a random part of a log excuses no other part", (t) => {
  const rows = {
    unchecked: [
      "console.log(id); // => 'x'",
      "console.log(draw()); // Logs: '7'",
      "console.log('id', id); // Logs: 'id x'",
      "console.log('id', id); // Logs: id x (random)",
      "console.log(1, draw()); // => 7",
      "console.log('user', user); // => user { id: 'x', name: 'Ann' }",
      'console.log(JSON.stringify(user)); // => {"id": "x", "name": "Ann"}',
      "for (const n of [1, 2]) console.log(n * draw()); // Logs: 7, 8",
    ],
    fails: [
      "console.log(id); // => 42",
      "console.log(draw()); // => '7'",
      "console.log(user); // => { id: 'x', username: 'Ann' }",
      "console.log(1, user); // => { id: 'x', username: 'Ann' }",
      "console.log('user', user); // => user { id: 'x', name: 'Bob' }",
      'console.log(JSON.stringify(user)); // => {"id": "x"}',
      "console.log('id', id, 'total', 3); // Logs: id x total 4",
      "console.log('id', id, 'total', 3); // Logs: 'id x total 4'",
      "(() => console.log(user))(); // => { id: 'x' }",
    ],
  };
  verdicts(t, rows, RANDOM);
});

test("a random line of an output fence excuses no other", (t) => {
  const code = "console.log(id);\nconsole.log('total', 3);\nconsole.log({ ...user, long: id.repeat(40) });";
  const object = "{ id: 'x', name: 'Ann', long: 'y' }";
  const excused = [`x\ntotal 3\n${object}`, `<an id>\ntotal 3\n${object}`, "x\n...", `...\n${object}`];
  const wrong = [
    `x\ntotal 4\n${object}`,
    `x\ntotal 3\n${object}\ndone`,
    `x\n${object}`,
    `x\ntotal 3\n${object.replace("name", "username")}`,
    "x\ntotal 4\n...",
    "...\ntotal 4\n...",
    "...\n{ id: 'x' }\n...",
  ];
  for (const output of excused) t.is(ruling(code, { ...RANDOM, output }), UNSTABLE, output);
  for (const output of wrong) t.is(judge(code, { ...RANDOM, output }).findings.length, 1, output);
  const date = "console.log(String(new Date(draw() * 4e11 + draw() * 3e9)));";
  t.is(ruling(date, { output: "Tue Mar 05 2019 10:00:00 GMT+0130 (A Far Time)" }), UNSTABLE);
});
