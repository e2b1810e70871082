// Turns a report into diagnostics.
import { describeDoubt, displayStatusOf, type DisplayStatus } from "@tskeptic/service";
import type { Fix, Place, Problem, Report, Result, Warning } from "tskeptic/service";
import { DiagnosticSeverity, DiagnosticTag, type Diagnostic, type Range } from "vscode-languageserver";
import type { Project } from "./projects.ts";
import type { OpenFile } from "./session.ts";

const SOURCE = "tskeptic";

/** Any other status shows nothing: a fragment is no mistake, and what the baseline knows has been accepted. */
const SEVERITIES: Partial<Record<DisplayStatus, DiagnosticSeverity>> = {
  failed: DiagnosticSeverity.Error,
  doubtful: DiagnosticSeverity.Warning,
  environment: DiagnosticSeverity.Hint,
};

export interface Finding {
  diagnostic: Diagnostic;
  fixes: Fix[];
}

/** The document that diagnostics are made for, with the text that the report is about. */
export interface Page {
  uri: string;
  project: Project;
  lines: readonly string[];
}

export function pageOf({ document, project }: OpenFile): Page {
  return { uri: document.uri, project, lines: document.getText().split(/\r\n?|\n/) };
}

export function findingsIn({ examples, warnings }: Report, page: Page): Finding[] {
  const ofProblems = examples.flatMap((result) => result.problems.flatMap((item) => findingOf(item, result, page)));
  const own = warnings.filter(({ file }) => page.project.uriOf(file) === page.uri);
  return [...ofProblems, ...own.map((warning) => findingOfWarning(warning, page))];
}

/** A mistake in set-up code is a problem of each example that has it. */
export function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ diagnostic: { range, message } }: Finding): string => JSON.stringify([range, message]);
  return [...new Map(findings.toReversed().map((item) => [keyOf(item), item])).values()].reverse();
}

/** A problem in another file, or before `firstLine`, is shown on its example's first line. */
export function findingOf(problem: Problem, result: Result, page: Page, firstLine: number = 1): Finding[] {
  const severity = SEVERITIES[displayStatusOf(result)];
  if (!severity) return [];
  const location = page.project.locationOf(problem);
  const isHere = location.uri === page.uri && problem.line >= firstLine;
  const range = visibleRange(isHere ? problem : { file: result.file, line: result.line, column: 1 }, page);
  const diagnostic = {
    range,
    severity,
    source: SOURCE,
    code: problem.code ?? problem.kind,
    message: messageOf(problem, result),
    ...(!isHere && { relatedInformation: [{ location, message: "The problem is here." }] }),
  };
  return [{ diagnostic, fixes: problem.fixes ?? [] }];
}

export function messageOf({ message, hint }: Problem, { doubt, regression }: Result): string {
  const lines = [message, hint, doubt && `This is ${describeDoubt(doubt)}.`];
  return [...lines, regression && `It has got worse since ${regression.since}.`].filter(Boolean).join("\n");
}

/** A document that could not be checked must not look as if it had no mistake. */
export function notChecked(reason: string, { lines }: Page): Diagnostic {
  const range = { start: { line: 0, character: 0 }, end: { line: 0, character: lines[0]?.length ?? 0 } };
  const message = `The examples in this file have not been checked. ${reason}`;
  return { range, severity: DiagnosticSeverity.Warning, source: SOURCE, code: "not-checked", message };
}

function findingOfWarning(warning: Warning, page: Page): Finding {
  const { rule, message, denied, advice, fixes = [] } = warning;
  const allowed = advice ? DiagnosticSeverity.Hint : DiagnosticSeverity.Warning;
  const diagnostic = {
    range: visibleRange(warning, page),
    severity: denied ? DiagnosticSeverity.Error : allowed,
    source: SOURCE,
    code: rule,
    message,
    ...(rule === "deprecated" && { tags: [DiagnosticTag.Deprecated] }),
  };
  return { diagnostic, fixes };
}

/** A place with no end is marked to the end of its line. */
function visibleRange(place: Place, { project, lines }: Page): Range {
  const { start, end } = project.locationOf(place).range;
  if (place.endLine !== undefined) return { start, end };
  return { start, end: { line: start.line, character: Math.max(start.character, lines[start.line]?.length ?? 0) } };
}
