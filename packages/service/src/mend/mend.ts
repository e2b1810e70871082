// `--fix`: finds all the safe fixes, and then writes each file once.
import { baselinePath, readBaseline } from "../baseline/baseline-file.ts";
import { Against } from "../against/against.ts";
import { compare } from "../model/order.ts";
import type { Remark } from "../model/verdict.ts";
import type { Flags } from "../options/options.ts";
import { Project } from "../project/project.ts";
import type { Mended, RunSetup } from "../run/setup.ts";
import { rewriteDocument } from "../update/rewrite-document.ts";
import { carryRecords } from "./carry-records.ts";
import { patchOf } from "./patch.ts";
import { mendInMemory } from "./rounds.ts";

/** A round's verdicts are only read for their fixes. Docs are mended to fit the source, and never a tarball. */
const QUIET: Flags = {
  packed: false,
  update: false,
  accept: false,
  updateBaseline: false,
  bail: false,
  nocapture: false,
  persist: undefined,
};

/** `onLoad` may refuse the project, by throwing, before anything is written. */
export async function mend(
  flags: Flags,
  setup: Pick<RunSetup, "services" | "signal">,
  onLoad: (project: Project) => unknown,
): Promise<Mended> {
  const project = await Project.load({ ...flags, ...QUIET });
  onLoad(project);
  // A REF that git does not know, or a damaged baseline, is told before anything is written.
  if (flags.against === undefined) readBaseline(baselinePath(project));
  else new Against(flags.against, project);

  const rounds = await mendInMemory(project, setup);
  const { documents } = project;
  const changes = [...rounds.texts]
    .sort(([a], [b]) => compare(a, b))
    .map(([path, text]) => ({ document: documents.get(path), text }));
  const remarks: Remark[] = [];
  const written = changes.filter(({ document, text }) => {
    const failure = flags.dryRun
      ? undefined
      : rewriteDocument(document, [{ start: 0, end: document.text.length, text }]);
    const at = { file: document.path, start: 0, end: 0 };
    if (failure !== undefined) {
      remarks.push({ rule: "not-fixed", at, message: `This file was not mended: ${failure}.` });
    }
    return failure === undefined;
  });

  const paths = written.map(({ document }) => document.path);
  const applied = rounds.applied.filter(({ remedy }) => remedy.edits.every(({ file }) => paths.includes(file)));
  const hasCarried = !flags.dryRun && remarks.length === 0 && (await carryRecords(rounds, project));
  const files = [...paths, ...(hasCarried ? [baselinePath(project)] : [])].map((path) => documents.nameOf(path));
  const diff = flags.dryRun ? { diff: patchOf(changes, project.cwd) } : {};
  return { remarks, summary: { fixes: applied.map(({ fix }) => fix), files, ...diff } };
}
