import jsTokens from "js-tokens";
import { DECLARATION_FILE, TYPESCRIPT_FILE, type ModuleFacts, type Parsers } from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { DependencyGraph, ImportedFile } from "./dependency-graph.ts";

/** Stands for a file that is new, gone, or read just as an editor had emptied it. An empty text would count as a script. */
const EMPTY_MODULE = "export {}";
/** `/// <reference>` and `@jsx` comments change how a file compiles. */
const COMPILER_DIRECTIVE = /^\/\/\/|@jsx/;

/** The exports of a file that may now behave differently. `all` means that merely importing the file may. */
type AffectedExports = ReadonlySet<string> | "all";

/** What some changes to source can affect. */
export interface Impact {
  /** By path: the changed files, and the importers that the changes reach. */
  files: Map<string, AffectedExports>;
  /** An example that mentions one of these may now get different imports injected. */
  addedOrRemovedExports: Set<string>;
  /** A file with global declarations changed, or an `export *` did, whose names are not known here. */
  affectsEverything: boolean;
}

interface ImpactContext {
  /** The files as they were before the changes. */
  graph: DependencyGraph;
  /** The files as they are now. */
  project: Project;
  parsers: Parsers;
}

/** Whether an import of `names` from a file is affected. Without `names`, the import may use any export. */
export function affectsImport(affected: AffectedExports | undefined, names: readonly string[] | undefined): boolean {
  if (affected === undefined) return false;
  if (affected === "all" || names === undefined) return true;
  return names.some((name) => affected.has(name));
}

/**
 * Follows changes up through the importers, export by export where loading a module can make no other difference.
 * The `redirected` files have an import that now leads elsewhere.
 */
export async function impactOf(
  changed: readonly string[],
  redirected: readonly string[],
  context: ImpactContext,
): Promise<Impact> {
  const impact: Impact = { files: new Map(), addedOrRemovedExports: new Set(), affectsEverything: false };
  for (const path of changed) await addChangedFile(impact, path, context);
  for (const path of redirected) impact.files.set(path, "all");
  await addImporters(impact.files, context);
  return impact;
}

async function addChangedFile(impact: Impact, path: string, { graph, project, parsers }: ImpactContext): Promise<void> {
  const oldText = graph.get(path)?.text;
  const newText = project.documents.get(path).text;
  if (!TYPESCRIPT_FILE.test(path)) {
    if (graph.has(path)) impact.files.set(path, "all");
    return;
  }
  if (oldText !== undefined && differsOnlyInComments(oldText, newText)) return;

  const [before, after] = await Promise.all([
    parsers.facts({ path, text: oldText || EMPTY_MODULE }),
    parsers.facts({ path, text: newText || EMPTY_MODULE }),
  ]);
  const oldNames = exportedNames(before);
  const newNames = exportedNames(after);
  const names = new Set([...oldNames, ...newNames]);
  for (const name of names) {
    if (oldNames.has(name) !== newNames.has(name)) impact.addedOrRemovedExports.add(name);
  }

  const starsChanged = before.stars.join() !== after.stars.join();
  // A declaration file that imports for effect, or refers to another, is ambient too.
  const mayHaveBecomeAmbient = DECLARATION_FILE.test(path) && before.links.join() !== after.links.join();
  if (before.ambient || after.ambient || starsChanged || mayHaveBecomeAmbient) impact.affectsEverything = true;

  const mayHaveSideEffects = project.ownerOf(path).manifest.sideEffects !== false;
  const hasUnknownExports = before.stars.length > 0 || after.stars.length > 0;
  const affectsImporters = mayHaveSideEffects || hasUnknownExports || !loadsAlike(before, after);
  impact.files.set(path, affectsImporters ? "all" : names);
}

/** Whether the change is nothing to an importer that uses none of the exports: it can neither fail nor have an effect. */
function loadsAlike(before: ModuleFacts, after: ModuleFacts): boolean {
  const keepsExports = before.declarations.every((declaration) => after.declarations.includes(declaration));
  return before.inert && after.inert && keepsExports && before.links.join() === after.links.join();
}

/** A file is queued again whenever more of its exports are affected, so this ends even where imports form a cycle. */
async function addImporters(files: Impact["files"], { graph, parsers }: ImpactContext): Promise<void> {
  const queue = Array.from(files, ([path, affected]) => ({ path, affected }));
  for (const { path, affected } of queue) {
    for (const importer of graph.importersOf(path)) {
      const known = files.get(importer.path) ?? new Set();
      if (known === "all") continue;
      const reached = await reachedExports(importer, path, affected, parsers);
      const merged = reached === "all" ? reached : new Set([...known, ...reached]);
      const grew = merged === "all" || merged.size > known.size;
      if (!grew) continue;
      files.set(importer.path, merged);
      queue.push({ path: importer.path, affected: merged });
    }
  }
}

/** The exports of `importer` that depend on the `affected` exports of the file at `path`. */
async function reachedExports(
  importer: ImportedFile,
  path: string,
  affected: AffectedExports,
  parsers: Parsers,
): Promise<AffectedExports> {
  if (affected === "all" || !TYPESCRIPT_FILE.test(importer.path)) return "all";
  const { exports, imports, stars, ambient, inert } = await parsers.facts({ path: importer.path, text: importer.text });
  const resolvesToPath = (specifier: string): boolean => importer.targets.get(specifier)?.includes(path) ?? false;

  // Uses are not traced within a file: if its code imports an affected name, all that it declares is affected.
  const ownCodeIsAffected = imports.some(
    ({ specifier, names }) => resolvesToPath(specifier) && affectsImport(affected, names?.length ? names : undefined),
  );
  if (ownCodeIsAffected && (ambient || !inert)) return "all";

  const named = exports.filter(({ from }) => {
    if (!from) return ownCodeIsAffected;
    return resolvesToPath(from.specifier) && (from.name === "*" || affected.has(from.name));
  });
  const throughStars = stars.some(resolvesToPath) ? affected : [];
  return new Set([...named.map(({ name }) => name), ...throughStars]);
}

function exportedNames({ exports }: ModuleFacts): Set<string> {
  return new Set(exports.map(({ name }) => name));
}

/** False for equal texts: a file that is given as changed with its text the same is one whose data changed. */
function differsOnlyInComments(oldText: string, newText: string): boolean {
  return oldText !== newText && withoutComments(oldText) === withoutComments(newText);
}

function withoutComments(text: string): string {
  let code = "";
  for (const { type, value } of jsTokens(text)) {
    const isPlainComment = type.endsWith("Comment") && !COMPILER_DIRECTIVE.test(value);
    if (!isPlainComment) code += value;
  }
  return code;
}
