import type { Parsers } from "@tskeptic/core";
import type { Baseline } from "../baseline/baseline.ts";
import { reconcile } from "../baseline/reconcile.ts";
import type { Coverage, Report } from "../model/report.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";

const COVERAGE_LINTS = ["missing-example", "private-example"] as const;

/** A run whose verdicts are all in. */
export interface FinishedRun {
  project: Project;
  results: ResultCollector;
  /** Unset if no file is read or written. */
  baseline: Baseline | undefined;
  parsers: Parsers;
  /** The documents that were read, if they are not all that were selected. */
  seen: ReadonlySet<string> | undefined;
}

/** What is done once every verdict is in: rewriting, the baseline, and coverage. */
export async function conclude(run: FinishedRun): Promise<Pick<Report, "updated" | "baseline" | "coverage">> {
  const { project, results, seen } = run;
  const { update } = project.flags;
  const updated = update ? await updateStaleResults(run) : undefined;
  const baseline = run.baseline && (await reconcile(run.baseline, { judged: results.judged, seen }, project));
  const coverage = await coverageOf(run);
  return { ...(updated && { updated }), ...(baseline && { baseline }), ...(coverage && { coverage }) };
}

async function updateStaleResults({ project, results, parsers }: FinishedRun): Promise<string[]> {
  const { updateDocuments } = await import("../update/update.ts");
  return updateDocuments(results, project, parsers);
}

/** The lints on exports come of the same pass, so it may be made though no figures are asked for. */
async function coverageOf({ project, results, parsers }: FinishedRun): Promise<Coverage | undefined> {
  const { showCoverage } = project.flags;
  const { minCoverage } = project.settingsOf();
  const packages = new Set([...project.selected.keys()].map((path) => project.ownerOf(path)));
  const wantsLints = [...packages].some((pkg) => COVERAGE_LINTS.some((rule) => results.levelOf(rule, pkg) !== "allow"));
  const wantsFigures = showCoverage || minCoverage !== undefined;
  if (!wantsLints && !wantsFigures) return undefined;
  const { measureCoverage } = await import("../coverage/measure-coverage.ts");
  const coverage = await measureCoverage(packages, project, parsers, results);
  return wantsFigures ? coverage : undefined;
}
