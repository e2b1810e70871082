import test from "ava";
import { updated, verdicts } from "../_harness.js";

const shown = (text) => ({ toString: () => text });
const options = {
  scope: { six: shown("Some(6)"), none: shown("None"), word: shown('Some("a b")'), list: shown("Some(1,2)") },
};

test("a value may be stated as its own `toString()` gives it", (t) => {
  verdicts(
    t,
    {
      holds: [
        "six; // => Some(6)",
        "none; // => None",
        "word; // => Some('a b')",
        "String(six); // => Some(6), of course",
      ],
      fails: ["six; // => Some(7)", "six; // => None", "none; // => Some(value)", "word; // => Some('a  b')"],
      unchecked: [
        "six; // => Some(value)",
        "list; // => Some([1, 2])",
        "({}); // => Some(6)",
        "six; // => Option.some(6)",
      ],
    },
    options,
  );
  t.is(updated("six; // => None", options), "six; // => Some(6)");
});
