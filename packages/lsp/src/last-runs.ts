// Keeps what each example's last run found, and moves that along with the example, until the example is edited.
import { groupBy } from "@tskeptic/core";
import type { Fix, ProblemKind, Result } from "tskeptic/service";
import { findingOf, type Finding, type Page } from "./findings.ts";

/** Checking finds these anew after each edit. */
const FOUND_BY_CHECKING: readonly ProblemKind[] = ["compile-error", "expected-compile-error", "invalid-example"];

/** Lines start at 1. */
interface Span {
  line: number;
  lastLine: number;
}

export interface LastRun extends Span {
  summary: string;
  findings: Finding[];
}

interface Kept extends LastRun {
  file: string;
  /** Its lines, which go on to any stated output that a problem is in. */
  text: string;
  /** How many examples above it had the same text. */
  twins: number;
}

export class LastRuns {
  /** By URI. */
  readonly #kept = new Map<string, Kept[]>();

  /** `page` and `examples` are as they were when the run was asked for. */
  keep(result: Result, summary: string, page: Page, examples: readonly Span[]): void {
    const example = examples.find(({ line }) => line === result.line);
    if (!example) return;
    const problems = result.problems.filter(({ kind }) => !FOUND_BY_CHECKING.includes(kind));
    const findings = problems.flatMap((problem) => findingOf(problem, result, page, result.line));
    const { line } = example;
    const lastLine = Math.max(example.lastLine, ...findings.map(({ diagnostic }) => diagnostic.range.end.line + 1));
    const text = textOf({ line, lastLine }, page.lines);
    const twins = startsOf(text, lastLine - line, page.lines, examples).indexOf(line);
    const run = { file: result.file, line, lastLine, text, twins, summary, findings };
    this.#kept.set(page.uri, [...(this.#kept.get(page.uri) ?? []), run]);
  }

  /** Those that hold for a document as it is now, at their new places. The others are forgotten. */
  of({ uri, lines }: Page, examples: readonly Span[]): LastRun[] {
    const placed = (this.#kept.get(uri) ?? []).flatMap((run) => {
      const line = startsOf(run.text, run.lastLine - run.line, lines, examples)[run.twins];
      return line === undefined ? [] : [moved(run, line - run.line)];
    });
    const latest = [...groupBy(placed.reverse(), ({ line }) => line).values()].map(([run]) => run);
    this.#kept.set(uri, latest);
    return latest;
  }

  forget(uri: string): void {
    this.#kept.delete(uri);
  }
}

function textOf({ line, lastLine }: Span, lines: readonly string[]): string {
  return lines.slice(line - 1, lastLine).join("\n");
}

/** The first line of each example that begins with a text, which has `breaks` line ends. */
function startsOf(text: string, breaks: number, lines: readonly string[], examples: readonly Span[]): number[] {
  const fitting = examples.filter(({ line, lastLine }) => lastLine <= line + breaks);
  return fitting.map(({ line }) => line).filter((line) => textOf({ line, lastLine: line + breaks }, lines) === text);
}

function moved(run: Kept, by: number): Kept {
  const moveFix = (fix: Fix): Fix => ({
    ...fix,
    edits: fix.edits.map((edit) =>
      edit.file === run.file ? { ...edit, line: edit.line + by, endLine: (edit.endLine ?? edit.line) + by } : edit,
    ),
  });
  const findings = run.findings.map(({ diagnostic, fixes }) => {
    const { start, end } = diagnostic.range;
    const range = { start: { ...start, line: start.line + by }, end: { ...end, line: end.line + by } };
    return { diagnostic: { ...diagnostic, range }, fixes: fixes.map(moveFix) };
  });
  return { ...run, line: run.line + by, lastLine: run.lastLine + by, findings };
}
