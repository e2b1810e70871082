import test from "ava";
import { judge, updated, verdicts } from "../_harness.js";

test("a logged value is compared with its white space, and `undefined` is no other value", (t) => {
  verdicts(t, {
    holds: ['console.log(" a"); // => " a"', 'console.log(JSON.stringify({ a: 1 }, null, 2)); // => {"a":1}'],
    fails: [
      'console.log("  hi  "); // => "hi"',
      "console.log(['a    b']); // => [ 'a b' ]",
      'console.log("sum:", undefined); // => 3',
      "console.log([1], 2); // => 3",
    ],
  });
});

test("backslashes that escape nothing are taken as they stand, and a logged error as its message", (t) => {
  verdicts(t, {
    holds: [
      String.raw`"\\[a"; // => '\[a'`,
      "console.log(new Error('no')); // Logs 'no'",
      "console.log(new DOMException('no')); // Logs 'no'",
    ],
    fails: [String.raw`"\\n"; // => '\n'`, "console.log(new Error('no')); // Logs 'yes'"],
  });
});

test("quotes after `Logs` enclose what is printed, and after an arrow they make a string", (t) => {
  verdicts(t, {
    holds: ['console.log(1 + 1); // Logs "2"', "console.log(1 === 1); // prints: 'true'"],
    fails: ['console.log(1 + 1); // Logs "3"', 'console.log(1 + 1); // => "2"', 'console.log(1 + 1); // Output: "2"'],
  });
});

test("a template that goes over several lines has none of their slashes or margins", (t) => {
  const stated = "\n// => `a\n//\n//   b`";
  verdicts(t, { holds: [String.raw`"a\n\n  b";${stated}`], fails: [String.raw`"a\n\n   b";${stated}`] });
});

test("a call that gives nothing may state what it prints", (t) => {
  const greet = "const greet = () => console.log('hi');\n";
  verdicts(t, {
    holds: [`${greet}greet(); // => "hi"`, `${greet}later(greet); // => "hi"`, `${greet}greet(); // => undefined`],
    fails: [`${greet}greet(); // => "ho"`, "undefined; // => 3\nconsole.log(3);", "(console.log(1), 2); // Logs: 2"],
    unchecked: [`${greet}later(greet); // => "hi"\n1;`, "3; // Logs: 3"],
  });
});

test("a class may print itself as a literal or as a number", (t) => {
  const scope = {
    shown: { hidden: 1, [Symbol.for("nodejs.util.inspect.custom")]: () => ({ a: 1 }) },
    decimal: { toString: () => "1.5" },
  };
  verdicts(
    t,
    { holds: ["shown; // => { a: 1 }", "decimal; // => 1.5"], fails: ["shown; // => { a: 2 }", "decimal; // => 2.5"] },
    { scope },
  );
});

test("`will be` states a variable once the statement has ended", (t) => {
  verdicts(t, {
    holds: ["const a = [];\na.push(1);\n// a will be [1] since it grew", "const [a, b] = [1, 2]; // a will be: 1"],
    fails: ["const a = 1, b = 2;\n// a will be 2", "1 + 1; // result will be 3"],
    unchecked: [
      "const a = 1; // b will be 1",
      "const a = 1; // a will be 2 if it is odd",
      "const a = 1; // a will be odd",
    ],
  });
  t.like(judge("const [a, b] = [1, 2];\n// a will be 1\n// b will be 3"), { checked: 2, findings: { length: 1 } });
});

test("`Result:` after a declaration may state what a function or a parser gives", (t) => {
  verdicts(t, {
    unchecked: ["const f = () => 1; // Result: 1", "const parser = new (class { a = 1; })(); // Result: ['a']"],
    fails: ["const a = { b: 1 }; // Result: ['a']", "const f = () => 1; // => 1"],
  });
});

test("a comment names the latest of the variables that the second reading has told apart", (t) => {
  const twice = "const a = 1;\nconst a$doctest$1 = 2;\n";
  verdicts(t, {
    holds: [`${twice}// a will be 2`, `${twice}[2]; // => [a]`],
    fails: [`${twice}// a will be 1`, `${twice}[1]; // => [a]`],
  });
});

test("a result may stand in a block or a callback", (t) => {
  verdicts(t, {
    holds: [
      "later(() => {\n  console.log(1); // => 1\n});",
      "setTimeout(() => console.log(1)); // => 1",
      "function f(a) {\n  return a // => 1\n}\nf(1)",
      "switch (1) {\n  case 1:\n    2; // => 2\n  default:\n}",
    ],
    fails: [
      "if (true) {\n  const a = 1; // => 2\n}",
      "for (const a of [1, 2]) {\n  a; // => 3\n}",
      "setTimeout(() => console.log(1)); // => 2",
    ],
    unchecked: ["if (false) {\n  1; // => 2\n}", "for (const a of [1, 2]) {\n  a; // => 2\n}"],
  });
});

test("a statement in a hot loop is observed only so often", (t) => {
  let reads = 0;
  const value = {
    get a() {
      reads++;
      return 1;
    },
  };
  verdicts(t, { holds: ["for (let i = 0; i < 5000; i++) {\n  value; // => { a: 1 }\n}"] }, { scope: { value } });
  t.true(reads < 5000, `${reads} reads`);
});

test("results in a row belong to as many logs", (t) => {
  const logs = "console.log(1);\nconsole.log(2);\n";
  t.like(judge(`${logs}// => 1\n// => 2`), { checked: 2, findings: { length: 0 } });
  t.is(updated(`${logs}// => 0\n// => 2`), `${logs}// => 1\n// => 2`);
  t.like(judge("1;\n2;\n// => 1\n// => 2"), { checked: 0, findings: { length: 0 } });
});

test("an update keeps the author's form, or leaves the comment", (t) => {
  t.is(updated('({ a: 1 }); // => { "a": 2 }'), '({ a: 1 }); // => { "a": 1 }');
  t.is(updated("console.log(JSON.stringify([1, 2])); // => [2,1]"), "console.log(JSON.stringify([1, 2])); // => [1,2]");
  t.is(updated("(() => console.log('hi'))(); // => 'ho'"), "(() => console.log('hi'))(); // => 'hi'");
  for (const code of ["[1]; // => [\n//   2, // why\n// ]", "for (const a of [1, 2]) {\n  a; // => 3\n}"])
    t.is(updated(code), code);
});
