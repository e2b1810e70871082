import type { Report, Result } from "../../model/report.ts";
import type { Reporter, ReporterContext } from "../../model/reporter.ts";
import { baselineSection, rewrittenSection } from "../sections/changes.ts";
import { causesSection } from "../sections/causes.ts";
import { coverageSection } from "../sections/coverage.ts";
import { failuresSection, passedOutputSection } from "../sections/failures.ts";
import { packagesSection, summarySection } from "../sections/summary.ts";
import { uncheckedSection, warningsSection } from "../sections/warnings.ts";
import { choosePalette } from "../text/palette.ts";
import { oneLine, printable } from "../text/printable.ts";
import { sinkView } from "../text/view.ts";
import { paragraphs } from "../text/wording.ts";
import { guardWorkflowCommands } from "../workflow-guard.ts";
import type { Progress } from "./progress.ts";
import { Screen } from "./screen.ts";

/** The reporters that people read. They differ only in how they show progress. */
export function createHumanReporter(context: ReporterContext, progress: Progress): Reporter {
  const sink = context.env.GITHUB_ACTIONS ? guardWorkflowCommands(context.sink) : context.sink;
  let screen = new Screen(sink);
  let advance: ((result: Result) => void) | undefined;

  return (event) => {
    switch (event.type) {
      case "start":
        advance = progress(screen, choosePalette(context), event.examples.length);
        break;
      case "output":
        screen.append(event.name, printable(event.text));
        break;
      case "result":
        advance?.(event.result);
        break;
      case "end":
        screen.clearStatus();
        screen.print([...(screen.used ? [""] : []), ...ending(event.report, context)]);
        screen = new Screen(sink);
        break;
    }
  };
}

function ending(report: Report, context: ReporterContext): string[] {
  if (report.listed && (report.listed.length > 0 || report.ok)) return report.listed.map(({ name }) => oneLine(name));
  const view = sinkView(context);
  return paragraphs([
    context.showOutput ? passedOutputSection(report, view) : [],
    failuresSection(report, view, context),
    warningsSection(report, view),
    context.showUnchecked ? uncheckedSection(report, view) : [],
    rewrittenSection(report, view),
    baselineSection(report, view),
    coverageSection(report, view),
    packagesSection(report, view),
    causesSection(report, view),
    summarySection(report, view, context),
  ]);
}
