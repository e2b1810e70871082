import test from "ava";
import { updated, verdicts } from "../_harness.js";

const options = {
  scope: {
    f() {
      throw new RangeError("Too big: 5");
    },
  },
};

test("an error after an arrow is thrown, or is the value", (t) => {
  verdicts(
    t,
    {
      holds: [
        "f(); //=> RangeError: Too big: 5",
        "const a = f(); // => RangeError",
        "new TypeError('no'); // => TypeError: no",
      ],
      fails: [
        "f(); //=> RangeError: too small",
        "f(); //=> TypeError: Too big",
        "1; // => RangeError: no",
        "new TypeError('no'); // => TypeError: yes",
      ],
      unchecked: ["({ ok: false }); // => Error: no"],
    },
    options,
  );
  t.is(updated("f(); //=> RangeError: Too small", options), "f(); //=> RangeError: Too big: 5");
});
