import { failedResults, resultsShownAs } from "@tskeptic/service";
import type { Place, Report, ReporterContext, Result, Warning } from "tskeptic/service";
import { checkoutPath } from "../checkout-path.ts";
import { problemsToShow, type ShownProblem } from "../shown-problems.ts";
import { runFailures } from "../run-failures.ts";
import { escapeControls, printable } from "../text/printable.ts";
import { detailLines, headline, hintLines } from "../text/problem-text.ts";
import { commandLine, rerunCommand } from "../text/rerun-command.ts";
import { plainLayout } from "../text/layout.ts";
import { pluralize, paragraphs } from "../text/wording.ts";
import { describeDiagnosis } from "../text/diagnosis-text.ts";
import { groupByDoubt } from "../text/doubt-text.ts";
import { doubtLines } from "../sections/doubts.ts";
import { hasSetupFault, setupFaults, type SetupFault } from "../setup-faults.ts";

type Level = "error" | "warning" | "notice";
type Properties = Record<string, string | number | undefined>;

/**
 * Workflow commands that GitHub Actions shows as annotations on the documents' lines. It shows only ten of each level,
 * so sure mistakes are errors, doubtful ones warnings, and the other failures notices.
 */
export function formatGithub(report: Report, context: ReporterContext): string {
  const { examples } = report;
  const doubtful = resultsShownAs(examples, "doubtful");
  const lesser = resultsShownAs(examples, "fragment", "environment").filter((result) => !hasSetupFault(result));
  const inFull = context.showFragments ? failedResults(lesser) : [];
  const shown = [...resultsShownAs(examples, "failed"), ...inFull];
  const counted = lesser.filter((result) => !inFull.includes(result));
  const faults = setupFaults(examples);
  return [
    ...faults.map((fault) => annotateSetupFault(fault, context)),
    ...problemsToShow(shown).map((problem) => annotateProblem("error", problem, context)),
    ...annotateDoubtful(doubtful, context),
    ...counted.map((result) => annotateCounted(result, context)),
    // --accept would take a fault of the set-up too, so it is no advice until that is put right.
    ...(faults.length > 0 ? [] : adviseAccepting(failedResults([...doubtful, ...counted]).length, context)),
    ...report.warnings.map((warning) =>
      command(levelOf(warning), { ...locate(warning, context), title: warning.rule }, printable(warning.message)),
    ),
    ...runFailures(report).map(({ name, message }) => command("error", { title: name }, message)),
  ].join("");
}

function levelOf({ denied, advice }: Warning): Level {
  if (denied) return "error";
  return advice ? "notice" : "warning";
}

function annotateSetupFault({ headline, explanation, first }: SetupFault, context: ReporterContext): string {
  const place = locate({ ...first, column: 1 }, context);
  return command("error", { ...place, title: "Set-up" }, `${headline}\n\n${explanation}`);
}

/** A warning for each one's first problem. Those about the past or in generated pages share one warning. */
function annotateDoubtful(doubtful: readonly Result[], context: ReporterContext): string[] {
  const isMinor = ({ doubt }: Result): boolean => doubt === "history" || doubt === "generated";
  const warnings = groupByDoubt(doubtful.filter((result) => !isMinor(result))).flatMap(({ results }) => {
    const trimmed = results.map((result) => ({ ...result, problems: result.problems.slice(0, 1) }));
    return problemsToShow(trimmed).map((problem) => annotateProblem("warning", problem, context));
  });
  const lines = doubtLines(doubtful.filter(isMinor), plainLayout(context));
  return lines.length > 0 ? [...warnings, command("warning", { title: "Worth a look" }, lines.join("\n"))] : warnings;
}

function annotateCounted(result: Result, context: ReporterContext): string {
  const place = locate({ ...result, column: 1 }, context);
  return command("notice", { ...place, title: result.name }, describeDiagnosis(result) ?? "");
}

/** These examples fail the run, and have no error of their own to say so. */
function adviseAccepting(count: number, { rerun, selection = [] }: ReporterContext): string[] {
  if (count === 0) return [];
  const accept = commandLine([...rerun, ...selection, "--accept"]);
  const message = `${pluralize(count, "example")} failed with no sure mistake. To accept that, run: ${accept}`;
  return [command("error", { title: "Not accepted" }, message)];
}

function annotateProblem(level: Level, { problem, examples }: ShownProblem, context: ReporterContext): string {
  // An annotation is shown beside the code, so it needs no code frame.
  const layout = plainLayout({ readDocument: () => undefined });
  const [first] = examples;
  const title = examples.length === 1 ? first.name : `Fails ${pluralize(examples.length, "example")}`;
  const diagnosis = first.assumed?.length || first.lacks || first.doubt ? describeDiagnosis(first) : undefined;
  const message = paragraphs([
    [headline(problem)],
    detailLines(problem, layout),
    [...hintLines(problem, layout), ...(diagnosis ? [diagnosis] : []), `rerun: ${rerunCommand(context.rerun, first)}`],
  ]);
  return command(level, { ...locate(problem, context), title }, message.join("\n"));
}

function locate({ file, line, column, endLine = line, endColumn }: Place, context: ReporterContext): Properties {
  const path = checkoutPath(file, context);
  // GitHub takes columns only within one line.
  return endLine === line ? { file: path, line, col: column, endColumn } : { file: path, line, endLine };
}

function command(level: Level, properties: Properties, message: string): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${escapeControls(String(value)).replace(/[%\n:,]/g, encodeURIComponent)}`],
  );
  return `::${level} ${pairs.join(",")}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
}
