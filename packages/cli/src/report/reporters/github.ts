import { relative, resolve, sep } from "node:path";
import { problemsToShow, type ShownProblem } from "../shown-problems.ts";
import type { Place, Report } from "../../model/report.ts";
import type { ReporterContext } from "../../model/reporter.ts";
import { runFailures } from "../run-failures.ts";
import { escapeControls, printable } from "../text/printable.ts";
import { detailLines, headline, hintLines } from "../text/problem-text.ts";
import { rerunCommand } from "../text/rerun-command.ts";
import { plainLayout } from "../text/layout.ts";
import { pluralize, paragraphs } from "../text/wording.ts";

type Properties = Record<string, string | number | undefined>;

/** Workflow commands that GitHub Actions shows as annotations on the documents' lines. */
export function formatGithub(report: Report, context: ReporterContext): string {
  return [
    ...problemsToShow(report.examples).map((shown) => annotateProblem(shown, context)),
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

function annotateProblem({ problem, examples }: ShownProblem, context: ReporterContext): string {
  // An annotation is shown beside the code, so it needs no code frame.
  const layout = plainLayout({ readDocument: () => undefined });
  const [first] = examples;
  const title = examples.length === 1 ? first.name : `Fails ${pluralize(examples.length, "example")}`;
  const message = paragraphs([
    [headline(problem)],
    detailLines(problem, layout),
    [...hintLines(problem, layout), `rerun: ${rerunCommand(context.rerun, first)}`],
  ]);
  return command("error", { ...locate(problem, context), title }, message.join("\n"));
}

function locate({ file, line, column, endLine = line, endColumn }: Place, { cwd, env }: ReporterContext): Properties {
  const path = env.GITHUB_WORKSPACE ? relative(env.GITHUB_WORKSPACE, resolve(cwd, file)).replaceAll(sep, "/") : file;
  // GitHub takes columns only within one line.
  return endLine === line ? { file: path, line, col: column, endColumn } : { file: path, line, endLine };
}

function command(level: "error" | "warning", properties: Properties, message: string): string {
  const pairs = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${escapeControls(String(value)).replace(/[%\n:,]/g, encodeURIComponent)}`],
  );
  return `::${level} ${pairs.join(",")}::${message.replace(/[%\n]/g, encodeURIComponent)}\n`;
}
