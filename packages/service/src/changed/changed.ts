import { dirname } from "node:path";
import { isDocumentPath, isTypeScriptSource, isWithin, SOURCE_FILE, type Parsers } from "@tskeptic/core";
import { DependencyGraph } from "../impact/dependency-graph.ts";
import { impactOf } from "../impact/impact.ts";
import { allParse, textParses } from "../impact/parses.ts";
import type { ChangedFiles } from "../model/report.ts";
import { isPage, Placement } from "../project/placement.ts";
import type { Project } from "../project/project.ts";
import type { Scope } from "../project/scope.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";
import { AffectedExamples } from "./affected-examples.ts";
import type { ChangeContext } from "./affected-names.ts";
import { changedSince, readChanges, untracedChange, type Changes } from "./changes.ts";
import { MovedFiles } from "./moved-files.ts";
import { PackageDocs } from "./package-docs.ts";

/** What `--changed` tests. */
export interface ChangedSelection extends Scope {
  summary: ChangedFiles;
}

/** Selects the examples that the changes in git can affect. Where that cannot be known, it selects more. */
export async function selectChanged(
  project: Project,
  parsers: Parsers,
  supply: StagesByPackage,
): Promise<ChangedSelection> {
  const changes = readChanges(project);
  const summary = { since: changedSince(project.flags) ?? "HEAD", files: changes.size };
  return { ...(await scopeOf(changes, project, parsers, supply)), summary };
}

export async function scopeOf(
  changes: Changes,
  project: Project,
  parsers: Parsers,
  supply: StagesByPackage,
): Promise<Scope> {
  const affected =
    changes.size === 0 ? new Map<string, Set<number>>() : await findAffected(changes, project, parsers, supply);
  if (affected === "all") return { wanted: () => true };
  // A changed document is read even if it has no affected example, for its warnings and its entries in the baseline.
  const withExamples = [...affected].filter(([, offsets]) => offsets.size > 0).map(([path]) => path);
  return {
    documents: new Set([...changes.keys(), ...withExamples]),
    wanted: ({ path, example }) => affected.get(path)?.has(example.offset) ?? false,
  };
}

/** By document, the offsets of the affected examples. */
async function findAffected(
  changes: Changes,
  project: Project,
  parsers: Parsers,
  supply: StagesByPackage,
): Promise<Map<string, Set<number>> | "all"> {
  const packages = new Set([...project.selected.keys()].flatMap((path) => project.packagesOf(path)));
  const hasFault = [...packages].some((pkg) => supply.faultOf(pkg) !== undefined);
  if (hasFault || untracedChange(changes, project, () => false)) return "all";
  if (await movesPage(changes, project, parsers)) return "all";

  const graph = new DependencyGraph();
  const traced: PackageDocs[] = [];
  for (const pkg of packages) traced.push(await PackageDocs.trace(pkg, { project, parsers, graph }));
  // Only now is it known which tsconfigs are read, and what is imported from outside the workspace.
  const isImported = (path: string): boolean => graph.files().some((file) => isWithin(path, file.path));
  if (untracedChange(changes, project, isImported)) return "all";
  const moved = new MovedFiles(changes);
  if (traced.some((docs) => moved.soughtByName(docs, graph, project))) return "all";

  const root = project.workspace.root.directory;
  const paths = [...changes.keys()].filter((path) => isWithin(root, path) || graph.has(path));
  // Source that nothing imports may be started by its name, as a worker is.
  const mayBeRead = (path: string): boolean => (SOURCE_FILE.test(path) ? !graph.has(path) : !isDocumentPath(path));
  const dataFiles = [...changes.keys()].filter(mayBeRead);
  const redirected = graph.files().filter(({ path, text }) => moved.redirects({ text, folders: [dirname(path)] }));
  const impact = await impactOf(
    [...paths, ...graph.readersOf(dataFiles)],
    redirected.map(({ path }) => path),
    {
      graph,
      project,
      parsers,
      oldTextOf: (path) => (changes.has(path) ? changes.get(path)?.oldText : graph.get(path)?.text),
    },
  );
  const affectsGlobals = traced.some(({ globals }) => globals.some((path) => impact.files.has(path)));
  if (impact.affectsEverything || affectsGlobals) return "all";

  const context = { project, parsers, graph, changes, impact };
  const search = async (): Promise<Map<string, Set<number>>> => {
    const affected = new Map<string, Set<number>>();
    for (const docs of traced) {
      for (const [path, offsets] of await AffectedExamples.in(docs, moved, context)) {
        const isTestedHere = project.packagesOf(path).includes(docs.environment.pkg);
        if (isTestedHere) affected.set(path, new Set([...(affected.get(path) ?? []), ...offsets]));
      }
    }
    return affected;
  };
  const [parses, affected] = await Promise.all([narrowedModulesParse(context, supply), search()]);
  return parses ? affected : "all";
}

/** Whether a page has left a member or come to another. That also changes what the member's other pages may borrow. */
async function movesPage(changes: Changes, project: Project, parsers: Parsers): Promise<boolean> {
  if (project.workspace.packages.length === 1) return false;
  const placement = new Placement(project.workspace, parsers);
  for (const { path, oldText } of changes.values()) {
    if (oldText === undefined || !isPage(path)) continue;
    const before = await placement.of({ path, text: oldText });
    const now = project.packagesOf(path);
    if (before.length !== now.length || before.some((pkg, index) => pkg !== now[index])) return true;
  }
  return false;
}

/** A module that is not valid JavaScript, or was not, fails even the importers that use nothing of it. */
async function narrowedModulesParse(
  { changes, impact, graph, project }: ChangeContext,
  supply: StagesByPackage,
): Promise<boolean> {
  const narrowed = [...changes.values()].filter(
    ({ path }) => isTypeScriptSource(path) && graph.has(path) && typeof impact.files.get(path) === "object",
  );
  const paths = narrowed.map(({ path }) => path);
  const together = Promise.resolve();
  const answers = await Promise.all([
    allParse(paths, project, supply),
    ...narrowed.map(({ path, oldText = "" }) => textParses({ path, text: oldText }, project, supply, together)),
  ]);
  return answers.every(Boolean);
}
