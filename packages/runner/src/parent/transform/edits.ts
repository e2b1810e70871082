import { HANDLE } from "../../protocol/messages.ts";

export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface Position {
  line: number;
  column: number;
}

const lineBreaks = (): RegExp => /\r\n?|[\n\u2028\u2029]/g;

/** Sorts `edits`, which must not overlap, and applies them. */
export function applyEdits(code: string, edits: Edit[]): string {
  let result = "";
  let done = 0;
  for (const { start, end, text } of edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += code.slice(done, start) + text;
    done = end;
  }
  return result + code.slice(done);
}

/** Replaces a range with `text` and spaces, keeping its line breaks. The `;` keeps its neighbours apart. */
export function blank(code: string, start: number, end: number, text = ";"): Edit {
  const spaces = (run: string, at: number): string =>
    " ".repeat(Math.max(0, run.length - (at === 0 ? text.length : 0)));
  return { start, end, text: text + code.slice(start, end).replace(/.+/g, spaces) };
}

/** Points each `import()` and `import.meta`, given by its offset, at the module's handle. */
export function keywordEdits(keywords: number[]): Edit[] {
  return keywords.map((start) => ({ start, end: start + HANDLE.length, text: HANDLE }));
}

export function positionAt(code: string, offset: number): Position {
  let line = 1;
  let lineStart = 0;
  for (const match of code.slice(0, offset).matchAll(lineBreaks())) {
    line++;
    lineStart = match.index + match[0].length;
  }
  return { line, column: offset - lineStart + 1 };
}

function offsetAt(code: string, { line, column }: Position): number {
  const breaks = lineBreaks();
  for (let passed = 1; passed < line; passed++) if (!breaks.test(code)) return code.length;
  return breaks.lastIndex + column - 1;
}

/** Takes a position in the edited code back to `code`. One inside an edit goes to the start of what was replaced. */
export function originalPosition(code: string, edits: Edit[], position: Position): Position {
  if (edits.length === 0) return position;
  let offset = offsetAt(applyEdits(code, edits), position);
  for (const { start, end, text } of edits) {
    if (offset < start) break;
    if (offset < start + text.length) return positionAt(code, start);
    offset -= text.length - (end - start);
  }
  return positionAt(code, offset);
}
