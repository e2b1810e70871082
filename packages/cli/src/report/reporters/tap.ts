import type { Report, ReporterContext } from "tskeptic/service";
import { testCases, type TestCase } from "../test-cases.ts";
import { oneLine, printable, printableJson } from "../text/printable.ts";
import { plainLayout } from "../text/layout.ts";
import { indent } from "../text/wording.ts";

/** TAP 13, which more consumers accept than 14. */
export function formatTap(report: Report, context: ReporterContext): string {
  const cases = testCases(report, plainLayout(context));
  const points = cases.flatMap((testCase, index) => testPoint(testCase, index + 1, context.showOutput));
  const plan = cases.length === 0 ? "1..0 # SKIP no examples found" : `1..${cases.length}`;
  return ["TAP version 13", plan, ...points, ""].join("\n");
}

function testPoint(testCase: TestCase, number: number, showOutput: boolean): string[] {
  const { name, output, diagnosis, doubt, outcome } = testCase;
  const title = `${number} - ${oneLine(name).replace(/[\\#]/g, "\\$&")}`;
  const printed = output ? [field("output", printable(output))] : [];
  const diagnosed = Object.entries({ diagnosis, doubt }).flatMap(([key, value]) => (value ? field(key, value) : []));
  switch (outcome.status) {
    case "skip":
      return [`ok ${title} # SKIP ${outcome.reason}`, ...diagnostics(diagnosed)];
    case "pass":
      return [`ok ${title}`, ...diagnostics(showOutput ? printed : [])];
    case "fail": {
      const { headline, kind, place, details } = outcome;
      const at = place && [field("file", place.file), field("line", place.line), field("column", place.column)];
      return [
        `not ok ${title}`,
        ...diagnostics([
          field("message", headline),
          field("kind", kind),
          ...diagnosed,
          ...(at ? ["at:", ...indent(at)] : []),
          field("details", details),
          ...printed,
        ]),
      ];
    }
  }
}

/** A JSON scalar is a YAML scalar on one line, so no text can end the block or pose as a test. */
function field(key: string, value: string | number): string {
  return `${key}: ${printableJson(value)}`;
}

function diagnostics(fields: readonly string[]): string[] {
  return fields.length === 0 ? [] : indent(["---", ...fields, "..."]);
}
