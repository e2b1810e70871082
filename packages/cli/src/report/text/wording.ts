import type { Place } from "../../model/report.ts";
import { oneLine } from "./printable.ts";

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

/** The form that terminals and editors turn into a link. */
export function formatPlace({ file, line, column }: Place): string {
  return `${oneLine(file)}:${line}:${column}`;
}

/** Rounds down, so that only the whole is ever 100%. */
export function percentage(part: number, whole: number): string {
  return `${(whole === 0 ? 100 : Math.floor((part * 1000) / whole) / 10).toFixed(1)}%`;
}

export function indent(lines: readonly string[], by = "  "): string[] {
  return lines.map((line) => line && by + line);
}

/** Joins the blocks that hold anything, with an empty line between each two. */
export function paragraphs(blocks: readonly (readonly string[])[]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index === 0 ? block : ["", ...block]));
}
