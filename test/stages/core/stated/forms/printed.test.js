import test from "ava";
import { updated, verdicts } from "../_harness.js";

const LOOP = "for (const n of [1, 2]) console.log('n', n);\n";

test("output may be stated with no quotes", (t) => {
  verdicts(t, {
    holds: [
      `${LOOP}// Output:\n// 'n' 1\n// 'n' 2`,
      "console.log(new TypeError('no way')); // Output: TypeError: no way",
      "console.log('a', 3); // Logs: a 3 (at once)",
      "console.log('\\x1b[1ma b\\x1b[0m'); // => a b",
      `${LOOP}// Output:\n// n 1\n// n 2`,
      `${LOOP}// Prints: n 1\n// n 2\n// And that is all.`,
      `${LOOP}// Output:\n// ...\n// n 2`,
      `${LOOP}// Logs:\n//     n 1\n//     n 2`,
      `${LOOP}// => n 1\n// => n 2`.replace(LOOP, "[1, 2].forEach((n) => console.log('n', n));\n"),
      "console.log('a');\nconsole.log('b');\n// Output:\n// a\n// b",
      "['a', 'b'].forEach((n) => console.log(n)); // => Logs 'a' then 'b'.",
      "later(() => console.log('a b'));\n// Logs: a b",
    ],
    fails: [
      "console.log('a', 3); // Logs: a 4",
      "console.log('a  b'); // Logs: a b",
      `${LOOP}// Logs:\n//   n 1\n//     n 2`,
      "console.log('Bob'); // Output: Alice",
      `${LOOP}// Output:\n// n 1\n// n 3`,
      "for (const n of [1, 2]) {\n  console.log(n); // Logs: 2, 1\n}",
    ],
  });
});

test("what may be prose stays unchecked", (t) => {
  verdicts(t, {
    unchecked: [
      "console.log(3); // Logs: the sum of both",
      "console.log('id 3'); // Logs: id <id>",
      "console.log('hi'); // Logs: hi after a second",
      "console.log(3); // Output: number",
      "console.log('a');\n// Logs the following:\n// b",
      "1; // Logs: a b",
      `${LOOP}// Logs: each n`,
    ],
  });
});

test("an update rewrites only the lines that differ", (t) => {
  t.is(updated(`${LOOP}// Output:\n// 'n 1' (first)\n// n 3`), `${LOOP}// Output:\n// 'n 1' (first)\n// n 2`);
  const withProse = `${LOOP}// Output:\n// n 1\n// n 3\n// n ends`;
  t.is(updated(withProse), withProse);
});
