import test from "ava";
import { Memo } from "../../../../packages/core/src/base/cache/memo.ts";
import { noteIfSlow, slowFirst } from "../../../../packages/service/src/execute/timers.ts";

const candidatesOf = (codes) => codes.map((text) => ({ path: "/README.md", example: { code: { text } } }));
const orderOf = (candidates, kept) => slowFirst(candidates, kept).map((candidate) => candidates.indexOf(candidate));

test("examples that set timers go first, and each group keeps its order", (t) => {
  const candidates = candidatesOf(["a();", "setInterval(b, 1);", "resetTimeout(c);", "window.setTimeout (d);"]);
  t.deepEqual(orderOf(candidates, new Memo()), [1, 3, 0, 2]);
});

test("an example that was slow when it last ran goes first", (t) => {
  const candidates = candidatesOf(["quick();", "reused();", "slow();"]);
  const verdicts = [{ duration: 1 }, { duration: 2000, cached: true }, { duration: 2000 }];
  const first = new Memo();
  for (const [index, verdict] of verdicts.entries()) noteIfSlow(candidates[index], verdict, first);
  t.deepEqual(orderOf(candidates, new Memo(first.entries().used)), [2, 0, 1]);
});
