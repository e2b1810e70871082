// The one answer to "what can this change affect?". `--changed` and a long-lived service both ask it here.
import {
  getOrCreate,
  isTypeScriptSource,
  isWithin,
  SOURCE_FILE,
  type GitChange,
  type Package,
  type Parsers,
} from "@tskeptic/core";
import { isPage, Placement } from "../project/placement.ts";
import type { Project } from "../project/project.ts";
import type { Scope } from "../project/scope.ts";
import { AffectedExamples } from "./affected-examples.ts";
import { affectedModules, type AffectedModules, type ChangeContext } from "./affected-modules.ts";
import { listedChanges, normalForms, type Changes, type ImpactTools } from "./changes.ts";
import { configurationRole, untracedChange, type Untraced } from "./configuration.ts";
import { ValidModules } from "./valid-modules.ts";
import { Trace } from "./trace.ts";
import { UnfollowedUses } from "./unfollowed-uses.ts";

/** The examples that some changes can affect. Without `documents`, they are all. */
export interface Affected extends Scope {
  /** A sentence that says why all are affected, and names the file. */
  everything?: string | undefined;
  /** The files whose compiled code the workers must drop; unset, all of them. The compiler inlines constants, so importers count. */
  outdated?: string[] | undefined;
}

/**
 * Selects the examples that changes can affect, and more wherever it cannot know. It goes by the files alone, and never by
 * which examples were tested. What it keeps from one answer to the next only saves time.
 */
export class ChangeTracker {
  readonly #validModules = new ValidModules();
  #trace: Trace | undefined;
  /** The trace is of the project as `remember` last saw it, and so the next changes bring it up to date. */
  #isSettled = false;

  /** Reads all that examples may import. A file's old text is known after a change only if it was read before. */
  async remember(project: Project, { parsers, supply }: ImpactTools): Promise<void> {
    if (this.#trace?.project !== project) {
      const sound = [...packagesOf(project)].filter((pkg) => supply.faultOf(pkg) === undefined);
      this.#trace = new Trace(project, parsers);
      await this.#trace.update(project, sound, new Map());
    }
    this.#isSettled = true;
  }

  /** Whether a file is imported or is configuration, and so is no example's output. */
  isInput(path: string): boolean {
    const trace = this.#trace;
    return trace !== undefined && (trace.graph.has(path) || configurationRole(path, trace.project) !== undefined);
  }

  /** `changes` are all those since `remember`, if that was called. `project` was loaded after them, and its pages are placed. */
  async affectedBy(changes: Changes, project: Project, tools: ImpactTools): Promise<Affected> {
    if (changes.size === 0) return { documents: new Set(), wanted: () => false, outdated: [] };
    const answer = await this.#answer(listedChanges(changes, project.workspace.disk.fork()), project, tools);
    if (!("why" in answer)) return answer;
    return { wanted: () => true, everything: `${project.documents.nameOf(answer.path)} ${answer.why}.` };
  }

  async #answer(changes: Changes, project: Project, { parsers, supply }: ImpactTools): Promise<Affected | Untraced> {
    const kept = this.#isSettled && [...changes.values()].every(isPlainEdit) ? this.#trace : undefined;
    this.#isSettled = false;
    this.#trace = undefined;
    const plain = untracedChange(changes, project, () => false) ?? (await movedPage(changes, project, parsers));
    if (plain) return plain;
    const packages = packagesOf(project);
    const faulty = [...packages].find((pkg) => supply.faultOf(pkg) !== undefined);
    if (faulty) return { path: faulty.directory, why: "has a tsconfig that cannot be read" };

    const trace = kept ?? new Trace(project, parsers);
    await trace.update(project, packages, changes);
    this.#trace = trace;
    const { graph } = trace;
    // Only now is it known which tsconfigs are read, and what is imported from outside the workspace.
    const isImported = (path: string): boolean => graph.files().some((file) => isWithin(path, file.path));
    const untraced = untracedChange(changes, project, isImported) ?? lostEntryPoint(changes, trace);
    if (untraced) return untraced;

    const unfollowed = new UnfollowedUses(changes, project.workspace.root.directory, parsers);
    const context = { changes, project, graph, parsers, unfollowed };
    const modules = await affectedModules(context);
    const globals = trace.docs.flatMap((docs) => docs.globals).find((path) => modules.files.has(path));
    if (modules.untraced) return modules.untraced;
    if (globals !== undefined) {
      return { path: globals, why: "is seen by every example, and it or what it uses has changed" };
    }

    const isNarrowed = (path: string): boolean =>
      isTypeScriptSource(path) && typeof modules.files.get(path) === "object";
    const narrowed = [...changes.values()].filter(({ path }) => isNarrowed(path));
    const [invalid, affected] = await Promise.all([
      this.#validModules.firstInvalid(narrowed, project, supply),
      affectedIn(trace, modules, context),
    ]);
    return invalid === undefined ? affected : { path: invalid, why: "is or was invalid JavaScript" };
  }
}

function packagesOf(project: Project): Set<Package> {
  return new Set([...project.selected.keys()].flatMap((path) => project.packagesOf(path)));
}

/** Whether a change leaves every import leading where it did. JSON may be a tsconfig that another extends. */
function isPlainEdit({ path, kind, oldText }: GitChange): boolean {
  const mayBeNewModule = oldText === undefined && SOURCE_FILE.test(path);
  return kind === "edited" && !mayBeNewModule && !/\.jsonc?$/.test(path);
}

/** A page that leaves a member, or comes to another, changes what the members' other pages may borrow. */
async function movedPage(changes: Changes, project: Project, parsers: Parsers): Promise<Untraced | undefined> {
  if (project.workspace.packages.length === 1) return undefined;
  const placement = new Placement(project.workspace, parsers);
  for (const { path, kind, oldText } of changes.values()) {
    if (kind !== "edited" || oldText === undefined || !isPage(path)) continue;
    const before = await placement.of({ path, text: oldText });
    const now = await placement.of(project.documents.get(path));
    const hasMoved = before.length !== now.length || before.some((pkg, index) => pkg !== now[index]);
    if (hasMoved) return { path, why: "belongs to another package than it did" };
  }
  return undefined;
}

/** Imports can be resolved only as they are now, so it is not known which of them led to such a file. */
function lostEntryPoint(changes: Changes, { docs }: Trace): Untraced | undefined {
  const isMissed = (path: string): boolean => docs.some(({ context }) => context.finder.missed(path));
  const lost = [...changes.values()].find(({ path, kind }) => kind === "deleted" && isMissed(path));
  return lost && { path: lost.path, why: "is gone, and an entry point or an alias may have led to it" };
}

async function affectedIn(trace: Trace, modules: AffectedModules, context: ChangeContext): Promise<Affected> {
  const { changes, project } = context;
  const offsets = new Map<string, Set<number>>();
  for (const docs of trace.docs) {
    const { directory } = docs.context.pkg;
    for (const [path, found] of await AffectedExamples.in(docs, modules, context)) {
      if (!project.packagesOf(path).some((pkg) => pkg.directory === directory)) continue;
      for (const offset of found) getOrCreate(offsets, path, () => new Set()).add(offset);
    }
  }
  return {
    // A changed document is read even if it has no affected example, for its warnings and its entries in the baseline.
    documents: new Set([...changes.keys(), ...offsets.keys()]),
    wanted: ({ path, example }) => offsets.get(path)?.has(example.offset) ?? false,
    outdated: [...changes.keys(), ...modules.files.keys()].flatMap(normalForms),
  };
}
