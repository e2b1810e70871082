// Words the failures that come from a scratch install in terms of the checkout.
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import {
  dependencyNames,
  isWithin,
  splitSpecifier,
  statOf,
  type Lack,
  type Source,
  type Tarball,
} from "@tskeptic/core";
import { compileErrors } from "../judge/compilation.ts";
import { emptyVerdict, type Finding, type Verdict } from "../model/verdict.ts";
import type { CheckedUnit } from "./check-examples.ts";
import type { PackageContext } from "./context.ts";

const NOT_FOUND_CODES = new Set(["ENOENT", "MODULE_NOT_FOUND", "ERR_MODULE_NOT_FOUND"]);

/** Says why a tarball lacks what was looked for, and drops the scratch folder's name, which differs in each run. */
export function inTermsOfCheckout(verdict: Verdict, { stages }: PackageContext): Verdict {
  const tarballs = [...stages.environment.tarballs.values()];
  const findings = verdict.findings.map((finding) => reworded(finding, tarballs));
  const triage = verdict.triage && {
    ...verdict.triage,
    lacks: verdict.triage.lacks.map((lack) => asPacked(lack, tarballs)),
  };
  return { ...verdict, findings, ...(triage && { triage }) };
}

/** The verdict on an example that reaches declarations which a tarball lacks. Its types would be `any`, and prove nothing. */
export function judgeMissingDeclarations(
  source: Source,
  { unit, checked }: CheckedUnit,
  context: PackageContext,
): Verdict {
  const { missingDeclarations = [] } = checked;
  const tarballs = [...context.stages.environment.tarballs.values()];
  const findings = missingDeclarations.map(({ file, start, end, code, message, note }): Finding => {
    const original = tarballs.map((tarball) => tarball.checkoutPath(file)).find(Boolean) ?? file;
    const at = { file: original, start, end };
    return { kind: "compile-error", cause: "missing-module", code: `TS${code}`, message, hint: note, at };
  });
  // An export that is lost with them is what a reader would see, so it comes before its cause.
  const own = compileErrors(source, unit, checked).filter(({ error }) => error.category === "missing-export");
  return inTermsOfCheckout(
    emptyVerdict([...own, ...findings].map((item) => ({ ...item, packageAtFault: true }))),
    context,
  );
}

function asPacked(lack: Lack, tarballs: readonly Tarball[]): Lack {
  return lack.isSource && tarballs.some(({ pkg }) => pkg.name === lack.name) ? { ...lack, isPacked: true } : lack;
}

function reworded(finding: Finding, tarballs: readonly Tarball[]): Finding {
  let { message } = finding;
  for (const { consumer } of tarballs) {
    message = message.replaceAll(`${pathToFileURL(consumer).href}/`, "").replaceAll(consumer + sep, "");
  }
  const { thrown } = finding;
  const hint = finding.hint ?? tarballs.map((tarball) => thrown && hintFor(thrown, tarball)).find(Boolean);
  const packageAtFault = thrown && tarballs.some((tarball) => isFaultOf(tarball, thrown));
  return { ...finding, message, ...(hint && { hint }), ...(packageAtFault && { packageAtFault }) };
}

/** Whether what was not found is something that the tarball's own code imports, or that the checkout has. */
function isFaultOf(tarball: Tarball, { code = "", request, path }: NonNullable<Finding["thrown"]>): boolean {
  if (!NOT_FOUND_CODES.has(code)) return false;
  const original = tarball.checkoutPath(path ?? "");
  return (
    isWithin(tarball.directory, request?.importer ?? "") || (original !== undefined && statOf(original) !== undefined)
  );
}

function hintFor({ code = "", request, path }: NonNullable<Finding["thrown"]>, tarball: Tarball): string | undefined {
  if (!NOT_FOUND_CODES.has(code)) return undefined;
  const original = tarball.checkoutPath(path ?? request?.specifier ?? "");
  if (original !== undefined) return tarball.whyMissing(original);
  const isDependency = request && isWithin(tarball.directory, request.importer) && /^[\w@]/.test(request.specifier);
  return isDependency ? dependencyHint(request.specifier, tarball) : undefined;
}

function dependencyHint(specifier: string, { pkg, manifest }: Tarball): string | undefined {
  const { name } = splitSpecifier(specifier);
  if (name === pkg.name) return undefined;
  if (dependencyNames(manifest).includes(name)) {
    return `${pkg.name} depends on ${name}. Check that it is installed, and that it is no private member of the workspace.`;
  }
  const isForDevelopment = dependencyNames(pkg.manifest, ["devDependencies"]).includes(name);
  const fault = isForDevelopment ? "is only a dev dependency" : "is not a declared dependency";
  return `${name} ${fault} of ${pkg.name}, so consumers will not have it. Add it to "dependencies".`;
}
