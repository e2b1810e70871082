import { reasonOf, runningFiles, specifiersIn, type Package, type Unit, type UnitFile } from "@tskeptic/core";
import type { Job } from "tskeptic/runner";
import type { ViteHost } from "../bundler/vite-host.ts";
import { REFUSED_BY_VITE } from "../judge/run-cause.ts";
import type { PackageContext } from "./context.ts";
import { definedExpressions, requireInstalled } from "./setup-options.ts";

/** The compiler's output runs, except for JSX, which Solid and Vue compile in their own ways, and the library's code. */
function isForVite(file: UnitFile, unit: Unit): boolean {
  return /\.[jt]sx$/.test(file.path) || file === unit.copy;
}

/** The entry's code. What a plugin refuses fails this example alone, as it runs. */
async function transformUnit(unit: Unit, host: ViteHost): Promise<string | undefined> {
  const files = runningFiles(unit);
  const results = await Promise.allSettled(
    files.filter((file) => isForVite(file, unit)).map((file) => host.transformUnitFile(file)),
  );
  const refusal = results.find((result) => result.status === "rejected");
  if (!refusal) return host.transformed(files[0].path)?.code;
  const error = `new SyntaxError(${JSON.stringify(reasonOf(refusal.reason))})`;
  return `throw Object.assign(${error}, { code: "${REFUSED_BY_VITE}" });`;
}

/** The job, with its modules resolved and transformed by the project's Vite. */
export async function throughVite(job: Job, unit: Unit, pkg: Package, context: PackageContext): Promise<Job> {
  requireInstalled("vite", "vite", pkg, context);
  const { setups } = job;
  const options = { root: pkg.directory, define: definedExpressions(pkg) };
  const { host, constants } = await context.host.vite(options, setups?.dom ? "browser" : "server");
  const transformed = await transformUnit(unit, host);
  // Vite may keep an import that is only a type, which TypeScript's lenient imports allow.
  const entry =
    transformed === undefined ? job.entry : { code: transformed, commonjs: unit.commonjs || job.path.endsWith(".tsx") };
  await host.expectImports(job.path, specifiersIn(entry.code));
  if (setups?.preload) await host.expectImports(setups.preload.importer, setups.preload.specifiers);
  return { ...job, host, entry, setups: { ...setups, define: constants } };
}
