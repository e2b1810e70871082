import jsTokens from "js-tokens";
import { DECLARATION_FILE, TYPESCRIPT_FILE, type ModuleFacts, type Parsers } from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { DependencyGraph, ImportedFile } from "./dependency-graph.ts";
import { functionsStoredOn, haveSameEffects } from "./loading.ts";

/** Stands for a file that is new, gone, or read just as an editor had emptied it. An empty text would count as a script. */
const EMPTY_MODULE = "export {}";
/** `/// <reference>` and `@jsx` comments change how a file compiles. */
const COMPILER_DIRECTIVE = /^\/\/\/|@jsx/;

/** The exports of a file that may now behave differently. `all` means that merely importing the file may. */
type AffectedExports = ReadonlySet<string> | "all";

interface AffectedFile {
  path: string;
  affected: AffectedExports;
}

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
  /** Which files import which. The changed ones may be as they were, or as they are. */
  graph: DependencyGraph;
  /** A file's text before the changes, if it had one. */
  oldTextOf: (path: string) => string | undefined;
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
  await addImporters(impact, context);
  return impact;
}

async function addChangedFile(impact: Impact, path: string, context: ImpactContext): Promise<void> {
  const { graph, project, parsers } = context;
  const oldText = context.oldTextOf(path);
  const newText = project.documents.get(path).text;
  if (!TYPESCRIPT_FILE.test(path)) {
    if (graph.has(path)) impact.files.set(path, "all");
    return;
  }
  if (oldText !== undefined && differsOnlyInComments(path, oldText, newText)) return;

  const oldModule = { path, text: oldText || EMPTY_MODULE };
  const newModule = { path, text: newText || EMPTY_MODULE };
  const [before, after] = await Promise.all([parsers.facts(oldModule), parsers.facts(newModule)]);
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
  const mayNarrow = !mayHaveSideEffects && !hasUnknownExports && linksAlike(before, after);
  // A file that is given as changed with its text the same reads a data file, and may do so as it loads.
  const loadsAlike =
    (before.inert && after.inert) ||
    (mayNarrow && oldText !== newText && (await haveSameEffects(oldModule, newModule, parsers)));
  impact.files.set(path, mayNarrow && loadsAlike ? names : "all");
}

/** Whether the module still imports what it did, and has each export that an importer may have linked to. */
function linksAlike(before: ModuleFacts, after: ModuleFacts): boolean {
  const keepsExports = before.declarations.every((declaration) => after.declarations.includes(declaration));
  return keepsExports && before.links.join() === after.links.join();
}

/** A file is queued again whenever more of its exports are affected, so this ends even where imports form a cycle. */
async function addImporters(impact: Impact, context: ImpactContext): Promise<void> {
  const { files } = impact;
  const queue = Array.from(files, ([path, affected]) => ({ path, affected }));
  for (const change of queue) {
    for (const importer of context.graph.importersOf(change.path)) {
      if (files.get(importer.path) === "all") continue;
      for (const { path, affected } of await reachedFrom(change, importer, impact, context)) {
        const known = files.get(path) ?? new Set();
        if (known === "all") continue;
        const merged = affected === "all" ? affected : new Set([...known, ...affected]);
        const grew = merged === "all" || merged.size > known.size;
        if (!grew) continue;
        files.set(path, merged);
        queue.push({ path, affected: merged });
      }
    }
  }
}

/** The exports that a change reaches through one importer: its own, and the functions that it stores something on. */
async function reachedFrom(
  { path, affected }: AffectedFile,
  importer: ImportedFile,
  impact: Impact,
  context: ImpactContext,
): Promise<AffectedFile[]> {
  const whole: AffectedFile[] = [{ path: importer.path, affected: "all" }];
  if (affected === "all" || !TYPESCRIPT_FILE.test(importer.path)) return whole;
  const { exports, imports, stars, ambient, inert } = await context.parsers.facts(importer);
  const resolvesToPath = (specifier: string): boolean => importer.targets.get(specifier)?.includes(path) ?? false;

  // Uses are not traced within a file: if its code imports an affected name, all that it declares is affected.
  const ownCodeIsAffected = imports.some(
    ({ specifier, names }) => resolvesToPath(specifier) && affectsImport(affected, names?.length ? names : undefined),
  );
  if (ownCodeIsAffected && ambient) return whole;
  const mayRunAffectedCode = ownCodeIsAffected && !inert;
  // A store may throw if an export has come or gone.
  if (mayRunAffectedCode && impact.addedOrRemovedExports.size > 0) return whole;
  const holders = mayRunAffectedCode ? await functionsStoredOn(importer, context) : [];
  if (!holders) return whole;

  const named = exports.filter(({ from }) => {
    if (!from) return ownCodeIsAffected;
    return resolvesToPath(from.specifier) && (from.name === "*" || affected.has(from.name));
  });
  const throughStars = stars.some(resolvesToPath) ? affected : [];
  return [
    { path: importer.path, affected: new Set([...named.map(({ name }) => name), ...throughStars]) },
    ...holders.map((holder) => ({ path: holder.path, affected: new Set([holder.name]) })),
  ];
}

function exportedNames({ exports }: ModuleFacts): Set<string> {
  return new Set(exports.map(({ name }) => name));
}

/** False for equal texts: a file that is given as changed with its text the same is one whose data changed. */
function differsOnlyInComments(path: string, oldText: string, newText: string): boolean {
  const isJsx = path.endsWith("x");
  return oldText !== newText && withoutComments(oldText, isJsx) === withoutComments(newText, isJsx);
}

/** A comment that ends its line goes with the space before it, so that it makes no difference to add one. */
function withoutComments(text: string, isJsx: boolean): string {
  const tokens = isJsx ? [...jsTokens(text, { jsx: true })] : [...jsTokens(text)];
  const kept: string[] = [];
  for (const [index, { type, value }] of tokens.entries()) {
    const isPlainComment = type.endsWith("Comment") && !COMPILER_DIRECTIVE.test(value);
    const endsLine = (tokens[index + 1]?.type ?? "LineTerminatorSequence") === "LineTerminatorSequence";
    if (!isPlainComment) kept.push(value);
    else if (endsLine) while (kept.at(-1)?.trim() === "") kept.pop();
  }
  return kept.join("").trim();
}
