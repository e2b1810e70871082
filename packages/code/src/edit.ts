interface Range {
  start: number;
  end: number;
}

/** Puts `text` in place of a range of some code. */
export interface Edit extends Range {
  text: string;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function removal({ start, end }: Range): Edit {
  return { start, end, text: "" };
}

/**
 * What a range is made of once the edits within it are made: in turn, a range that is kept and an edit. Of two edits
 * that overlap, the one that begins first, or is listed first, is made.
 */
export function piecesOf<E extends Range>(range: Range, edits: readonly E[]): (Range | E)[] {
  const pieces: (Range | E)[] = [];
  let at = range.start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    if (edit.start < at || edit.end > range.end) continue;
    pieces.push({ start: at, end: edit.start }, edit);
    at = edit.end;
  }
  pieces.push({ start: at, end: range.end });
  return pieces;
}

export function applyEdits(code: string, edits: readonly Edit[]): string {
  return piecesOf({ start: 0, end: code.length }, edits)
    .map((piece) => ("text" in piece ? piece.text : code.slice(piece.start, piece.end)))
    .join("");
}
