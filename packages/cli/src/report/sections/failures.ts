import { collectFindings, type Finding } from "../findings.ts";
import type { Report } from "../../model/report.ts";
import type { ReporterContext } from "../../model/reporter.ts";
import { oneLine, printable } from "../text/printable.ts";
import { evidence, headline, hintLines } from "../text/problem-text.ts";
import { rerunCommand } from "../text/rerun-command.ts";
import type { View } from "../text/view.ts";
import { count, indent, paragraphs } from "../text/wording.ts";
import { BODY_INDENT, groupByFile, type Entry } from "./by-file.ts";

/** How much is shown from each end of a long output. */
const OUTPUT_LINES = 15;
const OUTPUT_LINE_LENGTH = 1000;

export function failuresSection(report: Report, view: View, context: ReporterContext): string[] {
  const inner = { ...view, columns: view.columns - BODY_INDENT.length, wrapAt: view.wrapAt - BODY_INDENT.length };
  const entries = collectFindings(report.examples).map((finding): Entry => ({
    place: finding.problem,
    level: "error",
    headline: headline(finding.problem),
    body: describe(finding, inner, context),
  }));
  return groupByFile(entries, view);
}

export function passedOutputSection(report: Report, { palette }: View): string[] {
  return paragraphs(
    report.examples
      .filter(({ status, output }) => status === "passed" && output !== "")
      .map(({ name, output }) => [palette.bold(`Output of ${oneLine(name)}`), ...indent(outputLines(output))]),
  );
}

function describe({ problem, examples, closing }: Finding, view: View, context: ReporterContext): string[] {
  const { dim, cyan } = view.palette;
  const [example] = examples;
  const subject = examples.length === 1 ? "in" : `fails ${count(examples.length, "example")}, first`;
  const printed = closing ? outputLines(example.output) : [];
  const output = context.showOutput ? printed : shorten(printed, view);

  return paragraphs([
    [`${dim(subject)} ${oneLine(example.name)}`],
    evidence(problem, view),
    closing?.omitted ? [dim(`… and ${count(closing.omitted, "more compile error")} in this example`)] : [],
    output.length > 0 ? [cyan("output:"), ...indent(output)] : [],
    [...hintLines(problem, view), ...(closing ? [`${cyan("rerun:")} ${rerunCommand(context.rerun, example)}`] : [])],
  ]);
}

function outputLines(output: string): string[] {
  return output === "" ? [] : printable(output).replace(/\n$/, "").split("\n");
}

function shorten(lines: string[], { palette: { dim } }: View): string[] {
  const cut = (line: string): string =>
    line.length > OUTPUT_LINE_LENGTH ? line.slice(0, OUTPUT_LINE_LENGTH) + dim("… (--show-output prints all)") : line;
  const hidden = lines.length - 2 * OUTPUT_LINES;
  if (hidden <= 1) return lines.map(cut);
  const note = dim(`… ${count(hidden, "line")} (--show-output prints all)`);
  return [...lines.slice(0, OUTPUT_LINES).map(cut), note, ...lines.slice(-OUTPUT_LINES).map(cut)];
}
