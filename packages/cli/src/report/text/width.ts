import stringWidth from "string-width";

const ASCII = /^[ -~]*$/;
/** An upper bound on the UTF-16 code units that one column of text takes. */
const MAX_UNITS_PER_COLUMN = 16;

/** Made on first use, since that is slow and most reports are all ASCII. */
let segmenter: Intl.Segmenter | undefined;

/** How many terminal columns printable text takes. */
export function widthOf(text: string): number {
  return ASCII.test(text) ? text.length : stringWidth(text);
}

function graphemes(text: string): string[] {
  if (ASCII.test(text)) return text.split("");
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Keeps the start or the end of printable text, within `columns`, and marks the cut. */
export function clip(text: string, columns: number, keep: "start" | "end" = "start"): string {
  // Measuring is slow and a line may be megabytes long, so only the part that could fit is measured.
  const limit = columns * MAX_UNITS_PER_COLUMN;
  const part = keep === "start" ? text.slice(0, limit) : text.slice(-limit);
  if (part === text && widthOf(text) <= columns) return text;

  const kept: string[] = [];
  let room = columns - 1;
  for (const grapheme of keep === "start" ? graphemes(part) : graphemes(part).reverse()) {
    room -= widthOf(grapheme);
    if (room < 0) break;
    kept.push(grapheme);
  }
  return keep === "start" ? `${kept.join("")}…` : `…${kept.reverse().join("")}`;
}

/** Breaks a line at spaces to fit `columns`. A word that is longer than that stays whole. */
export function wrap(text: string, columns: number): string[] {
  if (columns === Infinity) return [text];
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && hasRoomFor(word, last, columns)) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A line that is only indentation takes a word of any length. */
function hasRoomFor(word: string, line: string, columns: number): boolean {
  return line.trim() === "" || widthOf(`${line} ${word}`) <= columns;
}

/** Pads each cell to the width of its column: the first column to the left, the others, which hold figures, right. */
export function alignColumns(rows: readonly (readonly string[])[]): string[][] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, cell] of row.entries()) widths[index] = Math.max(widths[index] ?? 0, widthOf(cell));
  }
  return rows.map((row) =>
    row.map((cell, index) => {
      const padding = " ".repeat((widths[index] ?? 0) - widthOf(cell));
      return index === 0 ? cell + padding : padding + cell;
    }),
  );
}

/** Wraps texts behind a margin. On the first line, `opening` stands in its place. */
export function hanging(opening: string, margin: number, texts: readonly string[], columns: number): string[] {
  const lines = texts.flatMap((text) => wrap(text, columns - margin));
  return lines.map((line, index) => (index === 0 ? opening : " ".repeat(margin)) + line);
}
