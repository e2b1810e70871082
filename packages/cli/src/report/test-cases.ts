import type { Place, Report, Result, Warning } from "../model/report.ts";
import { runFaults } from "./run-faults.ts";
import { standingOf } from "./standing.ts";
import { codeFrame } from "./text/code-frame.ts";
import { oneLine, printable } from "./text/printable.ts";
import { evidence, headline, hintLines } from "./text/problem-text.ts";
import type { View } from "./text/view.ts";
import { formatPlace, paragraphs } from "./text/wording.ts";

export type Verdict =
  | { outcome: "pass" }
  | { outcome: "skip"; reason: string }
  | { outcome: "fail"; kind: string; headline: string; details: string; place?: Place };

/** An example, or a check on the whole run, in the terms that every test format and test runner shares. */
export type TestCase = Pick<Result, "name"> &
  Partial<Pick<Result, "file" | "line" | "output" | "duration">> & { verdict: Verdict };

/** The whole report as tests. When the run is not `ok`, at least one of them fails. */
export function testCases(report: Report, view: View): TestCase[] {
  return [
    ...(report.listed ?? []).map((example): TestCase => ({ ...example, verdict: skip("only listed") })),
    ...report.examples.map((result) => exampleCase(result, view)),
    ...runCases(report, view),
  ];
}

export function exampleCase(result: Result, view: View): TestCase {
  const { name, file, line, output, duration } = result;
  return { name, file, line, output, duration, verdict: verdictOn(result, view) };
}

/** A failing test for each reason, other than an example, that the run fails. */
export function runCases(report: Report, view: View): TestCase[] {
  return [
    ...report.warnings.filter((warning) => warning.denied).map((warning) => deniedCase(warning, view)),
    ...runFaults(report).map(({ name, message }): TestCase => ({
      name,
      verdict: { outcome: "fail", kind: "run", headline: message, details: message },
    })),
  ];
}

function skip(reason: string): Verdict {
  return { outcome: "skip", reason };
}

function verdictOn(result: Result, view: View): Verdict {
  const standing = standingOf(result);
  if (standing === "ignored") return skip("ignored");
  if (standing === "known") return skip("known failure");
  if (standing !== "failed") return { outcome: "pass" };

  const [first] = result.problems;
  const blocks = result.problems.flatMap((problem) => [
    [`${formatPlace(problem)}: ${headline(problem)}`],
    evidence(problem, view),
    hintLines(problem, view),
  ]);
  return {
    outcome: "fail",
    kind: first?.kind ?? "failed",
    headline: first ? headline(first) : "The example failed.",
    details: paragraphs(blocks).join("\n"),
    place: first,
  };
}

function deniedCase(warning: Warning, view: View): TestCase {
  const { file, line, rule } = warning;
  const message = printable(warning.message);
  const details = paragraphs([[`${formatPlace(warning)}: ${message} (${oneLine(rule)})`], codeFrame(warning, view)]);
  return {
    name: `${file} - ${rule} (line ${line})`,
    file,
    line,
    verdict: {
      outcome: "fail",
      kind: "denied-warning",
      headline: message,
      details: details.join("\n"),
      place: warning,
    },
  };
}
