import jsTokens, { type Token } from "js-tokens";
import { numberAtom, type Literal } from "../model/literal.ts";

const ATOMS = ["true", "false", "null", "undefined", "NaN", "Infinity"];
/** By what follows the backslash. An escaped line end stands for nothing. */
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v", 0: "\0", "\n": "" };
const ESCAPE_SEQUENCE = /\\(?:u\{(?:[\da-fA-F]{1,5}|10[\da-fA-F]{4})\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[^])/g;
const MAX_DEPTH = 100;

/** The complete literal that `text` begins with, and its end. Nothing is evaluated. */
export function readLiteral(text: string): { literal: Literal; end: number } | undefined {
  const reader = new Reader(text);
  const literal = reader.literal(0);
  return literal && { literal, end: reader.end };
}

/** Whether a stated value has remarks between its parts. */
export function hasInnerComment(text: string): boolean {
  return [...jsTokens(text)].some(({ type }) => type === "SingleLineComment");
}

class Reader {
  /** The end of the last token taken. */
  end = 0;
  readonly #tokens: Iterator<Token>;
  /** The next token that is no trivia, and its end. */
  #next: Token | undefined;
  #nextEnd = 0;

  constructor(text: string) {
    this.#tokens = jsTokens(text)[Symbol.iterator]();
    this.#take();
  }

  literal(depth: number): Literal | undefined {
    const token = this.#take();
    if (!token || depth > MAX_DEPTH) return undefined;
    if (token.value === "[") {
      const items = this.#list("]", () => this.literal(depth + 1));
      return items && { kind: "array", items };
    }
    if (token.value === "{") {
      const entries = this.#list("}", () => this.#entry(depth + 1));
      return entries && { kind: "object", entries };
    }
    if (token.value === "-" || token.value === "+") return signed(token.value, this.#take());
    return scalar(token);
  }

  #entry(depth: number): [key: string, value: Literal] | undefined {
    const key = keyOf(this.#take());
    if (key === undefined || this.#take()?.value !== ":") return undefined;
    const value = this.literal(depth);
    return value && [key, value];
  }

  #list<T>(close: string, read: () => T | undefined): T[] | undefined {
    const items: T[] = [];
    while (this.#next?.value !== close) {
      const item = read();
      if (item === undefined) return undefined;
      items.push(item);
      if (this.#next?.value === ",") this.#take();
      else if (this.#next?.value !== close) return undefined;
    }
    this.#take();
    return items;
  }

  #take(): Token | undefined {
    const taken = this.#next;
    this.end = this.#nextEnd;
    do {
      this.#next = this.#tokens.next().value as Token | undefined;
      this.#nextEnd += this.#next?.value.length ?? 0;
    } while (this.#next && isTrivia(this.#next));
    return taken;
  }
}

/** A comment that stands for something left out, as in `[1, /* ... *\/]`, makes a literal incomplete. */
function isTrivia({ type, value }: Token): boolean {
  if (type === "SingleLineComment") return !/\.\.\.|…|\b(?:more|etc)\b/.test(value);
  return type === "WhiteSpace" || type === "LineTerminatorSequence";
}

function keyOf(token: Token | undefined): string | undefined {
  if (token?.type === "IdentifierName") return token.value;
  const key = token && scalar(token);
  if (key?.kind === "string") return key.value;
  return key?.kind === "atom" ? key.text : undefined;
}

function signed(sign: "+" | "-", token: Token | undefined): Literal | undefined {
  const isNumber = token?.type === "NumericLiteral" || token?.value === "Infinity";
  const atom = isNumber ? scalar(token) : undefined;
  if (atom?.kind !== "atom" || sign === "+") return atom;
  // A bigint has no negative zero.
  return atom.text === "0n" ? atom : { kind: "atom", text: `-${atom.text}` };
}

function scalar(token: Token): Literal | undefined {
  switch (token.type) {
    case "IdentifierName":
      return ATOMS.includes(token.value) ? { kind: "atom", text: token.value } : undefined;
    case "NumericLiteral":
      return numeric(token.value.replaceAll("_", ""));
    case "StringLiteral":
    case "NoSubstitutionTemplate":
      return token.closed ? { kind: "string", value: unescape(token.value.slice(1, -1)) } : undefined;
    default:
      return undefined;
  }
}

function numeric(digits: string): Literal | undefined {
  // `010` is octal in a script and an error in a module.
  if (/^0\d/.test(digits)) return undefined;
  if (digits.endsWith("n")) return { kind: "atom", text: `${BigInt(digits.slice(0, -1))}n` };
  return numberAtom(Number(digits));
}

function unescape(text: string): string {
  return text.replace(ESCAPE_SEQUENCE, (sequence) => {
    const body = sequence.slice(1);
    if (body.length === 1) return ESCAPES[body] ?? body;
    const hexDigits = body.replace(/[ux{}]/g, "");
    return String.fromCodePoint(parseInt(hexDigits, 16));
  });
}
