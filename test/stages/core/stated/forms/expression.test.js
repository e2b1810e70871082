import test from "ava";
import { updated, verdicts } from "../_harness.js";

class Secret {
  #value;
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
}
class Money extends Secret {
  equals(other) {
    return this.value === other.value;
  }
}
const some = (value) => ({ tag: "some", value });
const scope = { Secret, Money, some, six: { toString: () => "Some(6)" } };

test("with `evaluateValues`, an expression is compared by structure or by its own equality", (t) => {
  verdicts(
    t,
    {
      holds: [
        "some(2); // => some(1 + 1), of course",
        "[new Money(1)]; // => [\n//   new Money(1),\n// ]",
        "new Set([1, 2]); // => new Set([2, 1])",
        "six; // => Some(6)",
        "({ a: 1 }); // => ({ a: 1 })",
      ],
      fails: [
        "some(2); // => some(3)",
        "some(new Money(1)); // => some(new Money(2))",
        "new Date(0); // => new Date(1)",
        "new Error('a'); // => new Error('b')",
        "new Map([[1, 2]]); // => new Map([[1, 3]])",
        "some(2); // => some.missing(2)",
        "six; // => Some(7)",
      ],
      unchecked: [
        "new Secret(1); // => new Secret(2)",
        "1; // => nothing",
        "1; // => the sum",
        "1; // => await 1",
        "1; // => 1); throw (1",
        "1; // Returns: some(1)",
      ],
    },
    { scope, evaluateValues: true },
  );
  t.is(updated("some(2); // => some(3)", { scope, evaluateValues: true }), "some(2); // => some(3)");
});

test("without it, no comment is run", (t) => {
  verdicts(t, { unchecked: ["1; // => fail()"] }, { scope: { fail: () => t.fail() } });
});
