import { mkdirSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import {
  reasonOf,
  relativePath,
  runningFiles,
  unitSourceMap,
  UsageError,
  type Checked,
  type Unit,
} from "@tskeptic/core";
import { writeProgram, type Job } from "tskeptic/runner";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";

/** Writes the module that was checked and, if it is to run, a program for `node` that maps back to the document. */
export async function persist(
  directory: string,
  { path, example }: Candidate,
  unit: Unit,
  checked: Checked,
  job: Job | undefined,
  project: Project,
): Promise<void> {
  const document = relativePath(project.workspace.root.directory, path).replace(/[^\p{L}\p{N}-]/gu, (char) =>
    char === "/" ? "__" : "_",
  );
  const stem = join(directory, `${document}-line-${example.line}`);
  try {
    mkdirSync(directory, { recursive: true });
    writeFileSync(stem + extname(unit.main.path).replace(".mjs", ".js"), unit.main.text);
    if (!job) return;
    const [file] = runningFiles(unit);
    const map = unitSourceMap(checked.emitted![file.path]!, file, (source) => project.documents.linesOf(source));
    await writeProgram({ ...job, channel: false, entry: { ...job.entry, map } }, `${stem}.mjs`);
  } catch (error) {
    throw new UsageError(`--persist cannot write to ${directory}: ${reasonOf(error)}`, { cause: error });
  }
}
