import { relative, resolve, sep } from "node:path";
import { problemsToShow, type ShownProblem } from "../shown-problems.ts";
import type { Place, Report, Result } from "../../model/report.ts";
import type { ReporterContext } from "../../model/reporter.ts";
import { runFailures } from "../run-failures.ts";
import { escapeControls, printable } from "../text/printable.ts";
import { detailLines, headline, hintLines } from "../text/problem-text.ts";
import { commandLine, rerunCommand } from "../text/rerun-command.ts";
import { plainLayout } from "../text/layout.ts";
import { pluralize, paragraphs } from "../text/wording.ts";
import { failedResults, shownResults } from "../display-status.ts";
import { describeDiagnosis } from "../text/diagnosis-text.ts";

type Properties = Record<string, string | number | undefined>;

/** Workflow commands that GitHub Actions shows as annotations on the documents' lines. */
export function formatGithub(report: Report, context: ReporterContext): string {
  const shown = shownResults(report.examples, context.showFragments);
  const counted = failedResults(report.examples).filter((result) => !shown.includes(result));
  return [
    ...problemsToShow(shown).map((problem) => annotateProblem(problem, context)),
    ...annotateCounted(counted, context),
    ...report.warnings.map((warning) =>
      command(
        warning.denied ? "error" : "warning",
        { ...locate(warning, context), title: warning.rule },
        printable(warning.message),
      ),
    ),
    ...runFailures(report).map(({ name, message }) => command("error", { title: name }, message)),
  ].join("");
}

/** GitHub shows only ten annotations of each level, so these are notices, which leave the errors to the mistakes. */
function annotateCounted(results: readonly Result[], context: ReporterContext): string[] {
  if (results.length === 0) return [];
  const notices = results.map((result) =>
    command(
      "notice",
      { ...locate({ ...result, column: 1 }, context), title: result.name },
      describeDiagnosis(result) ?? "",
    ),
  );
  const accept = commandLine([...context.rerun, ...(context.selection ?? []), "--accept"]);
  const message = `${pluralize(results.length, "example")} failed only as a fragment, or for what this machine lacks. To accept that, run: ${accept}`;
  return [...notices, command("error", { title: "Not accepted" }, message)];
}

function annotateProblem({ problem, examples }: ShownProblem, context: ReporterContext): string {
  // An annotation is shown beside the code, so it needs no code frame.
  const layout = plainLayout({ readDocument: () => undefined });
  const [first] = examples;
  const title = examples.length === 1 ? first.name : `Fails ${pluralize(examples.length, "example")}`;
  const diagnosis = first.assumed?.length || first.lacks ? describeDiagnosis(first) : undefined;
  const message = paragraphs([
    [headline(problem)],
    detailLines(problem, layout),
    [...hintLines(problem, layout), ...(diagnosis ? [diagnosis] : []), `rerun: ${rerunCommand(context.rerun, first)}`],
  ]);
  return command("error", { ...locate(problem, context), title }, message.join("\n"));
}

function locate({ file, line, column, endLine = line, endColumn }: Place, { cwd, env }: ReporterContext): Properties {
  const path = env.GITHUB_WORKSPACE ? relative(env.GITHUB_WORKSPACE, resolve(cwd, file)).replaceAll(sep, "/") : file;
  // GitHub takes columns only within one line.
  return endLine === line ? { file: path, line, col: column, endColumn } : { file: path, line, endLine };
}

function command(level: "error" | "warning" | "notice", properties: Properties, message: string): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${escapeControls(String(value)).replace(/[%\n:,]/g, encodeURIComponent)}`],
  );
  return `::${level} ${pairs.join(",")}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
}
