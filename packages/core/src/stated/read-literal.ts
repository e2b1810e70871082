import jsTokens, { type Token } from "js-tokens";
import { numberAtom, type Literal } from "../model/literal.ts";

const ATOMS = ["true", "false", "null", "undefined", "NaN", "Infinity"];
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", v: "\v", 0: "\0" };
const MAX_DEPTH = 100;

/** The complete literal that `text` begins with, and its end. Nothing is evaluated. */
export function readLiteral(text: string): { literal: Literal; end: number } | undefined {
  const reader = new Reader(text);
  const literal = reader.literal(0);
  return literal && { literal, end: reader.end };
}

class Reader {
  /** The end of the last token taken. */
  end: number = 0;
  readonly #tokens: Iterator<Token>;
  #token: Token | undefined;
  #scanned = 0;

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
    return token.value === "-" || token.value === "+" ? signed(token.value, this.#take()) : scalar(token);
  }

  #entry(depth: number): [string, Literal] | undefined {
    const token = this.#take();
    const key = token?.type === "IdentifierName" ? ({ kind: "atom", text: token.value } as const) : scalar(token);
    const value = key && this.#take()?.value === ":" ? this.literal(depth) : undefined;
    if (!value) return undefined;
    return [key!.kind === "string" ? key!.value : (key as { text: string }).text, value];
  }

  #list<T>(close: string, read: () => T | undefined): T[] | undefined {
    const items: T[] = [];
    while (this.#token?.value !== close) {
      const item = read();
      if (item === undefined) return undefined;
      items.push(item);
      if (this.#token?.value === ",") this.#take();
      else if (this.#token?.value !== close) return undefined;
    }
    this.#take();
    return items;
  }

  #take(): Token | undefined {
    const taken = this.#token;
    this.end = this.#scanned;
    do {
      this.#token = this.#tokens.next().value as Token | undefined;
      this.#scanned += this.#token?.value.length ?? 0;
    } while (this.#token && isTrivia(this.#token));
    return taken;
  }
}

/** A comment that stands for something left out, as in `[1, /* ... *\/]`, makes a literal incomplete. */
function isTrivia({ type, value }: Token): boolean {
  if (type === "SingleLineComment") return !/\.\.\.|…|\b(?:more|etc)\b/.test(value);
  return type === "WhiteSpace" || type === "LineTerminatorSequence";
}

function signed(sign: string, token: Token | undefined): Literal | undefined {
  const atom = token?.type === "NumericLiteral" || token?.value === "Infinity" ? scalar(token) : undefined;
  if (atom?.kind !== "atom" || sign === "+") return atom;
  return atom.text === "0n" ? atom : { kind: "atom", text: `-${atom.text}` };
}

function scalar(token: Token | undefined): Literal | undefined {
  if (token?.type === "IdentifierName")
    return ATOMS.includes(token.value) ? { kind: "atom", text: token.value } : undefined;
  if (token?.type === "NumericLiteral") {
    const digits = token.value.replaceAll("_", "");
    if (/^0\d/.test(digits)) return undefined;
    return digits.endsWith("n")
      ? { kind: "atom", text: `${BigInt(digits.slice(0, -1))}n` }
      : numberAtom(Number(digits));
  }
  const quoted = (token?.type === "StringLiteral" || token?.type === "NoSubstitutionTemplate") && token.closed;
  return quoted ? { kind: "string", value: unescape(token.value.slice(1, -1)) } : undefined;
}

function unescape(text: string): string {
  return text.replace(
    /\\(?:u\{([\da-fA-F]{1,5}|10[\da-fA-F]{4})\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|([^]))/g,
    (_, ...groups: (string | undefined)[]) => {
      const [braced, four, two, char] = groups;
      if (char === undefined) return String.fromCodePoint(parseInt((braced ?? four ?? two)!, 16));
      return char === "\n" ? "" : (ESCAPES[char] ?? char);
    },
  );
}
