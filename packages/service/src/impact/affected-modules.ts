import jsTokens from "js-tokens";
import {
  DECLARATION_FILE,
  isWithin,
  SOURCE_FILE,
  TYPESCRIPT_FILE,
  type GitChange,
  type ModuleFacts,
  type Parsers,
} from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { Changes } from "./changes.ts";
import type { Untraced } from "./configuration.ts";
import type { DependencyGraph, ImportedFile } from "./dependency-graph.ts";
import { functionsStoredOn, haveSameEffects } from "./loading.ts";
import type { UnfollowedUses } from "./unfollowed-uses.ts";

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

/** What some changes can affect among the files that examples import. */
export interface AffectedModules {
  /** By path: the changed files, and the importers that the changes reach. */
  files: Map<string, AffectedExports>;
  /** An example that mentions one of these may now get different imports injected. */
  addedOrRemovedExports: Set<string>;
  untraced?: Untraced | undefined;
}

/** The changes, and the project as it is after them. */
export interface ChangeContext {
  changes: Changes;
  project: Project;
  graph: DependencyGraph;
  parsers: Parsers;
  unfollowed: UnfollowedUses;
}

/** Whether an import of `names` from a file is affected. Without `names`, the import may use any export. */
export function affectsImport(affected: AffectedExports | undefined, names: readonly string[] | undefined): boolean {
  if (affected === undefined) return false;
  if (affected === "all" || names === undefined) return true;
  return names.some((name) => affected.has(name));
}

/** Follows changes up through the importers, export by export where loading a module can make no other difference. */
export async function affectedModules(context: ChangeContext): Promise<AffectedModules> {
  const { changes, graph, unfollowed, project } = context;
  const impact: AffectedModules = { files: new Map(), addedOrRemovedExports: new Set() };
  const addIfUser = async (file: ImportedFile): Promise<void> => {
    const isRedirected = [...file.targets].some(([specifier, to]) => unfollowed.mayBeImportedAs(specifier, to));
    if (isRedirected) impact.files.set(file.path, "all");
    else if (SOURCE_FILE.test(file.path) && (await unfollowed.areMadeBy(file))) await addUser(impact, file, context);
  };
  const isOurs = (path: string): boolean => isWithin(project.workspace.root.directory, path) || graph.has(path);
  for (const change of changes.values()) if (isOurs(change.path)) await addChangedFile(impact, change, context);
  if (impact.untraced) return impact;
  await Promise.all(graph.files().map(addIfUser));
  await addImporters(impact, context);
  return impact;
}

async function addChangedFile(impact: AffectedModules, change: GitChange, context: ChangeContext): Promise<void> {
  const { graph, project, parsers } = context;
  const { path, kind, oldText } = change;
  const wasOrIsImported = graph.has(path) || kind === "deleted";
  if (!SOURCE_FILE.test(path) || (!TYPESCRIPT_FILE.test(path) && !wasOrIsImported)) {
    if (graph.has(path)) impact.files.set(path, "all");
    return;
  }
  const newText = project.documents.get(path).text;
  if (kind === "edited" && oldText !== undefined && differsOnlyInComments(path, oldText, newText)) return;

  const oldModule = { path, text: oldText || EMPTY_MODULE };
  const newModule = { path, text: newText || EMPTY_MODULE };
  const [before, after] = await Promise.all([parsers.facts(oldModule), parsers.facts(newModule)]);
  const why = whyUntraced(path, before, after);
  if (why) impact.untraced ??= { path, why };
  if (!wasOrIsImported) return;
  if (kind === "edited" && oldText === undefined) {
    impact.untraced ??= { path, why: "has an old text that is not known" };
  }

  const oldNames = exportedNames(before);
  const newNames = exportedNames(after);
  const names = new Set([...oldNames, ...newNames]);
  for (const name of names) {
    if (oldNames.has(name) !== newNames.has(name)) impact.addedOrRemovedExports.add(name);
  }
  const mayNarrow = kind === "edited" && isNarrowable(path, after, project) && linksAlike(before, after);
  const loadsAlike =
    mayNarrow && ((before.inert && after.inert) || (await haveSameEffects(oldModule, newModule, parsers)));
  impact.files.set(path, loadsAlike ? names : "all");
}

function whyUntraced(path: string, before: ModuleFacts, after: ModuleFacts): string | undefined {
  if (before.stars.join() !== after.stars.join()) return "has gained or lost an `export *`";
  // A declaration file that imports for effect, or refers to another, is ambient too.
  const mayHaveBecomeAmbient = DECLARATION_FILE.test(path) && before.links.join() !== after.links.join();
  const isAmbient = TYPESCRIPT_FILE.test(path) && (before.ambient || after.ambient);
  return isAmbient || mayHaveBecomeAmbient ? "may declare globals" : undefined;
}

/** Adds a module that may use a changed file without importing it. Unless it is inert, it may do so as it loads. */
async function addUser(impact: AffectedModules, file: ImportedFile, context: ChangeContext): Promise<void> {
  const facts = await context.parsers.facts(file);
  const mayNarrow = facts.inert && isNarrowable(file.path, facts, context.project);
  if (!mayNarrow) impact.files.set(file.path, "all");
  else if (!impact.files.has(file.path)) impact.files.set(file.path, exportedNames(facts));
}

/** Whether a module may matter to the users of its own exports alone. */
function isNarrowable(path: string, { stars }: ModuleFacts, project: Project): boolean {
  return TYPESCRIPT_FILE.test(path) && project.ownerOf(path).manifest.sideEffects === false && stars.length === 0;
}

/** Whether the module still imports what it did, and has each export that an importer may have linked to. */
function linksAlike(before: ModuleFacts, after: ModuleFacts): boolean {
  const keepsExports = before.declarations.every((declaration) => after.declarations.includes(declaration));
  return keepsExports && before.links.join() === after.links.join();
}

/** A file is queued again whenever more of its exports are affected, so this ends even where imports form a cycle. */
async function addImporters(impact: AffectedModules, context: ChangeContext): Promise<void> {
  const { files } = impact;
  const queue = Array.from(files, ([path, affected]) => ({ path, affected }));
  for (const change of queue) {
    for (const importer of context.graph.importersOf(change.path)) {
      if (files.get(importer.path) === "all") continue;
      for (const { path, affected } of await reachedFrom(change, importer, impact, context)) {
        const known = files.get(path);
        if (known === "all") continue;
        const merged = affected === "all" ? affected : new Set([...(known ?? []), ...affected]);
        const grew = merged === "all" || merged.size > (known?.size ?? -1);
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
  impact: AffectedModules,
  context: ChangeContext,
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
  const own = new Set([...named.map(({ name }) => name), ...throughStars]);
  return [
    // The examples in a file may use what it does not export.
    ...(ownCodeIsAffected || own.size > 0 ? [{ path: importer.path, affected: own }] : []),
    ...holders.map((holder) => ({ path: holder.path, affected: new Set([holder.name]) })),
  ];
}

function exportedNames({ exports }: ModuleFacts): Set<string> {
  return new Set(exports.map(({ name }) => name));
}

/** In JavaScript, a comment may give a type. */
function differsOnlyInComments(path: string, oldText: string, newText: string): boolean {
  const isJsx = path.endsWith("x");
  return TYPESCRIPT_FILE.test(path) && withoutComments(oldText, isJsx) === withoutComments(newText, isJsx);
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
  return kept.join("").replaceAll("\r\n", "\n").trim();
}
