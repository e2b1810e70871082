import { MarkdownError } from "./block.ts";

/** remark takes quadratic time, and then runs out of stack, on quotes and lists that are nested without end. */
export const MAX_NESTING = 100;

const DEEP_LINE = new RegExp(
  `^(?:[ \\t]*(?:>|(?:[-+*]|\\d{1,9}[.)])[ \\t])){${MAX_NESTING + 1}}(?![-*> \\t]*[-*][ \\t]*$)`,
  "m",
);
const DEEP_ITEM = new RegExp(`^(?: {${MAX_NESTING * 4},}|\\t{${MAX_NESTING},})(?:[-+*]|\\d{1,9}[.)])[ \\t]`, "m");

/** The compiler takes minutes over thousands of nested brackets. */
export const MAX_BRACKET_DEPTH = 500;

/** Those in strings and comments count too, which is near enough for a limit. */
export function bracketDepth(code: string): number {
  let [depth, deepest] = [0, 0];
  for (const bracket of code.length > MAX_BRACKET_DEPTH ? (code.match(/[()[\]{}]/g) ?? []) : []) {
    depth += "([{".includes(bracket) ? 1 : -1;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

export function tooDeep(at: number): MarkdownError {
  return new MarkdownError(`it is nested deeper than the limit of ${MAX_NESTING} levels`, at);
}

/** Refuses deep quotes and lists before any time is spent on them. */
export function checkNesting(text: string): void {
  const deep = DEEP_LINE.exec(text) ?? DEEP_ITEM.exec(text);
  if (deep) throw tooDeep(deep.index);
}
