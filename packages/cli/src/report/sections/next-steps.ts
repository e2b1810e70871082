import { countByStatus, failedResults } from "@tskeptic/service";
import type { Report, ReporterContext } from "tskeptic/service";
import { setupFaults } from "../setup-faults.ts";
import type { TextLayout } from "../text/layout.ts";
import { commandLine } from "../text/rerun-command.ts";
import { wrap } from "../text/width.ts";
import { pluralize } from "../text/wording.ts";
import { isPackageAtFault, MANY_MISTAKES } from "./causes.ts";

const REGRESSION_STEP = "bring the examples up to date, or undo the change that broke them";
const PACKED_STEP = "if they pass without --packed, build the package again, and check what it publishes";
const RENAME_WARNING =
  "A new placeholder may be an export that was renamed or removed. If it is not the reader's own, fix the example.";

/** Says what to do next, and what to type for it. */
export function nextStepsSection(report: Report, { palette, wrapAt }: TextLayout, context: ReporterContext): string[] {
  const { rerun, selection = [], showFragments } = context;
  const command = (flag: string): string => `  ${palette.cyan(commandLine([...rerun, ...selection, flag]))}`;
  const say = (text: string): string[] => wrap(text, wrapAt);
  // To accept a fault of the set-up would turn the run green, with the package's examples untested.
  if (setupFaults(report.examples).length > 0) return say("Next: put the set-up right, and run again.");

  const failed = failedResults(report.examples);
  if (failed.some(isPackageAtFault)) return say("Next: give the package what it lacks, and run again.");

  // Neither a record nor an undone change would keep such an example from failing again.
  const random = failed.filter(({ problems }) => problems.some(({ atRandom }) => atRandom)).length;
  if (random > 0) {
    const which = random === 1 ? "the example that fails" : `the ${random} examples that fail`;
    return say(`Next: mark ${which} at random \`no_run\`, and run again.`);
  }

  const { failed: inFull, doubtful, fragment } = countByStatus(failed);
  const unlisted = failed.filter(({ newPlaceholders }) => newPlaceholders).length;
  const sure = inFull - unlisted;
  const hasRegression = failed.some(({ regression, doubt }) => regression && !doubt);
  const regressionStep = report.packed ? PACKED_STEP : REGRESSION_STEP;
  if (report.against) return hasRegression ? say(`Next: ${regressionStep}.`) : [];
  if (sure === failed.length) {
    if (hasRegression) {
      return [...say(`Next: ${regressionStep}. Or, to accept the break for now:`), command("--update-baseline")];
    }
    if (sure < MANY_MISTAKES) return [];
    return [
      ...say("Next: fix them. Or, to accept them for now and fail only on new ones:"),
      command("--update-baseline"),
    ];
  }

  const steps = [
    sure > 0 && `fix the ${sure === 1 ? "sure mistake" : pluralize(sure, "sure mistake")}`,
    unlisted > 0 && "read each new placeholder",
    doubtful > 0 && "read what is worth a look",
  ].filter(Boolean);
  const all = failed.length === 1 ? "it" : "them";
  const plan = steps.length > 0 ? `${steps.join(", ")}, and accept the rest` : `accept ${all}`;
  const asides = [
    hasRegression && "--accept does not take an example that got worse unedited.",
    unlisted > 0 && RENAME_WARNING,
    fragment > 0 && "A fragment is fine once a reader fills in what it leaves out.",
    "What you accept is still checked against your API.",
    inFull < failed.length && !showFragments && "--show-fragments prints every failure in full.",
    sure > 0 && "--update-baseline accepts the sure mistakes too.",
  ];
  return [
    ...say(`Next: ${plan}:`),
    command("--accept"),
    ...asides.flatMap((aside) => (aside ? say(aside) : [])).map(palette.dim),
  ];
}
