import { prepare } from "tskeptic/runner";
import type { Project } from "../project/project.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";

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
