import { assertRun, time } from "./command.js";
import { conditions, table } from "./markdown.js";
import { doctestCommand } from "./tools.js";

/** Times an existing project with no cache, and reports its best run by stage. Its examples need not pass. */
export async function timeStages(directory, args, runs) {
  let best;
  for (let round = 1; round <= runs; round++) {
    console.error(`${directory}, run ${round}`);
    const run = await time(doctestCommand("--no-cache", "--reporter", "json", ...args), directory);
    const hasReport = run.code <= 1 && run.stdout.startsWith("{");
    assertRun(hasReport, `doctest gave no report, and exited with ${run.code}`, run);
    if (!best || run.seconds < best.seconds) best = run;
  }

  const { examples, summary, timings } = JSON.parse(best.stdout);
  const stages = Object.entries(timings).map(([stage, milliseconds]) => [stage, (milliseconds / 1000).toFixed(2)]);
  return [
    conditions(runs),
    `${examples.length} examples: ${summary.passed} passed, ${summary.failed + summary.known} failed, ${summary.ignored} ignored. Stages overlap.`,
    table(["stage", "seconds"], [...stages, ["the whole command", best.seconds.toFixed(2)]]),
  ].join("\n\n");
}
