import test from "ava";
import { verdicts } from "./_harness.js";

test("a value in backticks holds as that value, or as a string", (t) => {
  verdicts(t, {
    holds: [
      "({ a: 'x' }); // Returns `{ a: 'x' }`",
      "({ a: 'x' }); // Returns `{\n// a: 'x'\n// }`, always",
      "['`']; // => `` ['`'] ``",
      "new Set([1]); // => `Set(1) { 1 }`",
      "'x'; // => `'x'`",
      "console.log([1]); // Logs `[1]`",
      "3; // => `3`",
      "'3'; // => `3`",
      "'[1]'; // => `[1]`",
      "'1, and more'; // => `1, and more`",
      "'efg'; // => `efg`",
    ],
    fails: ["({ a: 'x' }); // => `{ a: 'y' }`", "4; // => `3`", "'Nope'; // => `None`", "1; // => `1, and more`"],
    unchecked: ["3; // => `3` or `4`"],
  });
});

test("what stands in backticks is never run", (t) => {
  const scope = { explode: () => t.fail() };
  verdicts(t, { holds: ["'explode()'; // => `explode()`"] }, { scope, evaluateValues: true });
});

test("a hole may be stated in three ways, and no value is a hole", (t) => {
  const holes = ["<2 empty items>", "<empty>, <empty>", "undefined, undefined"];
  verdicts(t, {
    holds: holes.map((stated) => `[, , 1]; // => [${stated}, 1]`),
    fails: ["[, , 1]; // => [<empty>, 1]", "[undefined, 1]; // => [<empty>, 1]"],
  });
});
