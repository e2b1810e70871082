// Asks git which of the library's declarations have gone, or have another name, since a commit.
import {
  changesSince,
  getOrCreate,
  languageOfFile,
  readDocument,
  statOf,
  UsageError,
  wordsOf,
  type PackageStages,
  type Workspace,
} from "@tskeptic/core";
import type { Project } from "../../project/project.ts";
import type { History, Versions } from "./history.ts";

/** A workspace is loaded anew after any change to the library's code. */
const histories = new WeakMap<Workspace, Promise<History>>();

/** What has become of the names in some code. The commit is the one that `--against` or `--changed` names, or HEAD. */
export async function renamesIn(project: Project, stages: PackageStages, code: string): Promise<History> {
  const { renames, gone } = await historyOf(project, stages);
  const words = gone.length > 0 ? wordsOf(code) : new Set();
  return { renames: renames.filter(({ from }) => words.has(from)), gone: gone.filter((name) => words.has(name)) };
}

export function historyOf(project: Project, stages: PackageStages): Promise<History> {
  return getOrCreate(histories, project.workspace, () => readHistory(project, stages));
}

async function readHistory(project: Project, stages: PackageStages): Promise<History> {
  const files = changedSources(project);
  if (files.length === 0) return { renames: [], gone: [] };
  const texts = files.flatMap(({ path, before, after }) => [path, before, after]);
  return stages.remember(["renames", ...texts], async () => (await import("./compare.ts")).compareVersions(files));
}

function changedSources({ workspace, flags, documents }: Project): Versions[] {
  const isSource = (path: string): boolean => languageOfFile(path) !== undefined;
  const ref = flags.against ?? (typeof flags.changed === "string" ? flags.changed : undefined);
  const before = new Map<string, string>();
  try {
    const changes = changesSince({ directory: workspace.root.directory, ref, needsOldText: isSource });
    for (const { path, kind, oldText = "" } of changes) if (kind !== "opaque") before.set(path, oldText);
  } catch (error) {
    // Outside a repository nothing is known of the past.
    if (error instanceof UsageError) return [];
    throw error;
  }
  for (const { path } of workspace.disk.unsaved) {
    getOrCreate(before, path, () => (statOf(path) ? readDocument(path).text : ""));
  }
  const versions = [...before].filter(([path]) => isSource(path));
  // With no earlier text at all, as before the first commit, nothing can have been renamed.
  if (versions.every(([, text]) => text === "")) return [];
  return versions.map(([path, text]) => ({ path, before: text, after: documents.get(path).text }));
}
