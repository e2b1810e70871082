// Finds the example that the cursor is in, and puts a question about that place to the compiler.
import {
  concat,
  indexIn,
  isWithin,
  mayHoldExamples,
  slice,
  statOf,
  type Assistant,
  type Document,
  type Excerpt,
  type Location,
  type Range,
  type Spot,
} from "@tskeptic/core";
import { candidatesOf, type Candidate } from "../project/candidate.ts";
import type { Opened } from "../service/desk.ts";
import { filesOf, finderFor, spotsIn, type Found } from "./places.ts";

/** A line with no code yet has only spaces, a comment's star, or a quotation's marks. */
const BLANK_LINE = /^[\s*>]*$/;
/** On such a line an example may be empty, or may have ended, so it is read as if this name had been typed. */
const STAND_IN = "__";

/** A place within an example's code. */
export interface Cursor extends Opened {
  candidate: Candidate;
  /** The text that the example was read from. */
  text: string;
  offset: number;
}

export type Question<T> = (assistant: Assistant, spot: Spot, find: (at: Location) => Found[]) => Promise<T>;

/** Whether a plain run of the command would read a file. One that has not been saved yet is taken to be read. */
export function isDocumentOf(path: string, { project }: Opened): boolean {
  if (!statOf(path)) return isWithin(project.workspace.root.directory, path);
  return project.documentsOf(project.ownerOf(path)).includes(path);
}

export function examplesIn(path: string, opened: Opened): Promise<Candidate[]> {
  return examplesOf(opened.project.documents.get(path), opened);
}

async function examplesOf(document: Document, { project, run }: Opened): Promise<Candidate[]> {
  if (!mayHoldExamples(document)) return [];
  return candidatesOf(document.path, await run.parsers.extract(document, project.workspace), project);
}

export async function cursorAt({ file, offset }: Spot, opened: Opened): Promise<Cursor | undefined> {
  const document = opened.project.documents.get(file);
  const before = document.text.slice(0, offset);
  const after = document.text.slice(offset);
  const isBlank = BLANK_LINE.test(before.slice(before.lastIndexOf("\n") + 1)) && /^[ \t]*(?:[\r\n]|$)/.test(after);
  const text = isBlank ? before + STAND_IN + after : document.text;
  const hasCursor = ({ runs }: Excerpt): boolean =>
    runs.some(([, length, start, includedFrom]) => !includedFrom && start <= offset && offset <= start + length);
  const candidate = (await examplesOf({ ...document, text }, opened)).find(
    ({ example: { code, twoslash } }) => hasCursor(code) || twoslash?.files?.some((part) => hasCursor(part.code)),
  );
  return candidate && { ...opened, candidate, text, offset };
}

/** Asks about the cursor's place in the completed example. `code` stands in for the example's own. */
export async function ask<T>(cursor: Cursor, question: Question<T>, code?: Excerpt): Promise<T | undefined> {
  const { candidate, offset, project, run } = cursor;
  const { path, example } = candidate;
  const stages = await run.supply.of(candidate.pkg);
  const secondReading = await stages.secondReading();
  const written = { code: code ?? example.code, language: example.language };
  // A repair may have taken out the very text that the cursor is in.
  for (const asWritten of [false, true]) {
    const unit = await secondReading.completeForEditor(candidate, written, asWritten);
    const [spot] = unit ? spotsIn({ unit, path }, { file: path, offset }) : [];
    if (!unit || !spot || spot.file === unit.copy?.path) continue;
    const units = [{ unit, path }];
    const find = finderFor(units, project.workspace.disk);
    const files = { unitFiles: filesOf(units), requirements: unit.requirements };
    return stages.library.assist(files, (assistant) => question(assistant, spot, find));
  }
  return undefined;
}

/** The identifier that touches an offset. It is empty if there is none. */
export function wordAt(text: string, offset: number): Range {
  const before = /[\p{ID_Continue}$]*$/u.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset))?.[0] ?? "";
  const after = /^[\p{ID_Continue}$]*/u.exec(text.slice(offset))?.[0] ?? "";
  return { start: offset - before.length, end: offset + after.length };
}

/** An example's code with a name in place of a word of its document. The name begins where the word did. */
export function withWord(code: Excerpt, { start, end }: Range, name: string): Excerpt {
  const before = indexIn(code, start - 1);
  const at = indexIn(code, start) ?? (before === undefined ? code.text.length : before + 1);
  return concat(
    slice(code, { start: 0, end: at }),
    { text: name, runs: [[0, name.length, start]] },
    slice(code, { start: at + end - start, end: code.text.length }),
  );
}
