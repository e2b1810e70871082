import type { Range } from "../base/text/lines.ts";

/** One word of a fence's info string, such as `no_run`, `title="a b"` or `ts{1,3}`. */
export interface Word extends Range {
  /** Empty for a word that begins with a bracket or other mark. */
  name: string;
  /** From `name=value`, `name="value"` or `name(expected = "value")`. */
  value?: string;
}

/** A template's name may have dots, and so has Vitest's mark. */
const NAME = /^(?:@?import\.meta\.vitest$|skt-[\w.-]+|[\w-]+)/;
const CLOSER: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/y;
/** A marker such as `/two words/`, which highlights what it matches. */
const PATTERN = /\/(?:[^/\\]|\\.)+\/[a-z]*(?:[\d,-]+|#\w+)?(?=\s|$)/y;

/** The one word whose value is a list. A comma ends it only where a space follows. */
const LIST = /placeholders=[^\s"',]+(?:,[^\s,]+)*/y;

/** Splits at commas and spaces that are outside brackets, quoted values and patterns. */
export function wordsOf(info: string): Word[] {
  const words: Word[] = [];
  for (let start = 0; start < info.length; start++) {
    if (/[\s,]/.test(info.charAt(start))) continue;
    const end = endOfWord(info, start);
    const text = info.slice(start, end);
    const [name = ""] = NAME.exec(text) ?? [];
    const value = valueOf(text.slice(name.length));
    words.push({ start, end, name, ...(value !== undefined && { value }) });
    start = end;
  }
  return words;
}

function endOfWord(info: string, start: number): number {
  LIST.lastIndex = start;
  if (LIST.test(info)) return LIST.lastIndex;
  const closers: string[] = [];
  let previous = "=";
  for (let at = start; at < info.length; at++) {
    const char = info.charAt(at);
    if (closers.length === 0 && /[\s,]/.test(char)) return at;
    const closer = CLOSER[char];
    QUOTED.lastIndex = at;
    PATTERN.lastIndex = at;
    // Only a value is quoted; elsewhere a quote mark may be an apostrophe.
    if (previous === "=" && QUOTED.test(info)) at = QUOTED.lastIndex - 1;
    else if (previous === "=" && closers.length === 0 && PATTERN.test(info)) at = PATTERN.lastIndex - 1;
    else if (char === closers.at(-1)) closers.pop();
    else if (closer) closers.push(closer);
    if (char !== " ") previous = char;
  }
  return info.length;
}

function valueOf(rest: string): string | undefined {
  const assignment = /^=(.*)$/s.exec(rest) ?? /^\(\s*expected\s*=(.*)\)$/s.exec(rest);
  const value = assignment?.[1]?.trim();
  if (value === undefined) return undefined;
  QUOTED.lastIndex = 0;
  const quoted = QUOTED.exec(value)?.[0];
  return quoted ? quoted.slice(1, -1).replace(/\\(["'\\])/g, "$1") : value;
}
