import { MODULE_HANDLE } from "../../protocol/messages.ts";
import { offsetAt, positionAt, type CodePosition } from "./positions.ts";

/** Puts `text` in place of a range of the original code. */
export interface CodeEdit {
  start: number;
  end: number;
  text: string;
}

/** Applies `edits`, which must not overlap. It sorts them in place, which `originalPosition` relies on. */
export function applyCodeEdits(code: string, edits: CodeEdit[]): string {
  edits.sort((a, b) => a.start - b.start || a.end - b.end);
  let result = "";
  let copiedTo = 0;
  for (const { start, end, text } of edits) {
    result += code.slice(copiedTo, start) + text;
    copiedTo = end;
  }
  return result + code.slice(copiedTo);
}

/**
 * Replaces a range with `text` and spaces, and keeps its line breaks. The default `;` stops the statements on either
 * side from joining into one.
 */
export function blankOut(code: string, start: number, end: number, text = ";"): CodeEdit {
  const padding = code.slice(start, end).replace(/.+/g, (line, offset: number) => {
    const taken = offset === 0 ? text.length : 0;
    return " ".repeat(Math.max(0, line.length - taken));
  });
  return { start, end, text: text + padding };
}

/** Points each `import()` and `import.meta`, given by its offset, at the module's handle. */
export function replaceImportKeywords(offsets: number[]): CodeEdit[] {
  return offsets.map((start) => ({ start, end: start + MODULE_HANDLE.length, text: MODULE_HANDLE }));
}

/** Maps a position in the edited code back to `code`. One inside an edit maps to the start of what was replaced. */
export function originalPosition(code: string, edits: CodeEdit[], position: CodePosition): CodePosition {
  if (edits.length === 0) return position;
  let offset = offsetAt(applyCodeEdits(code, edits), position);
  for (const { start, end, text } of edits) {
    if (offset < start) break;
    if (offset < start + text.length) return positionAt(code, start);
    offset -= text.length - (end - start);
  }
  return positionAt(code, offset);
}
