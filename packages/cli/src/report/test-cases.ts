import { displayStatusOf } from "@tskeptic/service";
import type { Place, Report, Result, Warning } from "tskeptic/service";
import { runFailures } from "./run-failures.ts";
import { hasSetupFault } from "./setup-faults.ts";
import { codeFrame } from "./text/code-frame.ts";
import { oneLine, printable } from "./text/printable.ts";
import { detailLines, headline, hintLines } from "./text/problem-text.ts";
import type { TextLayout } from "./text/layout.ts";
import { formatPlace, paragraphs } from "./text/wording.ts";
import { describeDiagnosis } from "./text/diagnosis-text.ts";
import { EXCLUDE_ADVICE, excludeSetting } from "./text/doubt-text.ts";

type TestOutcome =
  | { status: "pass" }
  | { status: "skip"; reason: string }
  | { status: "fail"; kind: string; headline: string; details: string; place?: Place };

/** An example, or a check on the whole run, in the terms that every test format and test runner shares. */
export interface TestCase extends Partial<
  Pick<Result, "file" | "line" | "output" | "duration" | "diagnosis" | "doubt">
> {
  name: string;
  outcome: TestOutcome;
}

/** The whole report as tests. When the run is not `ok`, at least one of them fails. */
export function testCases(report: Report, layout: TextLayout): TestCase[] {
  return [
    ...(report.listed ?? []).map((example): TestCase => ({ ...example, outcome: skip("only listed") })),
    ...report.examples.map((result) => exampleCase(result, layout)),
    ...runCases(report, layout),
  ];
}

function exampleCase(result: Result, layout: TextLayout): TestCase {
  const { name, file, line, output, duration, diagnosis, doubt } = result;
  return { name, file, line, output, duration, diagnosis, doubt, outcome: outcomeOf(result, layout) };
}

/** A failing test for each reason, other than an example, that the run fails. */
function runCases(report: Report, layout: TextLayout): TestCase[] {
  return [
    ...report.warnings.filter((warning) => warning.denied).map((warning) => deniedCase(warning, layout)),
    ...runFailures(report).map(({ name, message }): TestCase => ({
      name,
      outcome: { status: "fail", kind: "run", headline: message, details: message },
    })),
  ];
}

function skip(reason: string): TestOutcome {
  return { status: "skip", reason };
}

function outcomeOf(result: Result, layout: TextLayout): TestOutcome {
  const status = displayStatusOf(result);
  if (status === "ignored") return skip("ignored");
  if (result.tolerated) return skip(`new, and no sure mistake (${status})`);
  if (status === "known") return skip("known failure");
  if (status === "passed" || status === "rewritten") return { status: "pass" };

  const [first] = result.problems;
  const blocks = result.problems.flatMap((problem) => [
    [`${formatPlace(problem)}: ${headline(problem)}`],
    detailLines(problem, layout),
    hintLines(problem, layout),
  ]);
  return {
    status: "fail",
    kind: first?.kind ?? "failed",
    headline: first ? headline(first) : "The example failed.",
    details: paragraphs([...blocks, diagnosisLines(result)]).join("\n"),
    place: first,
  };
}

function diagnosisLines(result: Result): string[] {
  const diagnosis = describeDiagnosis(result);
  if (!diagnosis) return [];
  const isAcceptable = displayStatusOf(result) !== "failed" && !hasSetupFault(result);
  const [setting] = excludeSetting([result], Infinity);
  return [
    `diagnosis: ${diagnosis}`,
    ...(isAcceptable ? ["To accept it, run doctest --accept."] : []),
    ...(setting ? [`${EXCLUDE_ADVICE} ${setting}`] : []),
  ];
}

function deniedCase(warning: Warning, layout: TextLayout): TestCase {
  const { file, line, rule } = warning;
  const message = printable(warning.message);
  const details = paragraphs([[`${formatPlace(warning)}: ${message} (${oneLine(rule)})`], codeFrame(warning, layout)]);
  return {
    name: `${file} - ${rule} (line ${line})`,
    file,
    line,
    outcome: {
      status: "fail",
      kind: "denied-warning",
      headline: message,
      details: details.join("\n"),
      place: warning,
    },
  };
}
