import { execFile } from "node:child_process";
import { promisify } from "node:util";
import test from "ava";

const ENGINE = new URL("../../../../packages/cli/src/command/engine.ts", import.meta.url);
const onNode24 = process.versions.node.startsWith("24.") ? test : test.skip;

/** Keeps enough objects alive for the young generation to grow as far as it may, and prints its size. */
const scriptOf = (setup) => `
  import { setImmediate } from "node:timers/promises";
  import { getHeapSpaceStatistics } from "node:v8";
  import { tuneEngine } from "${ENGINE}";
  ${setup}
  const kept = [];
  while (kept.length < 400) {
    kept.push(Array.from({ length: 10_000 }, (_, index) => ({ index })));
    await setImmediate();
  }
  console.log(getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space").space_size / 2 ** 20);`;

onNode24("the young generation stops growing at two halves of 16 MB", async (t) => {
  const megabytesAfter = async (setup) => {
    const args = ["--max-semi-space-size=64", "--input-type=module", "--eval", scriptOf(setup)];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args);
    t.is(stderr, "");
    return Number(stdout);
  };
  t.true((await megabytesAfter("tuneEngine();")) <= 32);
  t.true((await megabytesAfter("")) > 32);
});
