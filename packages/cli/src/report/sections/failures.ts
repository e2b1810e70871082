import { describeDoubt, resultsShownAs } from "@tskeptic/service";
import type { Report, ReporterContext, Result } from "tskeptic/service";
import { problemsToShow, type ShownProblem } from "../shown-problems.ts";
import { oneLine, printable } from "../text/printable.ts";
import { detailLines, headline, hintLines } from "../text/problem-text.ts";
import { rerunCommand } from "../text/rerun-command.ts";
import type { TextLayout } from "../text/layout.ts";
import { pluralize, indent, paragraphs } from "../text/wording.ts";
import { BODY_INDENT, groupByFile, type FileMessage } from "./by-file.ts";
import { describeAssumed, describeDiagnosis } from "../text/diagnosis-text.ts";
import { wrap } from "../text/width.ts";

/** How many lines are shown from each end of a long output. */
const OUTPUT_LINES = 15;
const OUTPUT_LINE_LENGTH = 1000;

/** The sure mistakes, and the fragments that have a new placeholder. */
export function failuresSection({ examples }: Report, layout: TextLayout, context: ReporterContext): string[] {
  return inFull(resultsShownAs(examples, "failed"), "error", layout, context);
}

/** The rest of the failures, for `--show-fragments`. */
export function lesserFailuresSection({ examples }: Report, layout: TextLayout, context: ReporterContext): string[] {
  return paragraphs([
    inFull(resultsShownAs(examples, "doubtful"), "warning", layout, context),
    inFull(resultsShownAs(examples, "fragment", "environment"), "warning", layout, context),
  ]);
}

function inFull(
  results: readonly Result[],
  level: FileMessage["level"],
  layout: TextLayout,
  context: ReporterContext,
): string[] {
  const bodyLayout = {
    ...layout,
    columns: layout.columns - BODY_INDENT.length,
    wrapAt: layout.wrapAt - BODY_INDENT.length,
  };
  const messages = problemsToShow(results).map((item) => ({
    place: item.problem,
    level,
    headline: headline(item.problem),
    body: describe(item, bodyLayout, context),
  }));
  return groupByFile(messages, layout);
}

export function passedOutputSection(report: Report, { palette }: TextLayout): string[] {
  return paragraphs(
    report.examples
      .filter(({ status, output }) => status === "passed" && output !== "")
      .map(({ name, output }) => [palette.bold(`Output of ${oneLine(name)}`), ...indent(outputLines(output))]),
  );
}

function describe({ problem, examples, footer }: ShownProblem, layout: TextLayout, context: ReporterContext): string[] {
  const { dim, cyan } = layout.palette;
  const [example] = examples;
  const subject = examples.length === 1 ? "in" : `fails ${pluralize(examples.length, "example")}, first`;
  const opening = [[`${dim(subject)} ${oneLine(example.name)}`], detailLines(problem, layout)];
  const hint = hintLines(problem, layout);
  if (!footer) return paragraphs([...opening, hint]);

  const omitted = footer.omittedCompileErrors;
  const printed = outputLines(example.output);
  const output = context.showOutput ? printed : shorten(printed, layout);
  return paragraphs([
    ...opening,
    omitted > 0 ? [dim(`… and ${pluralize(omitted, "more compile error")} in this example`)] : [],
    output.length > 0 ? [cyan("output:"), ...indent(output)] : [],
    [...hint, ...diagnosisLines(example, layout), `${cyan("rerun:")} ${rerunCommand(context.rerun, example)}`],
  ]);
}

/** A plain mistake needs no label: it is what the report shows by default. */
function diagnosisLines(result: Result, { palette, wrapAt }: TextLayout): string[] {
  const { diagnosis = "mistake", doubt, assumed = [] } = result;
  const texts =
    diagnosis === "mistake"
      ? [assumed.length > 0 && `assumed: ${describeAssumed(assumed)}`, doubt && describeDoubt(doubt)]
      : [describeDiagnosis(result)];
  return texts
    .flatMap((text) => (text ? wrap(text, wrapAt) : []))
    .map((line) => line.replace(/^(?:assumed|in doubt|fragment|environment):/, palette.cyan));
}

function outputLines(output: string): string[] {
  return output === "" ? [] : printable(output).replace(/\n$/, "").split("\n");
}

function shorten(lines: string[], { palette: { dim } }: TextLayout): string[] {
  const cut = (line: string): string =>
    line.length > OUTPUT_LINE_LENGTH ? line.slice(0, OUTPUT_LINE_LENGTH) + dim("… (--show-output prints all)") : line;
  const hidden = lines.length - 2 * OUTPUT_LINES;
  if (hidden <= 1) return lines.map(cut);
  const note = dim(`… ${pluralize(hidden, "line")} (--show-output prints all)`);
  return [...lines.slice(0, OUTPUT_LINES).map(cut), note, ...lines.slice(-OUTPUT_LINES).map(cut)];
}
