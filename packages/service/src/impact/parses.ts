import { basename, dirname, join } from "node:path";
import type { Document } from "@tskeptic/core";
import { prepare } from "tskeptic/runner";
import type { Project } from "../project/project.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";

/** A module that states no result, and is emitted in spite of type errors. */
const PLAIN_UNIT = {
  files: [],
  requirements: {},
  runs: true,
  lenient: true,
  stated: [],
  typeChecks: [],
  unshadowed: [],
  steps: [],
  firstOwnStep: 0,
  followsOn: false,
};

/**
 * Whether what is emitted for each of some source files is valid JavaScript. TypeScript's parser takes more than that,
 * such as a name that is declared twice, and one such module fails all of its importers.
 */
export async function allParse(paths: readonly string[], project: Project, supply: StagesByPackage): Promise<boolean> {
  for (const path of paths) {
    const { library } = await supply.of(project.ownerOf(path));
    const compiled = await library.compile(path);
    if ("error" in compiled) return false;
    if (prepare({ code: compiled.code, commonjs: !library.isNodeModule(path) }) === null) return false;
  }
  return true;
}

/** The same for a text that a source file does not have on disk. Texts with one `together` share a Program. */
export async function textParses(
  { path, text }: Document,
  project: Project,
  supply: StagesByPackage,
  together: Promise<unknown>,
): Promise<boolean> {
  const stages = await supply.of(project.ownerOf(path));
  const commonjs = !stages.library.isNodeModule(path);
  const main = { path: join(dirname(path), `tskeptic-old-${basename(path)}`), text, segments: [], preludeEnd: 0 };
  const { emitted } = await stages.check({ ...PLAIN_UNIT, main, commonjs }, together);
  const code = emitted?.[main.path]?.code;
  return code !== undefined && prepare({ code, commonjs }) !== null;
}
