import { matchesShape } from "./compare-shapes.ts";
import { readWholeShape } from "./read-shape.ts";

/** Whether a stated text is what was printed: as it stands, in quotes, or as the same value laid out differently. */
export function showsText(stated: string, printed: string): boolean {
  if (stated === printed || stringIn(stated) === printed) return true;
  if (printed !== printed.trim()) return false;
  const statedShape = readWholeShape(stated);
  const printedShape = statedShape && readWholeShape(printed);
  if (!statedShape || !printedShape) return false;
  return matchesShape(statedShape, printedShape, { exactNames: true });
}

/** The value of a text that is one string in quotes. */
export function stringIn(text: string): string | undefined {
  const shape = readWholeShape(text);
  return shape?.kind === "string" ? shape.value : undefined;
}

/** Output less the stack of each error in it, and the properties that Node prints below that. */
export function withoutStacks(output: string): string {
  return output.replace(/\n +at .*?(?: \{\n[^]*?\n\})?$/gm, "");
}

/** A line that stands for any number of lines. */
export function isGapLine(line: string): boolean {
  return /^\s*(?:\.\.\.|…)\s*$/.test(line);
}

/** Editors strip the spaces at the end of a line, and neither a fence nor a comment shows its last line's end. */
export function trimmedLines(output: string): string[] {
  const trimmed = output.trimEnd();
  return trimmed === "" ? [] : trimmed.split(/\r?\n/).map((line) => line.trimEnd());
}
