// A fault of the set-up fails a package's examples whatever they hold, so it is said once for the package.
import { groupBy, type NonEmpty } from "@tskeptic/core";
import { resultsShownAs } from "@tskeptic/service";
import type { Result } from "tskeptic/service";
import { LACKS, topicOf, type LackTopic } from "./text/diagnosis-text.ts";
import { oneLine, printable } from "./text/printable.ts";
import { pluralize } from "./text/wording.ts";

const TITLES: Partial<Record<LackTopic, (packageName: string) => string>> = {
  source: (packageName) => `The source of ${packageName} cannot be found`,
  build: (packageName) => `The tarball of ${packageName} lacks its entry point`,
  tsconfig: (packageName) => `The tsconfig of ${packageName} cannot be read`,
};

/** Its text is printable. */
export interface SetupFault {
  headline: string;
  /** What went wrong, and the cure. */
  explanation: string;
  first: Result;
}

export function hasSetupFault(result: Result): boolean {
  return faultOf(result) !== undefined;
}

export function setupFaults(results: readonly Result[]): SetupFault[] {
  const faults = resultsShownAs(results, "environment").flatMap((result) => faultOf(result) ?? []);
  return Array.from(groupBy(faults, ({ title }) => title).values(), describe);
}

interface ExampleFault {
  result: Result;
  title: string;
  cure: string;
}

function faultOf(result: Result): ExampleFault | undefined {
  for (const lack of result.lacks ?? []) {
    const topic = topicOf(lack);
    const title = TITLES[topic]?.(oneLine(lack.name ?? result.package));
    if (title) return { result, title, cure: LACKS[topic].cure };
  }
  return undefined;
}

function describe(faults: NonEmpty<ExampleFault>): SetupFault {
  const [{ result, title, cure }] = faults;
  const [problem] = result.problems;
  return {
    headline: `${title}, which fails ${pluralize(faults.length, "example")}.`,
    explanation: printable(problem?.hint ?? `${problem?.message ?? ""}\nTo put it right, ${cure}.`).trim(),
    first: result,
  };
}
