// Runs examples when the user asks, and never otherwise.
import { groupBy, UsageError } from "@tskeptic/core";
import { displayStatusOf, type DisplayStatus } from "@tskeptic/service";
import type { Result } from "tskeptic/service";
import type { Checks } from "./checks.ts";
import { messageOf, pageOf } from "./findings.ts";
import type { Project } from "./projects.ts";
import { OUTCOME_NOTIFICATION, type Outcome, type RunParams } from "./protocol.ts";
import type { Session } from "./session.ts";

const ENDINGS: Record<DisplayStatus, Pick<Outcome, "status" | "summary">> = {
  passed: { status: "passed", summary: "passed" },
  failed: { status: "failed", summary: "failed" },
  rewritten: { status: "failed", summary: "failed" },
  doubtful: { status: "failed", summary: "failed, though it may be right" },
  fragment: { status: "skipped", summary: "is a fragment, which cannot run as it is" },
  environment: { status: "errored", summary: "needs something that this machine lacks" },
  known: { status: "skipped", summary: "failed, as the baseline knows" },
  ignored: { status: "skipped", summary: "is ignored" },
};

export async function runExamples(
  { examples, id }: RunParams,
  { session, checks, signal }: { session: Session; checks: Checks; signal: AbortSignal },
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const [project, wanted] of groupBy(examples, ({ uri }) => session.projects.of(uri))) {
    if (!project) throw new UsageError(`${wanted[0].uri} is in no project, so its examples cannot be run.`);
    const files = [...new Set(wanted.map(({ uri }) => uri))].flatMap((uri) => session.file(uri) ?? []);
    const pages = files.map(pageOf);
    const paths = wanted.map(({ uri, line }) => project.pathOf(uri) + (line === undefined ? "" : `:${line + 1}`));
    const onResult = (result: Result): void => {
      const outcome = outcomeOf(result, project);
      outcomes.push(outcome);
      if (id !== undefined) session.send(session.connection.sendNotification(OUTCOME_NOTIFICATION, { id, outcome }));
    };

    const { report, examples: spans } = await project.service.run(paths, { signal, onResult });
    for (const result of report.examples) {
      const page = pages.find(({ uri }) => uri === project.uriOf(result.file));
      const ofPage = spans.filter(({ file }) => file === result.file);
      if (page && session.file(page.uri)) checks.lastRuns.keep(result, summaryOf(result), page, ofPage);
    }
    await Promise.all(files.filter(({ document }) => session.file(document.uri)).map((file) => checks.republish(file)));
  }
  return outcomes;
}

function outcomeOf(result: Result, project: Project): Outcome {
  const { file, line, duration, output } = result;
  const problems = result.problems.map((problem) => ({
    message: messageOf(problem, result),
    location: project.locationOf(problem),
    stated: problem.stated,
    actual: problem.actual,
  }));
  const { status } = ENDINGS[displayStatusOf(result)];
  return { uri: project.uriOf(file), line: line - 1, status, summary: summaryOf(result), duration, output, problems };
}

function summaryOf(result: Result): string {
  return result.checkedOnly ? "compiles, and is not meant to run" : ENDINGS[displayStatusOf(result)].summary;
}

/** Such as `1 failed, 2 passed.`. */
export function describeOutcomes(outcomes: readonly Outcome[]): string {
  const [only] = outcomes;
  if (!only) return "There is no example to run there.";
  if (outcomes.length === 1) return `The example ${only.summary}.`;
  const counts = Array.from(groupBy(outcomes, ({ status }) => status)).sort(([a], [b]) => a.localeCompare(b));
  return `${counts.map(([status, { length }]) => `${length} ${status}`).join(", ")}.`;
}
