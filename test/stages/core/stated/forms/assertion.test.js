import test from "ava";
import { ruling, verdicts } from "../_harness.js";

const scope = { console: { assert() {} } };

test("`console.assert` states that its condition holds, each time that it is reached", (t) => {
  verdicts(
    t,
    {
      holds: ["console.assert(1 + 2 === 3);", "for (const n of [1, 2]) {\n  console.assert(n, 'none');\n}"],
      fails: ["console.assert(1 + 2 === 4)", "for (const n of [1, 0]) {\n  console.assert(n);\n}"],
      unchecked: ["if (true) console.assert(false);", "() => {\n  console.assert(false);\n};"],
    },
    { scope },
  );
  t.is(ruling("console.assert('');", { scope }), 'This assertion fails: its condition is "".');
});
