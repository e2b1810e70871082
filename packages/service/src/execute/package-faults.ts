import { isMissingEntryPoint, type Source } from "@tskeptic/core";
import type { Finding, Verdict } from "../model/verdict.ts";
import type { PackageContext } from "./context.ts";

/** Marks each import that fails because a package lacks one of its own entry points. The example is right to name it. */
export function withPackageFaults(verdict: Verdict, { path }: Source, { stages }: PackageContext): Verdict {
  const findings = verdict.findings.map((finding) => {
    const specifier = specifierOf(finding);
    const isAtFault = specifier !== undefined && isMissingEntryPoint(specifier, path, stages.environment.resolver);
    return isAtFault ? { ...finding, packageAtFault: true } : finding;
  });
  return { ...verdict, findings };
}

function specifierOf({ error, runCause }: Finding): string | undefined {
  if (error?.category === "missing-module") return error.text.slice(1, -1);
  return runCause?.kind === "missing-module" ? runCause.specifier : undefined;
}
