// SARIF 2.1.0, which code scanning and review tools read.
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import { digest, groupBy } from "@tskeptic/core";
import { displayStatusOf, LINT_RULES, resultsShownAs } from "@tskeptic/service";
import type { Fix, Place, ProblemKind, Report, ReporterContext, Result, Warning } from "tskeptic/service";
import manifest from "../../../../../package.json" with { type: "json" };
import { checkoutPath, checkoutRoot } from "../checkout-path.ts";
import { runFailures } from "../run-failures.ts";
import { describeDiagnosis } from "../text/diagnosis-text.ts";
import { printable, printableJson } from "../text/printable.ts";
import { headline, hintOf, messageLines } from "../text/problem-text.ts";

const ROOT = "SRCROOT";

const PROBLEM_RULES: Record<ProblemKind, string> = {
  "compile-error": "An example does not compile",
  "expected-compile-error": "An example that is marked `compile_fail` does not fail as it says",
  thrown: "An example throws",
  "expected-throw": "An example does not throw as it says",
  mismatch: "A stated result differs from the actual one",
  timeout: "An example does not end in time",
  exit: "An example ends the process",
  crash: "An example could not be tested to its end",
  "invalid-example": "An example cannot be tested as it is written",
};
const RULES = [
  ...Object.entries(PROBLEM_RULES),
  ...Object.entries(LINT_RULES).map(([id, { summary }]) => [id, summary] as const),
];

/** A problem or a warning. */
interface Entry {
  ruleId: string;
  level: "error" | "warning" | "note";
  text: string;
  place: Place & { code?: string; fixes?: Fix[] };
}

export function formatSarif(report: Report, context: ReporterContext): string {
  const failures = resultsShownAs(report.examples, "failed", "doubtful", "fragment", "environment");
  const entries = [...failures.flatMap(entriesOf), ...report.warnings.map(entryOfWarning)];
  const results = [...groupBy(entries, (entry) => identityOf(entry, context))].flatMap(([identity, alike]) =>
    alike.map(({ ruleId, level, text, place }, index) => ({
      ruleId,
      ruleIndex: RULES.findIndex(([id]) => id === ruleId),
      level,
      message: message(text),
      locations: [{ physicalLocation: { artifactLocation: artifact(place.file, context), region: region(place) } }],
      partialFingerprints: { "tskeptic/v1": `${identity}:${index + 1}` },
      ...(place.fixes && { fixes: place.fixes.map((fix) => sarifFix(fix, context)) }),
    })),
  );
  const rules = RULES.map(([id, text]) => ({ id, shortDescription: { text } }));
  const notifications = runFailures(report).map((failure) => ({ level: "error", message: message(failure.message) }));
  const run = {
    tool: { driver: { name: manifest.name, version: manifest.version, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(checkoutRoot(context) + sep).href } },
    columnKind: "utf16CodeUnits",
    results,
  };
  return `${printableJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] })}\n`;
}

/** The levels are those of the GitHub reporter. What is only counted elsewhere gets one note. */
function entriesOf(result: Result): Entry[] {
  const status = displayStatusOf(result);
  const level = (status === "failed" && "error") || (status === "doubtful" && "warning") || "note";
  const diagnosis = level === "error" ? undefined : describeDiagnosis(result);
  const shown = result.problems.filter(({ fixes }, index) => level !== "note" || index === 0 || fixes);
  return shown.map((problem) => {
    const lines = [headline(problem), ...messageLines(problem).rest, hintOf(problem), diagnosis];
    return { ruleId: problem.kind, level, text: lines.filter(Boolean).join("\n"), place: problem };
  });
}

function entryOfWarning(warning: Warning): Entry {
  const level = (warning.denied && "error") || (warning.advice && "note") || "warning";
  return { ruleId: warning.rule, level, text: warning.message, place: warning };
}

/** It stays the same when lines move, and when a compiler rewords its message. */
function identityOf({ ruleId, place }: Entry, context: ReporterContext): string {
  const line = context.readDocument(place.file)?.split(/\r\n?|\n/)[place.line - 1] ?? "";
  return digest([ruleId, place.code ?? "", artifact(place.file, context).uri, line.trim()]).slice(0, 32);
}

/** In a message, `{0}` is a placeholder and `[text](target)` a link. */
function message(text: string): { text: string } {
  const plain = printable(text).replace(/[{}]/g, "$&$&");
  return { text: plain.includes("](") ? plain.replace(/[\\[\]]/g, "\\$&") : plain };
}

function sarifFix({ title, edits, safe }: Fix, context: ReporterContext): object {
  const artifactChanges = Array.from(
    groupBy(edits, ({ file }) => file),
    ([file, own]) => ({
      artifactLocation: artifact(file, context),
      // With no end, a region would go to the end of its line. Each replacement is in the text as it was before any.
      replacements: own.map(({ text, ...place }) => ({
        deletedRegion: region({ endLine: place.line, endColumn: place.column, ...place }),
        insertedContent: { text },
      })),
    }),
  );
  return { description: message(title), artifactChanges, properties: { safe } };
}

function region({ line, column, endLine, endColumn }: Place): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function artifact(file: string, context: ReporterContext): { uri: string; uriBaseId: string } {
  const parts = checkoutPath(file, context).split("/");
  return { uri: parts.map(encodeURIComponent).join("/"), uriBaseId: ROOT };
}
