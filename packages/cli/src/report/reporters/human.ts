import type { Report, Reporter, ReporterContext, Result } from "tskeptic/service";
import { causesSection, lacksSection, reminderSection, setupSection } from "../sections/causes.ts";
import { againstSection, baselineSection } from "../sections/baseline.ts";
import { rewrittenSection } from "../sections/changes.ts";
import { nextStepsSection } from "../sections/next-steps.ts";
import { coverageSection } from "../sections/coverage.ts";
import { doubtsSection } from "../sections/doubts.ts";
import { failuresSection, lesserFailuresSection, passedOutputSection } from "../sections/failures.ts";
import { fixableSection, mendedSection } from "../sections/fixes.ts";
import { packagesSection } from "../sections/packages.ts";
import { summarySection } from "../sections/summary.ts";
import { uncheckedSection, warningsSection } from "../sections/warnings.ts";
import { choosePalette } from "../text/palette.ts";
import { oneLine, printable } from "../text/printable.ts";
import { sinkLayout } from "../text/layout.ts";
import { paragraphs } from "../text/wording.ts";
import { guardWorkflowCommands } from "./workflow-guard.ts";
import type { Progress } from "./progress.ts";
import { Screen } from "./screen.ts";

/** With the summary, more lines than this push the sure mistakes off a screen. */
const LINES_THAT_BURY = 20;

/** The reporters that people read. They differ only in how they show progress. */
export function createHumanReporter(context: ReporterContext, progress: Progress): Reporter {
  const sink = context.env.GITHUB_ACTIONS ? guardWorkflowCommands(context.sink) : context.sink;
  let screen = new Screen(sink);
  let showResult: ((result: Result) => void) | undefined;

  return (event) => {
    switch (event.type) {
      case "start":
        showResult = progress(screen, choosePalette(context), event.examples.length);
        break;
      case "output":
        screen.append(event.name, printable(event.text));
        break;
      case "result":
        showResult?.(event.result);
        break;
      case "end":
        screen.clearStatus();
        screen.print([...(screen.hasOutput ? [""] : []), ...finalReport(event.report, context)]);
        screen = new Screen(sink);
        break;
    }
  };
}

function finalReport(report: Report, context: ReporterContext): string[] {
  const { listed, ok } = report;
  // An empty listing that fails the run gets the full report, whose summary says why.
  if (listed && (listed.length > 0 || ok)) return listed.map(({ name }) => oneLine(name));

  const layout = sinkLayout(context);
  const details = paragraphs([
    context.showFragments ? lesserFailuresSection(report, layout, context) : [],
    doubtsSection(report, layout, context),
    warningsSection(report, layout, context),
    context.showUnchecked ? uncheckedSection(report, layout) : [],
    mendedSection(report, layout),
    rewrittenSection(report, layout),
    baselineSection(report, layout),
    againstSection(report, layout),
    coverageSection(report, layout),
    packagesSection(report, layout),
    lacksSection(report, layout),
  ]);
  return paragraphs([
    context.showOutput ? passedOutputSection(report, layout) : [],
    failuresSection(report, layout, context),
    details,
    details.length > LINES_THAT_BURY ? reminderSection(report, layout) : [],
    causesSection(report, layout),
    setupSection(report, layout),
    fixableSection(report, layout, context),
    nextStepsSection(report, layout, context),
    summarySection(report, layout, context),
  ]);
}
