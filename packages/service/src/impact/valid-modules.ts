import { basename, dirname, join } from "node:path";
import type { Document, GitChange, PackageStages } from "@tskeptic/core";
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
 * Tells whether what is emitted for a source file is valid JavaScript. TypeScript's parser takes more than that, such as
 * a name that is declared twice, and one such module fails even the importers that use nothing of it.
 */
export class ValidModules {
  /** By path, the last text that was found valid. It is the old text of the next edit. */
  readonly #texts = new Map<string, string>();

  /** The first of some edited files that is not valid, or was not. */
  async firstInvalid(
    edits: readonly GitChange[],
    project: Project,
    supply: StagesByPackage,
  ): Promise<string | undefined> {
    const together = Promise.resolve();
    const isAndWasValid = async ({ path, oldText = "" }: GitChange): Promise<boolean> => {
      const stages = await supply.of(project.ownerOf(path));
      const [is, was] = await Promise.all([
        fileIsValid(path, stages),
        this.#texts.get(path) === oldText || textIsValid({ path, text: oldText }, stages, together),
      ]);
      if (is) this.#texts.set(path, project.documents.get(path).text);
      return is && was;
    };
    const answers = await Promise.all(edits.map(isAndWasValid));
    return edits[answers.indexOf(false)]?.path;
  }
}

async function fileIsValid(path: string, { library }: PackageStages): Promise<boolean> {
  const compiled = await library.compile(path);
  return !("error" in compiled) && prepare({ code: compiled.code, commonjs: !library.isNodeModule(path) }) !== null;
}

/** The same for a text that the file does not have. Texts with one `together` share a Program. */
async function textIsValid(
  { path, text }: Document,
  stages: PackageStages,
  together: Promise<unknown>,
): Promise<boolean> {
  const commonjs = !stages.library.isNodeModule(path);
  const main = { path: join(dirname(path), `tskeptic-old-${basename(path)}`), text, segments: [], preludeEnd: 0 };
  const { emitted } = await stages.check({ ...PLAIN_UNIT, main, commonjs }, together);
  const code = emitted?.[main.path]?.code;
  return code !== undefined && prepare({ code, commonjs }) !== null;
}
