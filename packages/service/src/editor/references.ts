// Finds all that names a symbol: in the examples of every page, open or not, and in the workspace's own code.
import {
  compilerPath,
  groupBy,
  hasWord,
  SOURCE_FILE,
  type Package,
  type Range,
  type Reference,
  type Spot,
} from "@tskeptic/core";
import type { Place } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { Opened } from "../service/desk.ts";
import { ask, cursorAt, examplesIn, isDocumentOf, wordAt } from "./cursor.ts";
import { filesOf, finderFor, spotsIn, type Found, type PlacedUnit } from "./places.ts";

/** The symbol that a search is for. */
export interface Target {
  name: string;
  /** The name at the cursor. */
  range: Range;
  startsInExample: boolean;
  /** Its declarations. */
  origins: Found[];
}

export interface Use extends Found, Pick<Reference, "shorthand" | "isMember"> {
  isDeclaration: boolean;
  /** It is on a generated page, or on one about the past, which nothing edits. */
  isFrozen: boolean;
}

/** Outside an example, only the name in a declaration is a target. */
export async function targetAt(spot: Spot, opened: Opened): Promise<Target | undefined> {
  const { project, run } = opened;
  const { text } = project.documents.get(spot.file);
  const range = wordAt(text, spot.offset);
  const name = text.slice(range.start, range.end);
  if (name === "") return undefined;
  const cursor = isDocumentOf(spot.file, opened) ? await cursorAt(spot, opened) : undefined;
  if (cursor) {
    const origins = await ask(cursor, async (assistant, { file, offset }, find) =>
      (await assistant.origins(file, offset)).flatMap(find),
    );
    return { name, range, startsInExample: true, origins: origins ?? [] };
  }
  if (!SOURCE_FILE.test(spot.file)) return undefined;
  const file = compilerPath(spot.file);
  const { library } = await run.supply.of(project.ownerOf(spot.file));
  const declared = await library.assist({ sources: [file] }, (assistant) => assistant.origins(file, range.start));
  const origins = declared.flatMap(finderFor([], project.workspace.disk));
  const isDeclaration = origins.some((origin) => origin.file === spot.file && origin.start === range.start);
  return isDeclaration ? { name, range, startsInExample: false, origins } : undefined;
}

/** From a declaration in the library it gives only the examples, since TypeScript's own server gives the rest. */
export async function referencesAt(
  spot: Spot,
  withDeclarations: boolean,
  opened: Opened,
): Promise<Place[] | undefined> {
  const target = await targetAt(spot, opened);
  if (!target) return undefined;
  const uses = await usesOf(target, spot.file, opened);
  return uses
    .filter((use) => (target.startsInExample || use.isInExample) && (withDeclarations || !use.isDeclaration))
    .map((use) => opened.project.documents.placeOf(use));
}

/** `page` is the document that the search began in. */
export async function usesOf(target: Target, page: string, opened: Opened): Promise<Use[]> {
  const { project } = opened;
  const { name, origins } = target;
  if (origins.length === 0) return [];
  const hasName = (path: string): boolean => hasWord(name, project.documents.get(path).text);
  // Other pages may guess at an example's variable, but it is none of theirs.
  const isLocal = origins.every(({ file, isInExample }) => isInExample && file === page);
  const pages = isLocal ? [] : documentsWith(name, project);
  const found = await Promise.all([...new Set([page, ...pages])].map((path) => examplesIn(path, opened)));
  const candidates = found.flat().filter((candidate) => hasWord(name, codeOf(candidate)));
  const sources = isLocal ? [] : project.sources().filter(hasName);

  const examplesOf = groupBy(candidates, ({ pkg }) => pkg);
  const sourcesOf = groupBy(sources, (path) => project.ownerOf(path));
  const uses = new Map<string, Use>();
  for (const pkg of new Set([...examplesOf.keys(), ...sourcesOf.keys()])) {
    const files = { candidates: examplesOf.get(pkg) ?? [], sources: sourcesOf.get(pkg) ?? [] };
    for (const use of await usesInPackage(target, pkg, files, opened)) uses.set(`${use.start} ${use.file}`, use);
  }
  return [...uses.values()];
}

export function documentsWith(word: string, project: Project): string[] {
  const all = new Set(project.workspace.packages.flatMap((pkg) => project.documentsOf(pkg)));
  return [...all].filter((path) => hasWord(word, project.documents.get(path).text));
}

function codeOf({ example: { code, twoslash } }: Candidate): string {
  return [code, ...(twoslash?.files ?? []).map((file) => file.code)].map(({ text }) => text).join("\n");
}

async function usesInPackage(
  { name, origins }: Target,
  pkg: Package,
  { candidates, sources }: { candidates: readonly Candidate[]; sources: readonly string[] },
  { project, run }: Opened,
): Promise<Use[]> {
  const stages = await run.supply.of(pkg);
  const secondReading = await stages.secondReading();
  stages.library.expect(candidates.flatMap(({ path }) => stages.prelude.filesFor(path)));
  const completed = candidates.map(async (candidate): Promise<PlacedUnit[]> => {
    const unit = await secondReading.completeForEditor(candidate, candidate.example);
    return unit ? [{ unit, path: candidate.path }] : [];
  });
  const units = (await Promise.all(completed)).flat();

  // Each Unit that borrows a declaration has a symbol of its own for it.
  const starts = origins.flatMap(({ file, start, isInExample }) => [
    ...(isInExample ? [] : [{ file: compilerPath(file), offset: start }]),
    ...units.flatMap((unit) => spotsIn(unit, { file, offset: start })),
  ]);
  const files = { unitFiles: filesOf(units), sources: sources.map(compilerPath) };
  const paths = [...files.unitFiles.map(({ path }) => path), ...files.sources];
  const references = await stages.library.assist(files, (assistant) => assistant.references(starts, paths));

  const find = finderFor(units, project.workspace.disk);
  const frozen = candidates.filter((candidate) => secondReading.kindOfPage(candidate));
  const isFrozen = ({ file, start }: Found): boolean => {
    const { line } = project.documents.linesOf(file).positionAt(start);
    return frozen.some(({ path, example }) => path === file && example.line <= line && line <= example.lastLine);
  };
  const isWritten = ({ file, start, end }: Found): boolean =>
    project.documents.get(file).text.slice(start, end) === name;
  return references.flatMap(({ shorthand, isMember, ...at }) =>
    find(at)
      .filter(isWritten)
      .map((place) => ({
        ...place,
        isMember,
        ...(shorthand && { shorthand }),
        isDeclaration: origins.some(({ file, start }) => file === place.file && start === place.start),
        isFrozen: isFrozen(place),
      })),
  );
}
