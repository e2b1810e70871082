import type { StatedValueBase } from "../../model/stated.ts";
import { HOLDS, mismatch, unchecked, type ObservedValue, type Ruling, type StatedForm } from "../form.ts";
import { judgeValues } from "../judge-values.ts";
import { BARE_MARKER } from "../markers.ts";
import { outputDifferences } from "../output-differences.ts";
import { readValue, requestValue } from "../read-value.ts";

export interface StatedText extends StatedValueBase {
  kind: "text";
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    text: StatedText;
  }
}

const EMPTY_CASE = /^\s*(?:None|Nothing|Nil)\b(?!\()/;
const OPENING = /^\s*[A-Z][\w$.]*\(/;
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;
/** `Some(value)`, `Ok(...)`, `Err(<reason>)` */
const PLACEHOLDER = /\.\.\.|…|<|\b(?!(?:true|false|null|undefined)\b)[A-Za-z]\w*\b(?![(:])/;

/** A value as its own `toString()` gives it, in the notation of a constructor: `// => Some(6)`, `// => None`. */
export const textForm: StatedForm<StatedText> = {
  reads: ["value"],

  read: (claim) =>
    readValue(claim, (text) => {
      const end = endOfNotation(text);
      const mayBeProse = claim.marker === BARE_MARKER && EMPTY_CASE.test(text) && /\S/.test(text.slice(end));
      return end === undefined || mayBeProse ? undefined : { fields: { kind: "text" }, end };
    }),

  instrument: (stated) => ({ ...requestValue(stated), depth: 2, asText: true }),

  judge: (stated, observed) => judgeValues(stated, observed, (actual) => compareOwnText(stated, actual)),
};

export function compareOwnText({ text, written }: StatedValueBase, { ownText, inspected }: ObservedValue): Ruling {
  const actual = [ownText, inspected].find((shown) => shown !== undefined && endOfNotation(shown) === shown.length);
  if (actual === undefined) return unchecked("its value does not print itself in that notation");
  if (normalized(actual) === normalized(text)) return HOLDS;

  const isSameCase = OPENING.exec(actual)?.[0] === OPENING.exec(text)?.[0];
  const content = text.replace(OPENING, "").replace(QUOTED, "");
  const isLoose = PLACEHOLDER.test(content) || actual.includes("[object ") || lettersOf(actual) === lettersOf(text);
  const isQualified = text.replace(/^[\w$]+\./, "") !== text && !/^[\w$]+\./.test(actual);
  if ((isSameCase && isLoose) || isQualified) return unchecked("it describes its value, and does not quote it");
  const differences = [outputDifferences(normalized(text), normalized(actual))];
  return { ...mismatch("value", text, actual), differences, correction: { kind: "text", written, text: actual } };
}

function endOfNotation(text: string): number | undefined {
  const emptyCase = EMPTY_CASE.exec(text);
  if (emptyCase) return emptyCase[0].length;
  if (!OPENING.test(text)) return undefined;
  const [line = ""] = /^\s*.*/.exec(text) ?? [];
  let depth = 0;
  for (const { 0: bracket, index } of line.replace(QUOTED, (quoted) => " ".repeat(quoted.length)).matchAll(/[()]/g)) {
    depth += bracket === "(" ? 1 : -1;
    if (depth === 0) return index + 1;
  }
  return undefined;
}

/** Neither the kind of quote nor the space between tokens matters. */
function normalized(text: string): string {
  const token = new RegExp(`${QUOTED.source}|\\s*[,:{}[\\]]\\s*`, "g");
  return text.replace(token, (found) => (/^["']/.test(found) ? `"${found.slice(1, -1)}"` : found.trim()));
}

/** `toString()` often drops the quotes and brackets of what it holds. */
function lettersOf(text: string): string {
  return normalized(text).replace(/["[\]]/g, "");
}
