// What is done for an example once it has its verdict, and changes none: its lints, and the fixes for what is wrong.
import { digest } from "@tskeptic/core";
import { renamesIn } from "../fixes/renames/since-commit.ts";
import { javaScriptTypes } from "../lints/javascript-types.ts";
import { lintExample } from "../lints/lints.ts";
import { levelOf } from "../model/lint-rules.ts";
import type { Remedy, Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { CheckBatches } from "./check-batches.ts";
import type { CheckedUnit } from "./check-examples.ts";
import type { PackageContext } from "./context.ts";
import { rejectedByTypes } from "./second-reading.ts";

interface Readings {
  asWritten: CheckedUnit;
  /** Unset if the second reading compiled nothing. */
  completed: CheckedUnit | undefined;
}

export async function review(
  candidate: Candidate,
  verdict: Verdict,
  { asWritten, completed }: Readings,
  batches: CheckBatches,
  context: PackageContext,
): Promise<Verdict> {
  const { stages, settings, parsers, project } = context;
  const checksTypes = verdict.typesUnchecked && !verdict.triage && levelOf("javascript-types", settings) !== "allow";
  const typed = checksTypes ? await rejectedByTypes(candidate, batches, context) : undefined;
  const compiled = completed ?? typed?.completed ?? asWritten;
  const hasRun = !verdict.triage && verdict.duration !== undefined;
  const linted = {
    candidate,
    asWritten,
    hasRun,
    compiled,
    byConvention: (verdict.triage?.assumed ?? []).flatMap(({ kind, name }) => (kind === "convention" && name) || []),
    stages,
    parsers,
    documents: project.documents,
  };
  const advice = [...(await lintExample(linted, settings)), ...(await javaScriptTypes(typed?.findings ?? [], linted))];
  const stale = verdict.typesUnchecked && !verdict.triage ? await withOldNames(candidate, batches, context) : undefined;
  if (advice.length === 0 && !verdict.triage && !stale) return verdict;

  // A generated page is mended at its source, and one about the past is not mended at all.
  if ((await stages.secondReading()).kindOfPage(candidate)) return verdict;
  const reviewed = { ...verdict, remarks: [...verdict.remarks, ...advice] };
  // Whatever else seems wrong may follow from what the package lacks.
  const isBlameless = verdict.findings.some(({ packageAtFault }) => packageAtFault);
  if (context.fixes === "unwanted" || isBlameless) return reviewed;
  return { ...reviewed, remedies: await remediesFor(candidate, reviewed, stale ?? compiled, batches, context) };
}

/** JavaScript passes with a name that has been changed, unless its run reaches that. It gives the code with its types checked. */
async function withOldNames(
  candidate: Candidate,
  batches: CheckBatches,
  { fixes, project, stages }: PackageContext,
): Promise<CheckedUnit | undefined> {
  const { example } = candidate;
  if (fixes !== "made" || (await renamesIn(project, stages, example.code.text)).renames.length === 0) return undefined;
  const completing = (await stages.secondReading()).complete(candidate, example);
  return batches.check(completing.then(({ unit }) => unit));
}

async function remediesFor(
  candidate: Candidate,
  verdict: Verdict,
  compiled: CheckedUnit,
  batches: CheckBatches,
  { stages, parsers, project }: PackageContext,
): Promise<Remedy[]> {
  const secondReading = await stages.secondReading();
  const { findings, remarks, triage } = verdict;
  const history = await renamesIn(project, stages, candidate.example.code.text);
  const facts = digest([JSON.stringify([findings, remarks, triage, history]), compiled.unit.main.text]);
  return stages.remember(["fixes", ...secondReading.keyOf(candidate), facts], async () => {
    // It loads the parser, which a run that the cache answers never needs.
    const { findRemedies } = await import("../fixes/find-remedies.ts");
    const tools = { secondReading, parsers, documents: project.documents, compiler: batches };
    const isPacked = stages.environment.tarballs.size > 0;
    return findRemedies({ candidate, verdict, ...compiled, ...history }, tools, isPacked);
  });
}
