import { applyEdits, piecesOf, type Edit } from "@tskeptic/code";
import { MODULE_HANDLE } from "../../protocol/messages.ts";
import { offsetAt, positionAt, type CodePosition } from "./positions.ts";

/**
 * Replaces a range with `text` and spaces, and keeps its line breaks. The default `;` stops the statements on either
 * side from joining into one.
 */
export function blankOut(code: string, start: number, end: number, text = ";"): Edit {
  const padding = code.slice(start, end).replace(/.+/g, (line, offset: number) => {
    const taken = offset === 0 ? text.length : 0;
    return " ".repeat(Math.max(0, line.length - taken));
  });
  return { start, end, text: text + padding };
}

/** Points each `import()` and `import.meta`, given by its offset, at the module's handle. */
export function replaceImportKeywords(offsets: number[]): Edit[] {
  return offsets.map((start) => ({ start, end: start + MODULE_HANDLE.length, text: MODULE_HANDLE }));
}

/** Maps a position in the edited code back to `code`. One inside an edit maps to the start of what was replaced. */
export function originalPosition(code: string, edits: Edit[], position: CodePosition): CodePosition {
  if (edits.length === 0) return position;
  let offset = offsetAt(applyEdits(code, edits), position);
  for (const piece of piecesOf({ start: 0, end: code.length }, edits)) {
    const length = "text" in piece ? piece.text.length : piece.end - piece.start;
    if (offset < length) return positionAt(code, "text" in piece ? piece.start : piece.start + offset);
    offset -= length;
  }
  return positionAt(code, code.length + offset);
}
