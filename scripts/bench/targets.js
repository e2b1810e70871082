const times = (ratio) => `${ratio.toFixed(2)}×`;

/** Each target's figure is a ratio within one run, or an amount. `of(row, size)` is NaN for what was not measured. */
const TARGETS = [
  {
    name: "1,000 examples, no cache: at most 6× the floor",
    figure: (of) => of("uncached", 1000) / of("floor", 1000),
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
];

/** A line for each target, with its figure and whether it is met. */
export function formatTargets(figures) {
  const figureOf = (id, size) => figures.get(id, size) ?? NaN;
  const lines = TARGETS.map(({ name, figure, met, format = times }) => {
    const value = figure(figureOf);
    if (Number.isNaN(value)) return `  not measured  ${name}`;
    const verdict = met(value) ? "met" : "MISSED";
    return `  ${verdict.padEnd(12)}  ${name} (${format(value)})`;
  });
  return ["Targets:", ...lines].join("\n");
}
