import { problemsToShow, type ShownProblem } from "../shown-problems.ts";
import type { Report } from "../../model/report.ts";
import type { ReporterContext } from "../../model/reporter.ts";
import { oneLine, printable } from "../text/printable.ts";
import { detailLines, headline, hintLines } from "../text/problem-text.ts";
import { rerunCommand } from "../text/rerun-command.ts";
import type { TextLayout } from "../text/layout.ts";
import { pluralize, indent, paragraphs } from "../text/wording.ts";
import { BODY_INDENT, groupByFile, type FileMessage } from "./by-file.ts";

/** How many lines are shown from each end of a long output. */
const OUTPUT_LINES = 15;
const OUTPUT_LINE_LENGTH = 1000;

export function failuresSection(report: Report, layout: TextLayout, context: ReporterContext): string[] {
  const bodyLayout = {
    ...layout,
    columns: layout.columns - BODY_INDENT.length,
    wrapAt: layout.wrapAt - BODY_INDENT.length,
  };
  const messages = problemsToShow(report.examples).map((shown): FileMessage => ({
    place: shown.problem,
    level: "error",
    headline: headline(shown.problem),
    body: describe(shown, bodyLayout, context),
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
    [...hint, `${cyan("rerun:")} ${rerunCommand(context.rerun, example)}`],
  ]);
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
