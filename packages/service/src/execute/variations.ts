import type { Job } from "tskeptic/runner";

/**
 * The clock and the random numbers of each further run. Between them they differ in every field of a date, and have a
 * weekend, a leap day, and times long past and far ahead. The skews make even a rare outcome of a draw appear.
 */
const VARIATIONS = [
  { time: "1999-03-13T03:14:15.926Z", skew: "low" },
  { time: "2087-08-27T21:47:52.083Z", skew: "high" },
  { time: "2016-02-29T11:59:31.507Z", speed: 2 },
  { time: "2041-12-01T16:30:08.250Z" },
  { time: "1985-06-18T08:02:44.719Z" },
  { time: "2009-10-23T23:21:26.364Z" },
] as const satisfies readonly Variation[];

/** The further runs that differ in no special way. Only a result that is seen to vary in part gets to them. */
const PLAIN_VARIATIONS = Array.from({ length: 14 }, (_, index) => ({
  // Each field of the date moves by a step that has no factor in common with its range.
  time: new Date(
    Date.UTC(2001 + index, 5 * index, 1 + 3 * index, 7 * index, 13 * index, 17 * index, 71 * index),
  ).toISOString(),
}));

interface Variation {
  time: string;
  /** Makes a time that the example measures vary too. */
  speed?: number;
  skew?: "low" | "high";
}

/** A clock that the user has set moves only by this much for each run, as it might with the machine's load. */
const JITTER_MS = 7;

/** The same job under other seeds and times. */
export function variationsOf(job: Job): Job[] {
  return [...VARIATIONS, ...PLAIN_VARIATIONS].map(({ time, speed, skew }: Variation, index) => {
    const seed = index + 1;
    const start = job.clock ? job.clock.start + seed * JITTER_MS : Date.parse(time);
    return { ...job, clock: { start, speed }, random: { seed, skew } };
  });
}

/** The same job under other seeds alone. */
export function reseeded(job: Job): Job[] {
  return VARIATIONS.map(({ skew }: Variation, index) => ({ ...job, random: { seed: index + 1, skew } }));
}
