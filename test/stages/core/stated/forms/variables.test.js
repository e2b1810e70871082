import test from "ava";
import { verdicts } from "../_harness.js";

const GODS = "const [ra, zeus] = [{ n: 1 }, { n: 2 }];\n";

test("a stated value may name the example's variables, and nothing in it is called", (t) => {
  verdicts(t, {
    holds: [
      `${GODS}[zeus, ra]; // => [zeus, { n: 1 }]`,
      `${GODS}({ n: 1 }); // => ra`,
      `${GODS}({ a: { n: 1 } }); // Returns: { a: ra }`,
    ],
    fails: [`${GODS}[zeus, ra]; // => [ra, zeus]`, `${GODS}[ra][0]; // => zeus`],
    unchecked: [
      `${GODS}ra; // => ra`,
      `${GODS}[ra]; // => [odin]`,
      `${GODS}[1]; // => [ra.n++]`,
      `${GODS}1; // Returns: ra`,
      "const a = 1; // => a",
    ],
  });
});
