import { setImmediate as nextTurn } from "node:timers/promises";
import test from "ava";
import { Limiter } from "../../../../packages/core/src/base/scheduling.ts";

test("a limiter starts work in order, never too much at once, and goes on after a failure", async (t) => {
  const limiter = new Limiter(2);
  const events = [];
  const work = (name) => async () => {
    events.push(`+${name}`);
    await nextTurn();
    events.push(`-${name}`);
    if (name === "a") throw new Error("a failed");
    return name;
  };
  const results = await Promise.allSettled(["a", "b", "c", "d"].map((name) => limiter.run(work(name))));
  t.deepEqual(events, ["+a", "+b", "-a", "+c", "-b", "+d", "-c", "-d"]);
  t.deepEqual(
    results.map(({ value, reason }) => value ?? reason.message),
    ["a failed", "b", "c", "d"],
  );
});
