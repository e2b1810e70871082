// Reads an element of JSX, HTML or Vue from a page's text. In a `.md` file, remark gives no tree for one.
import type { Range } from "../../base/text/lines.ts";
import { tokensIn, type Token } from "./tokens.ts";

/** An attribute's value, or an element's child. Its range leaves out the quotes or braces. */
export interface Value extends Range {
  /** Set if it is an expression, and not plain text. */
  tokens?: Token[];
}

export interface Element extends Range {
  name: string;
  /** By name, in lower case. An expression that is all that the element holds is `children`, as in React. */
  attributes: Map<string, Value>;
  /** It holds text or other elements, and its range is only that of its opening tag. */
  hasContent: boolean;
}

/** These keep a page of braces that are never closed from taking quadratic time. */
const MAX_EXPRESSION_LENGTH = 50_000;
const MAX_DEPTH = 20;

/** The element that opens at `start`, if one does. */
export function elementAt(text: string, start: number): Element | undefined {
  const reader = new TagReader(text, start);
  const name = reader.take(/<([A-Za-z][\w.-]*)(?=[\s/>])/y)?.[1];
  if (name === undefined) return undefined;
  const attributes = new Map<string, Value>();
  for (;;) {
    if (reader.take(/\s*\/>/y)) return { name, attributes, hasContent: false, start, end: reader.at };
    if (reader.take(/\s*>/y)) break;
    // A spread has no name.
    if (reader.expression()) continue;
    const [, colon, key, equals] = reader.take(/\s+(:?)([@#\w][\w:.-]*)(\s*=\s*)?/y) ?? [];
    if (key === undefined) return undefined;
    if (!equals) continue;
    const value = reader.expression() ?? reader.text();
    if (!value) return undefined;
    // In Vue, `:code="a"` gives an expression.
    attributes.set(key.toLowerCase(), colon ? { ...value, tokens: [...tokensIn(text, value)] } : value);
  }
  const tagEnd = reader.at;
  const child = reader.expression();
  const hasContent = !reader.take(/\s*<\/[\w.-]+\s*>/y);
  if (child && !hasContent) attributes.set("children", child);
  return { name, attributes, hasContent, start, end: hasContent ? tagEnd : reader.at };
}

/** Each method moves past what it gives, and stays where it is if it gives nothing. */
class TagReader {
  at: number;
  readonly #text: string;

  constructor(text: string, at: number) {
    this.#text = text;
    this.at = at;
  }

  /** `pattern` has the flag `y`. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.#text) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  text(): Value | undefined {
    const match = this.take(/(["'])[^]*?\1|[^\s"'<>{]+?(?=\s|\/?>)/y);
    const quote = match?.[1]?.length ?? 0;
    return match && { start: match.index + quote, end: this.at - quote };
  }

  expression(): Value | undefined {
    const before = this.at;
    if (!this.take(/\s*\{/y)) return undefined;
    const start = this.at;
    const tokens: Token[] = [];
    let depth = 0;
    for (const token of tokensIn(this.#text, { start, end: start + MAX_EXPRESSION_LENGTH }, true)) {
      if (token.value === "{") depth++;
      if (token.value === "}") depth--;
      if (depth > MAX_DEPTH) break;
      if (depth < 0) {
        this.at = token.end;
        return { start, end: token.start, tokens };
      }
      tokens.push(token);
    }
    this.at = before;
    return undefined;
  }
}
