import test from "ava";
import { CheckBatches } from "../../../../packages/service/src/execute/check-batches.ts";

test("a full batch is checked while the next is still being assembled", async (t) => {
  const sizes = new Map();
  const stages = {
    async check(unit, together) {
      sizes.set(together, (sizes.get(together) ?? 0) + 1);
      await together;
      return `checked ${unit}`;
    },
  };
  const batches = new CheckBatches(stages, Promise.resolve());
  const add = (count) => Array.from({ length: count }, (_, index) => batches.check(Promise.resolve(`unit ${index}`)));
  const first = add(32);
  let finishAssembly;
  const slow = batches.check(new Promise((resolve) => (finishAssembly = resolve)));
  const rest = add(1300);

  t.deepEqual((await Promise.all(first)).at(-1), { unit: "unit 31", checked: "checked unit 31" });
  finishAssembly("slow");
  await Promise.all([slow, ...rest]);
  t.deepEqual([...sizes.values()], [32, 128, 512, 512, 149]);
});
