import type { RandomSeed } from "../../protocol/job.ts";
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { ContextSetup } from "./setup.ts";

/** The skew ends after this many numbers, so that a loop which draws until it likes one does end. */
const SKEWED_DRAWS = 1000;
const SKEWED_RANGE = 1e-6;
const BYTES = 6;
/** Over this many seeds in a row, each draw falls once in each of as many equal bands. It must be a prime. */
const BANDS = 17;

/** Has a realm's `Math.random` give numbers that follow from a seed. */
export function seedRandom({ seed, skew }: RandomSeed, global: typeof globalThis): void {
  const { createHash } = builtin("node:crypto");
  const hash = (text: string): number => createHash("sha1").update(text).digest().readUIntBE(0, BYTES);
  let count = 0;
  intercept(global.Math, ["random"], () => {
    count++;
    const step = 1 + (hash(`step ${count}`) % (BANDS - 1));
    const band = (hash(`start ${count}`) + seed * step) % BANDS;
    const number = (band + hash(`${seed} ${count}`) / 256 ** BYTES) / BANDS;
    if (skew === undefined || count > SKEWED_DRAWS) return number;
    return skew === "low" ? number * SKEWED_RANGE : 1 - (1 - number) * SKEWED_RANGE;
  });
}

export const randomSetup: ContextSetup = {
  apply({ options, realm }) {
    if (options.random) seedRandom(options.random, realm.global);
    return {};
  },
};
