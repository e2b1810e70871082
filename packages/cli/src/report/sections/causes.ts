// What the failures come down to. These sections stand near the report's end, which is what a terminal leaves in sight.
import { groupBy } from "@tskeptic/core";
import { resultsShownAs } from "@tskeptic/service";
import type { Cause, Report, Result } from "tskeptic/service";
import { hasSetupFault, setupFaults } from "../setup-faults.ts";
import { LACKS, withNames } from "../text/diagnosis-text.ts";
import type { TextLayout } from "../text/layout.ts";
import { hanging, wrap } from "../text/width.ts";
import { indent, paragraphs } from "../text/wording.ts";
import { briefProblems } from "./brief-problems.ts";

/** Fewer mistakes than this can be read one by one. */
export const MANY_MISTAKES = 10;
/** How many are named again, if there are many. */
const FIRST_FEW = 5;

const CAUSES: Record<Cause | "package", { label: string; step: string }> = {
  "undefined-name": { label: "unknown name", step: "misspelt, renamed or not exported" },
  "missing-module": { label: "unknown module", step: "correct the path" },
  syntax: { label: "does not parse", step: "fix it, or label it `text` if it is no code" },
  "type-error": { label: "type error", step: "fix it, or mark it `compile_fail` if it is meant" },
  threw: { label: "threw", step: "fix it, or mark it `should_throw` or `no_run`" },
  "wrong-value": { label: "wrong value", step: "fix the code, or else the result (--update)" },
  package: { label: "missing from the package", step: "see each message above, and leave the examples as they are" },
  other: { label: "other", step: "see each message above" },
};

/** Each example counts once, under the first thing that it lacks. */
export function lacksSection({ examples }: Report, layout: TextLayout): string[] {
  // One that got worse is a sure mistake, but may have been recorded on a machine that has more.
  const worse = resultsShownAs(examples, "failed").filter(({ regression }) => regression);
  const lacking = [...resultsShownAs(examples, "environment"), ...worse].filter((result) => !hasSetupFault(result));
  const lacks = lacking.flatMap((result) => result.lacks?.[0] ?? []);
  const rows = Array.from(
    groupBy(lacks, ({ kind }) => kind),
    ([kind, items]) => {
      const named = kind === "dom" || kind === "test-globals" ? [] : items;
      return { count: items.length, text: `${withNames(LACKS[kind].label, named)}: ${LACKS[kind].cure}` };
    },
  );
  return countLines("Examples that need what this machine lacks", rows, layout);
}

export function causesSection({ examples }: Report, layout: TextLayout): string[] {
  const mistakes = resultsShownAs(examples, "failed").filter(({ newPlaceholders }) => !newPlaceholders);
  if (mistakes.length < MANY_MISTAKES) return [];
  const byCause = groupBy(mistakes, (result) =>
    isPackageAtFault(result) ? "package" : (result.problems[0]?.cause ?? "other"),
  );
  const rows = Array.from(byCause, ([cause, { length }]) => ({
    count: length,
    text: `${CAUSES[cause].label}: ${CAUSES[cause].step}`,
  }));
  return countLines("Sure mistakes by cause", rows, layout);
}

export function isPackageAtFault({ problems }: Result): boolean {
  return problems.some(({ packageAtFault }) => packageAtFault);
}

/** Names the failures that were printed in full again, for when later sections have pushed them out of sight. */
export function reminderSection({ examples }: Report, layout: TextLayout): string[] {
  const entries = briefProblems(resultsShownAs(examples, "failed"), layout, false);
  if (entries.length === 0) return [];
  const { bold, red, dim } = layout.palette;
  const named = entries.length < MANY_MISTAKES ? entries : entries.slice(0, FIRST_FEW);
  const rest = entries.length - named.length;
  return [
    bold(red("To fix, shown in full at the top")),
    ...named.flat(),
    ...(rest > 0 ? [dim(`  … and ${rest} more`)] : []),
  ];
}

export function setupSection({ examples }: Report, { palette, wrapAt }: TextLayout): string[] {
  return paragraphs(
    setupFaults(examples).map(({ headline, explanation }) => [
      ...wrap(headline, wrapAt).map((line) => palette.bold(palette.red(line))),
      ...indent(explanation.split("\n").flatMap((line) => wrap(line, wrapAt - "  ".length))),
    ]),
  );
}

function countLines(title: string, rows: { count: number; text: string }[], { palette, wrapAt }: TextLayout): string[] {
  if (rows.length === 0) return [];
  const digits = String(Math.max(...rows.map(({ count }) => count))).length;
  const lines = rows
    .toSorted((a, b) => b.count - a.count)
    .flatMap(({ count, text }) => hanging(`  ${String(count).padStart(digits)} `, digits + 3, [text], wrapAt));
  return [palette.bold(title), ...lines];
}
