// The strings that a page's expressions stand for: literals, the page's own constants, and files imported as text.
import { edited } from "../../base/text/edit.ts";
import { slice, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import type { Value } from "./elements.ts";
import { rangeOfMatch } from "./page-lines.ts";
import { tokensIn, type Token } from "./tokens.ts";

/** A file that a page imports as text. The range is that of the specifier. */
export interface RawImport extends Range {
  path: string;
  /** The variable that holds the text. */
  name: string | undefined;
}

/** `"!!raw-loader!./a.ts"` for webpack, `"./a.ts?raw"` for Vite, and `"./a.ts" with { type: "text" }`. */
const RAW_SPECIFIER =
  /(?:\bimport\s+([\w$]+)\s+from\s*|\b(?:from\s*|require\(|import\())["'](?:!*raw-loader[^!"'\n]*!([^"'\n]+)["']|([^"'\n]+)(?:\?raw["']|["']\s*with\s*\{\s*type:\s*["']text))/g;
const CONSTANT = /^(?:export +)?const +([\w$]+) *=/gm;
/** What may stand around a literal, since it changes only white space, or keeps backslashes. */
const BEFORE_LITERAL = /^(?:dedent\(?|String\.raw)?$/;
const AFTER_LITERAL = /^\)?(?:\.trim\(\))?$/;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", "\n": "" };
const OTHER_ESCAPE = /[\dbfruvx]/;
const CHARACTER_REFERENCE = /&#?\w+;/;

export function rawImportsIn(text: string): RawImport[] {
  return Array.from(text.matchAll(RAW_SPECIFIER), (match) => {
    const [, name, loaded, raw = ""] = match;
    return { ...rangeOfMatch(match), name, path: loaded ?? raw };
  });
}

/** The name of the variable that is all of a value, if one is. */
export function variableOf({ tokens = [] }: Value): string | undefined {
  const [first, ...rest] = tokens;
  return first?.type === "IdentifierName" && AFTER_LITERAL.test(textOf(rest)) ? first.value : undefined;
}

/** The string that a value stands for; `undefined` if only running the page would tell. */
export function stringOf(value: Value, page: Excerpt): Excerpt | undefined {
  if (!value.tokens) {
    const text = slice(page, value);
    return CHARACTER_REFERENCE.test(text.text) ? undefined : text;
  }
  const name = variableOf(value);
  return literalOf(name === undefined ? value.tokens : initializerOf(name, page.text), page);
}

function initializerOf(name: string, text: string): Token[] {
  const [declaration, another] = [...text.matchAll(CONSTANT)].filter((match) => match[1] === name);
  if (!declaration || another) return [];
  const tokens: Token[] = [];
  for (const token of tokensIn(text, { start: rangeOfMatch(declaration).end, end: text.length })) {
    const beginsLine = text.slice(tokens.at(-1)?.end ?? token.start, token.start).includes("\n");
    if (token.value === ";" || (beginsLine && !/^[.+]/.test(token.value))) break;
    tokens.push(token);
  }
  return tokens;
}

function literalOf(tokens: readonly Token[], page: Excerpt): Excerpt | undefined {
  const index = tokens.findIndex(({ isString }) => isString);
  const literal = tokens[index];
  const before = textOf(tokens.slice(0, index));
  if (!literal || !BEFORE_LITERAL.test(before) || !AFTER_LITERAL.test(textOf(tokens.slice(index + 1)))) {
    return undefined;
  }
  const written = slice(page, { start: literal.start + 1, end: literal.end - 1 });
  return before === "String.raw" ? written : unescaped(written);
}

function unescaped(written: Excerpt): Excerpt | undefined {
  const escapes = [...written.text.matchAll(/\\([^])/g)];
  if (escapes.some(([, char = ""]) => OTHER_ESCAPE.test(char))) return undefined;
  const edits = escapes.map(({ index, 1: char = "" }) => {
    const text = ESCAPES[char];
    // A character that stands for itself keeps its place.
    return { start: index, end: index + (text === undefined ? 1 : 2), text: text ?? "" };
  });
  return edited(written, edits);
}

function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ value }) => value).join("");
}
