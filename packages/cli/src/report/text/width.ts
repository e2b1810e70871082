import stringWidth from "string-width";

const ASCII = /^[ -~]*$/;
let segmenter: Intl.Segmenter | undefined;

/** How many terminal columns printable text takes. */
export function widthOf(text: string): number {
  return ASCII.test(text) ? text.length : stringWidth(text);
}

function graphemes(text: string): string[] {
  if (ASCII.test(text)) return [...text];
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

/** Keeps the start or the end of printable text, within `columns`, and marks the cut. */
export function clip(text: string, columns: number, keep: "start" | "end" = "start"): string {
  // Measuring is slow and a line may be megabytes long. No column takes more code units than this.
  const reach = columns * 16;
  const near = keep === "start" ? text.slice(0, reach) : text.slice(-reach);
  if (near === text && widthOf(text) <= columns) return text;

  const kept: string[] = [];
  let room = columns - 1;
  for (const grapheme of keep === "start" ? graphemes(near) : graphemes(near).reverse()) {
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
    if (last !== undefined && (!last.trim() || widthOf(`${last} ${word}`) <= columns))
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Pads each cell to the width of its column: the first column to the left, the others, which hold figures, right. */
export function alignColumns(rows: readonly (readonly string[])[]): string[][] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, widthOf(cell))));
  return rows.map((row) =>
    row.map((cell, index) => {
      const padding = " ".repeat((widths[index] ?? 0) - widthOf(cell));
      return index === 0 ? cell + padding : padding + cell;
    }),
  );
}
