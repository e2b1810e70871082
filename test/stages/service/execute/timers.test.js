import test from "ava";
import { timersFirst } from "../../../../packages/service/src/execute/timers.ts";

test("examples that set timers go first, and each group keeps its order", (t) => {
  const codes = ["a();", "setInterval(b, 1);", "resetTimeout(c);", "window.setTimeout (d);"];
  const ordered = timersFirst(codes.map((text) => ({ example: { code: { text } } })));
  t.deepEqual(
    ordered.map(({ example }) => codes.indexOf(example.code.text)),
    [1, 3, 0, 2],
  );
});
