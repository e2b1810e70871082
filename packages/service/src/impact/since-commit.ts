// The way in for `--changed`, whose changes and old texts come from git.
import { resolve } from "node:path";
import { changesSince, isDocumentPath, statOf, UnknownRefError, UsageError } from "@tskeptic/core";
import type { ChangedFiles } from "../model/report.ts";
import type { Project } from "../project/project.ts";
import { ChangeTracker, type Affected } from "./change-tracker.ts";
import type { Changes, ImpactTools } from "./changes.ts";

/** What `--changed` tests. */
export interface ChangedSelection extends Affected {
  summary: ChangedFiles;
}

export async function selectChanged(project: Project, tools: ImpactTools): Promise<ChangedSelection> {
  const { changed, against } = project.flags;
  // Without a REF of its own it takes that of `--against`, so that no regression goes untested.
  const ref = typeof changed === "string" ? changed : against;
  const changes = readChanges(ref, project);
  const affected = await new ChangeTracker().affectedBy(changes, project, tools);
  const { everything } = affected;
  return { ...affected, summary: { since: ref ?? "HEAD", files: changes.size, ...(everything && { everything }) } };
}

function readChanges(ref: string | undefined, { workspace, cwd }: Project): Changes {
  try {
    const changes = changesSince({ directory: workspace.root.directory, ref, needsOldText: isDocumentPath });
    return new Map(changes.map((change) => [change.path, change]));
  } catch (error) {
    if (!(error instanceof UnknownRefError) || ref === undefined || !statOf(resolve(cwd, ref))) throw error;
    throw new UsageError(`${ref} is a path, and no commit. Put it before the flag: doctest ${ref} --changed`);
  }
}
