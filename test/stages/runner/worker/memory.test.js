import { setTimeout as sleep } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import test from "ava";
import { WorkerMemory } from "../../../../packages/runner/src/worker/isolation/memory.ts";

test("once the heap has grown, a dead context is freed, and later ones do not get the collector", async (t) => {
  const memory = new WorkerMemory();
  const grown = new Array(8_000_000).fill(0);
  const context = new WeakRef(runInNewContext("globalThis"));
  // A WeakRef keeps its target until the end of the turn.
  await sleep(0);
  t.true(memory.reclaim());
  t.is(context.deref(), undefined);
  t.is(runInNewContext("typeof gc"), "undefined");
  t.is(grown.at(-1), 0);
});
