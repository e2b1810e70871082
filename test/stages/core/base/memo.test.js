import test from "ava";
import { Memo } from "../../../../packages/core/src/base/cache/memo.ts";

test("a Memo that outlives its run forgets only what has gone unasked between two sweeps", async (t) => {
  const memo = new Memo([], { isSaved: false, isReused: true });
  const worked = [];
  const ask = (name) =>
    memo.answerAcrossRuns(
      () => [name],
      async () => worked.push(name),
    );
  await Promise.all([ask("kept"), ask("dropped")]);
  memo.dropUnused();
  await ask("kept");
  memo.dropUnused();
  await Promise.all([ask("kept"), ask("dropped")]);
  t.deepEqual(worked, ["kept", "dropped", "dropped"]);
});
