// Finds the example that the cursor is in, and puts a question about that place to the compiler.
import {
  concat,
  indexIn,
  isWithin,
  mayHoldExamples,
  slice,
  statOf,
  type Assistant,
  type Excerpt,
  type Location,
  type Range,
  type Spot,
} from "@tskeptic/core";
import { candidatesOf, type Candidate } from "../project/candidate.ts";
import type { Opened } from "../service/desk.ts";
import { filesOf, finderFor, spotsIn, type Found } from "./places.ts";

/** What stands before an example's code on a line: spaces, a comment's star, or a quotation's marks. */
const MARGIN = /^[\s*>]*$/;

/** A place within an example's code. */
export interface Cursor extends Opened {
  candidate: Candidate;
  /** Into the document. It is that of the line's end before, if the cursor is on a last line with no code yet. */
  offset: number;
}

export type Question<T> = (assistant: Assistant, spot: Spot, find: (at: Location) => Found[]) => Promise<T>;

/** Whether a plain run of the command would read a file. One that has not been saved yet is taken to be read. */
export function isDocumentOf(path: string, { project }: Opened): boolean {
  if (!statOf(path)) return isWithin(project.workspace.root.directory, path);
  return project.documentsOf(project.ownerOf(path)).includes(path);
}

export async function examplesIn(path: string, { project, run }: Opened): Promise<Candidate[]> {
  const document = project.documents.get(path);
  if (!mayHoldExamples(document)) return [];
  return candidatesOf(path, await run.parsers.extract(document, project.workspace), project);
}

export async function cursorAt({ file, offset }: Spot, opened: Opened): Promise<Cursor | undefined> {
  const { documents } = opened.project;
  const { line } = documents.linesOf(file).positionAt(offset);
  const candidate = (await examplesIn(file, opened)).find(
    ({ example }) => example.line <= line && line <= example.lastLine,
  );
  if (!candidate) return undefined;
  const { code, twoslash, lastLine } = candidate.example;
  const spans = [...(twoslash?.files ?? []).flatMap((part) => part.code.runs), ...code.runs];
  const last = spans.findLast(([, , start, includedFrom]) => start <= offset && !includedFrom);
  if (!last) return undefined;
  const [, length, start] = last;
  if (offset <= start + length) return { ...opened, candidate, offset };
  const isInMargin = line < lastLine && MARGIN.test(documents.get(file).text.slice(start + length, offset));
  return isInMargin ? { ...opened, candidate, offset: start + length } : undefined;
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
    const find = finderFor(units, (file) => project.workspace.disk.isUnsaved(file));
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
