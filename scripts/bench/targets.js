import { table } from "./markdown.js";

const times = (ratio) => `${ratio.toFixed(2)}×`;

/** Each target's figure is a ratio within one run, or an amount. `of(row, size)` is NaN for what was not measured. */
export const GENERATED_TARGETS = [
  {
    name: "1,000 examples, no cache: at most 6× the floor",
    figure: (of) => of("uncached", 1000) / of("floor", 1000),
    met: (ratio) => ratio <= 6,
  },
  {
    name: "1,000 examples of the realistic project, no cache: at most 6× its floor",
    figure: (of) => of("realistic", 1000) / of("realistic-floor", 1000),
    met: (ratio) => ratio <= 6,
  },
  {
    name: "1,000 examples, no cache: at least 5× as fast as docgen",
    figure: (of) => of("docgen", 1000) / of("uncached", 1000),
    met: (ratio) => ratio >= 5,
  },
  {
    name: "10 examples, no cache: at most 3.5× the floor",
    figure: (of) => of("uncached", 10) / of("floor", 10),
    met: (ratio) => ratio <= 3.5,
  },
  {
    name: "1,000 examples, second run: at most 0.5× the first",
    figure: (of) => of("second", 1000) / of("first", 1000),
    met: (ratio) => ratio <= 0.5,
  },
  {
    name: "1,000 examples, one edit in `--watch`: under 0.1× the first run",
    figure: (of) => of("watch-edit", 1000) / of("watch-first", 1000),
    met: (ratio) => ratio < 0.1,
  },
  {
    name: "10,000 examples: at most 12× the time of 1,000",
    figure: (of) => of("uncached", 10_000) / of("uncached", 1000),
    met: (ratio) => ratio <= 12,
  },
  {
    name: "10,000 examples: under 1.5 GB for all processes",
    figure: (of) => of("memory", 10_000) / 1e9,
    met: (gigabytes) => gigabytes < 1.5,
    format: (gigabytes) => `${gigabytes.toFixed(2)} GB`,
  },
  {
    name: "100 examples that each wait a second: under 10 s",
    figure: (of) => of("timers", 100),
    met: (seconds) => seconds < 10,
    format: (seconds) => `${seconds.toFixed(2)} s`,
  },
  {
    name: "a `continue` chain of 400 blocks: at most 2× the memory of one of 40",
    figure: (of) => of("chain", 400) / of("chain", 40),
    met: (ratio) => ratio <= 2,
  },
  {
    name: "a workspace of 100 small packages: under 600 MB for all processes",
    figure: (of) => of("workspace", 100) / 1e6,
    met: (megabytes) => megabytes < 600,
    format: (megabytes) => `${Math.round(megabytes)} MB`,
  },
];

/** For a real checkout, `of(row)` gives seconds. */
export const CHECKOUT_TARGETS = [
  {
    name: "no cache: at least 5× as fast as its own tool",
    figure: (of) => of("own-tool") / of("cold"),
    met: (ratio) => ratio >= 5,
  },
  {
    name: "no cache: at most 1.1× the time of the other build",
    figure: (of) => of("cold") / of("against"),
    met: (ratio) => ratio <= 1.1,
  },
  {
    name: "second run: at most 0.3× the first",
    figure: (of) => of("second") / of("first"),
    met: (ratio) => ratio <= 0.3,
  },
  {
    name: "second run: at least 25× as fast as its own tool",
    figure: (of) => of("own-tool") / of("second"),
    met: (ratio) => ratio >= 25,
  },
  {
    name: "`diagnose` after an edit: at most a tenth of a cold run on the page",
    figure: (of) => of("diagnose") / of("page"),
    met: (ratio) => ratio <= 0.1,
  },
  ...["keystroke", "completion"].flatMap((row) => [
    {
      name: `a ${row} in the editor: at most a quarter of a cold \`--no-run\` on the document`,
      figure: (of) => of(row) / of("page-checked"),
      met: (ratio) => ratio <= 0.25,
    },
    {
      name: `a ${row} in the editor: about 100 ms, taken as under 120`,
      figure: (of) => of(row) * 1000,
      met: (milliseconds) => milliseconds < 120,
      format: (milliseconds) => `${Math.round(milliseconds)} ms`,
    },
  ]),
  {
    name: "`--changed`, no cache: at most a fifth of a whole run with none",
    figure: (of) => of("changed") / of("cold"),
    met: (ratio) => ratio <= 1 / 5,
  },
  {
    name: "`--changed`, with the cache: at most a fifth of the run that filled it",
    figure: (of) => of("changed-warm") / of("first"),
    met: (ratio) => ratio <= 1 / 5,
  },
  {
    name: "`--against`, with nothing changed: at most twice a plain run",
    figure: (of) => of("guard") / of("cold"),
    met: (ratio) => ratio <= 2,
  },
];

/** A table of the targets that were measured, each with its figure and whether it is met. */
export function formatTargets(targets, figureOf) {
  const rows = targets.flatMap(({ name, figure, met, format = times }) => {
    const value = figure(figureOf);
    return Number.isNaN(value) ? [] : [[name, format(value), met(value) ? "met" : "MISSED"]];
  });
  return rows.length > 0 ? table(["target", "measured", "verdict"], rows) : "";
}
