// Tells a comment that quotes output wrongly from one that describes it.
import { stringIn } from "./printed-text.ts";

const VALUE = String.raw`"[^"]*"|'[^']*'|\x60[^\x60]*\x60|-?\d[\d.]*(?<!\.)n?|true|false|null|undefined|NaN`;
const LIST_OF_VALUES = new RegExp(String.raw`^(?:${VALUE})(?:,? (?:and |then |and then )?(?:${VALUE}))+$`);
const PLACEHOLDER = /\.\.\.|…|<[\w -]+>|\$\{|\b(?:etc|e\.g|or)\b/;
const DESCRIPTION = /^(?:nothing|none|errors?|string|number|boolean|object|array|result|value|varies|random)$/i;

/** A line, less a remark in brackets at its end. Chinese and Japanese have wide brackets, with no space before them. */
export function withoutAside(line: string): string {
  return line.replace(/(?<!\s)(?:\s+\([^()]*\)|\s*（[^（）]*）)[.。]?$/, "");
}

/** The values of a line that lists several, as they would be printed. */
export function valuesListedIn(line: string): string[] | undefined {
  const list = withoutAside(line).replace(/\.$/, "");
  if (!LIST_OF_VALUES.test(list)) return undefined;
  return Array.from(list.matchAll(new RegExp(VALUE, "g")), ([value]) => stringIn(value) ?? value);
}

/** Rules on one line that lists several values, as `1, 2, 3` and `'a' then 'b'` do, or that stands for several lines. */
export function summaryOf(line: string, actual: readonly string[]): "same" | "different" | "unclear" | undefined {
  if (actual.length > 1 && [", ", " "].some((separator) => actual.join(separator) === line)) return "same";
  const values = valuesListedIn(line);
  if (!values) return actual.length > 1 ? "unclear" : undefined;
  if (values.join(" ") === actual.join(" ")) return "same";

  const statedWords = wordsOf(values);
  const actualWords = wordsOf(actual);
  // The remark may be that the order is not certain.
  const isReordered = withoutAside(line) !== line && statedWords.toSorted().join() === actualWords.toSorted().join();
  return statedWords.length === actualWords.length && !isReordered ? "different" : "unclear";
}

/** Whether stated lines that are not the actual ones are near enough to have been meant as them. */
export function resembles(stated: readonly string[], actual: readonly string[]): boolean {
  const lines = stated.map(withoutAside).filter((line) => !/^\s*(?:\.\.\.|…)$/.test(line));
  if (lines.some((line) => PLACEHOLDER.test(line) && !actual.includes(line))) return false;
  const statedWords = wordsOf(lines.map((line) => stringIn(line) ?? line));
  const actualWords = wordsOf(actual);
  const isRemarkedOn =
    statedWords.length > actualWords.length && lines.length === 1 && lines.join().includes(actual.join());
  if (isRemarkedOn) return false;

  const isWordForLine = statedWords.length === lines.length && actualWords.length === actual.length;
  if (isWordForLine) return !statedWords.some((word) => DESCRIPTION.test(word));
  const shared = statedWords.filter((word) => actualWords.includes(word));
  return shared.length * 2 >= statedWords.length;
}

function wordsOf(lines: readonly string[]): string[] {
  return lines.join(" ").split(/\s+/).filter(Boolean);
}
