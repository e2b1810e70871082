import { resolve } from "node:path";
import { isJavaScript, SOURCE_FILE, type Checked, type Unit } from "@tskeptic/core";
import type { Evidence } from "../judge/evidence.ts";
import { judge, judgeCompilation } from "../judge/judge.ts";
import type { Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { PackageContext } from "./context.ts";
import { withHints } from "./hints.ts";
import { jobFor } from "./job.ts";
import { inTermsOfCheckout } from "./packed-findings.ts";
import { runAndJudge } from "./run-and-judge.ts";

/** Runs a checked example if that is called for, and gives its verdict. */
export async function executeExample(
  candidate: Candidate,
  unit: Unit,
  checked: Checked,
  context: PackageContext,
): Promise<Verdict> {
  const { project, stages } = context;
  const { flags } = project;
  const [documentError] = SOURCE_FILE.test(candidate.path) ? await stages.library.parseErrors(candidate.path) : [];
  const evidence: Evidence = { source: candidate, file: candidate.file, unit, checked, documentError };
  const job = judgeCompilation(evidence).length === 0 ? await jobFor(candidate, unit, checked, context) : undefined;
  if (flags.persist) {
    const { persist } = await import("./persist.ts");
    await persist(resolve(project.cwd, flags.persist), evidence, job, project);
  }

  // Where earlier blocks run first, it is known only afterwards how much of the output is theirs.
  const streams = flags.nocapture && !unit.followsOn;
  const print = (text: string): void => context.onOutput(candidate, text);
  const verdict = job ? await runAndJudge(job, evidence, context, streams ? print : undefined) : judge(evidence);
  if (flags.nocapture && !streams && verdict.output) print(verdict.output);
  const { findings } = inTermsOfCheckout(verdict, context);
  const { language, attributes } = candidate.example;
  const typesUnchecked = isJavaScript(language) && !attributes.compileFail && !stages.environment.options.checkJs;
  return { ...verdict, typesUnchecked, findings: await withHints(findings, candidate, unit, context) };
}
