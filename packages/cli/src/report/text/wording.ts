import type { Place } from "tskeptic/service";
import { oneLine } from "./printable.ts";

/** An amount with its noun: `1 file`, `2 files`. */
export function pluralize(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

/** The form that terminals and editors turn into a link. */
export function formatPlace({ file, line, column }: Place): string {
  return `${oneLine(file)}:${line}:${column}`;
}

/** Rounds down, so that 100% always means all. */
export function percentage(part: number, whole: number): string {
  const percent = whole === 0 ? 100 : Math.floor((part * 1000) / whole) / 10;
  return `${percent.toFixed(1)}%`;
}

export function splitFirstLine(text: string): { first: string; rest: string[] } {
  const end = text.indexOf("\n");
  if (end === -1) return { first: text, rest: [] };
  return { first: text.slice(0, end), rest: text.slice(end + 1).split("\n") };
}

/** Indents the lines that are not empty. */
export function indent(lines: readonly string[], by = "  "): string[] {
  return lines.map((line) => line && by + line);
}

/** Joins the blocks that hold anything, with an empty line between each two. */
export function paragraphs(blocks: readonly (readonly string[])[]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index === 0 ? block : ["", ...block]));
}
