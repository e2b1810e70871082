// Lays out a library for the browser, with real packages from this repository's own dependencies.
import { join } from "node:path";
import { fence, MANIFEST, OPTIONS, project, REPOSITORY } from "./project.js";

/** `packages` are installed in it, `settings` are its `doctest` field, and `options` are the compiler's. */
export function browserProject(t, { packages = [], settings = {}, options = {}, files = {} }) {
  const links = packages.map((name) => [`node_modules/${name}`, { link: join(REPOSITORY, "node_modules", name) }]);
  return project(t, {
    "package.json": { ...MANIFEST, doctest: { timeout: 60_000, ...settings } },
    "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "preserve", ...options }, include: ["src"] },
    ...Object.fromEntries(links),
    ...files,
  });
}

/** A page of examples. Each is its code, or its code and its info string. */
export const pageOf = (...examples) => examples.map((example) => fence(...[example].flat())).join("\n");

/** `passed`, or the diagnosis with what is lacking, or else with the first problem's message. */
function diagnosisOf({ status, diagnosis, lacks, problems }) {
  if (status !== "failed") return status;
  if (diagnosis !== "environment") return `${diagnosis}: ${problems[0].message}`;
  return `environment: ${lacks.map(({ kind, name }) => (name ? `${kind} ${name}` : kind)).join(", ")}`;
}

export async function diagnoses(library, args = []) {
  return (await library.report(args)).examples.map(diagnosisOf);
}
