import { fenceOf } from "../fence.ts";
import type { FixKind } from "../fix-kind.ts";

/** For an example that compiles, and that needs more to run than this machine has, or never ends. */
export const noRun: FixKind = (subject) => {
  const { findings, triage } = subject.verdict;
  const ending = findings.find(({ kind }) => kind === "timeout" || kind === "exit" || kind === "thrown");
  const isNoMistake = triage?.diagnosis === "environment" || ending?.kind !== "thrown";
  const fence = ending && isNoMistake && triage?.ranAsWritten ? fenceOf(subject) : undefined;
  if (!ending || !fence) return [];
  const documentEdits = [fence.addAttribute("no_run")];
  return [{ title: "Mark the block `no_run`", at: ending.at, certainty: "choice", documentEdits }];
};
