import { mkdirSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { isSystemError, relativePath, runningFiles, unitSourceMap, UsageError, type Source } from "@tskeptic/core";
import { writeProgram, type Job } from "tskeptic/runner";
import type { Evidence } from "../judge/evidence.ts";
import type { Project } from "../project/project.ts";

/** Writes the module that was checked and, if it is to run, a program for `node` that maps back to the document. */
export async function persist(
  directory: string,
  { source, unit, checked }: Evidence,
  job: Job | undefined,
  project: Project,
): Promise<void> {
  const stem = join(directory, fileStemOf(source, project));
  const [entry] = runningFiles(unit);
  const emitted = checked.emitted?.[entry.path];
  try {
    mkdirSync(directory, { recursive: true });
    writeFileSync(stem + extname(unit.main.path).replace(".mjs", ".js"), unit.main.text);
    if (!job || !emitted) return;
    const map = unitSourceMap(emitted, entry, (path) => project.documents.linesOf(path));
    await writeProgram({ ...job, channel: false, entry: { ...job.entry, map } }, `${stem}.mjs`);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new UsageError(`--persist cannot write to ${directory}: ${error.message}`, { cause: error });
  }
}

function fileStemOf({ path, example }: Source, { workspace }: Project): string {
  const document = relativePath(workspace.root.directory, path);
  const flat = document.replace(/[^\p{L}\p{N}-]/gu, (char) => (char === "/" ? "__" : "_"));
  return `${flat}-line-${example.line}`;
}
