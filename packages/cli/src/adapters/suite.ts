import { resolve } from "node:path";
import { doctest, type Options } from "tskeptic";
import { readDocument } from "@tskeptic/core";
import { testCases, type TestCase } from "../report/test-cases.ts";
import { oneLine, printable } from "../report/text/printable.ts";
import { plainLayout } from "../report/text/layout.ts";
import { indent, paragraphs } from "../report/text/wording.ts";

/** A test to declare to a runner. It passes unless it has a `skip` or an `error`. */
export interface SuiteTest {
  title: string;
  /** Why it is skipped. */
  skip?: string;
  error?: Error;
}

/** Tests every example in one run, and gives the verdicts as tests: the examples, then what else fails the run. */
export async function runSuite(options: Options): Promise<SuiteTest[]> {
  const report = await doctest(options);
  const cwd = resolve(options.cwd ?? ".");
  const cases = testCases(report, plainLayout({ readDocument: (file) => readDocument(resolve(cwd, file)).text }));
  // Some runners fail a file that declares no test.
  if (cases.length === 0) return [{ title: "examples found", skip: "no examples found" }];

  const uniqueTitle = createUniqueTitles();
  return cases.map((testCase) => ({
    title: uniqueTitle(testCase.name),
    skip: testCase.outcome.status === "skip" ? testCase.outcome.reason : undefined,
    error: errorOf(testCase, cwd),
  }));
}

/** Makes a function that turns names into titles that differ even with their spaces collapsed, as AVA demands. */
export function createUniqueTitles(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    const base = oneLine(name).trim().replace(/\s+/g, " ");
    let title = base;
    for (let copy = 2; taken.has(title); copy++) title = `${base} (${copy})`;
    taken.add(title);
    return title;
  };
}

function errorOf({ outcome, output, diagnosis, doubt }: TestCase, cwd: string): Error | undefined {
  if (outcome.status !== "fail") return undefined;
  const printed = output ? ["output:", ...indent(printable(output).trimEnd().split("\n"))] : [];
  const error = new Error(paragraphs([[outcome.details], printed]).join("\n"));
  // The adapter's own frames would tell a reader nothing.
  const { place } = outcome;
  const frame = place ? `\n    at ${resolve(cwd, place.file)}:${place.line}:${place.column}` : "";
  error.stack = `Error: ${error.message}${frame}`;
  return Object.assign(error, diagnosis && { diagnosis }, doubt && { doubt });
}
