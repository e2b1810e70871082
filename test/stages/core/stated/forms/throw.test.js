import test from "ava";
import { updated, verdicts } from "../_harness.js";

const options = {
  scope: {
    f() {
      throw new RangeError("Too big: 5");
    },
  },
};

test("a message must occur in the error's, unless it may be an explanation", (t) => {
  verdicts(
    t,
    {
      holds: [
        'f(); // throws RangeError("Too big")',
        "f(); // throws 'Too ... 5'",
        "f(); // throws RangeError: Too big: 5.",
        "f(); // throws RangeError: it is over the limit",
        "f(); // throws RangeError: 'n' is over the limit",
      ],
      fails: [
        'f(); // throws RangeError("Too small")',
        "f(); // throws an error: 'Too small'",
        "f(); // throws RangeError: Too small",
      ],
    },
    options,
  );
  t.is(updated('f(); // throws RangeError("No")', options), 'f(); // throws RangeError("Too big: 5")');
});

test("in a block, the error goes on to the example's own handler", (t) => {
  const inTry = (code) =>
    `try {\n  ${code}\n  missing();\n} catch (error) { if (error.name !== "RangeError") throw error; }`;
  verdicts(t, { holds: [inTry("f(); // throws RangeError")], fails: [inTry("f(); // throws TypeError")] }, options);
});
