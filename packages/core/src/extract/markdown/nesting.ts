import { MarkdownError } from "./block.ts";

/** remark takes quadratic time, and then runs out of stack, on quotes and lists that are nested without end. */
const MAX_NESTING = 100;

/** Each level of a list is two nodes, the list and its item, and the innermost holds a paragraph and its text. */
export const MAX_TREE_DEPTH = MAX_NESTING * 2 + 2;

/** A line that opens too many quotes and items, unless it is a thematic break such as `- - -`. */
const DEEP_LINE = new RegExp(
  `^(?:[ \\t]*(?:>|(?:[-+*]|\\d{1,9}[.)])[ \\t])){${MAX_NESTING + 1}}(?![-*> \\t]*[-*][ \\t]*$)`,
  "m",
);
/** An item that is indented too far. */
const DEEP_ITEM = new RegExp(`^(?: {${MAX_NESTING * 4},}|\\t{${MAX_NESTING},})(?:[-+*]|\\d{1,9}[.)])[ \\t]`, "m");

export function tooDeep(at: number): MarkdownError {
  return new MarkdownError(`it is nested deeper than the limit of ${MAX_NESTING} levels`, at);
}

/** Refuses deep quotes and lists before any time is spent on them. */
export function checkNesting(text: string): void {
  const deep = DEEP_LINE.exec(text) ?? DEEP_ITEM.exec(text);
  if (deep) throw tooDeep(deep.index);
}
