// Reads values as Node's `util.inspect` prints them, and as authors shorten that. Nothing is evaluated.
import { matchDate } from "./date-notation.ts";
import { printHoles } from "./print-literal.ts";
import { readLiteral } from "./read-literal.ts";

/** A value, as far as its printed text shows it. */
export type Shape =
  | { kind: "string"; value: string }
  /** A number, a date, `[Function: f]` or the like, which is compared as text. `isText` marks a word of a printed line. */
  | { kind: "word"; text: string; isText?: true }
  /** A date in any notation but Node's. */
  | { kind: "date"; text: string }
  /** `0.333...` */
  | { kind: "digits"; text: string }
  /** `...`, which stands for a value or for any number of entries. */
  | { kind: "gap" }
  | Container;

export interface Container {
  kind: "list" | "record";
  /** `Map` and `2` in `Map(2) {`. */
  name?: string;
  size?: string;
  entries: ShapeEntry[];
}

export interface ShapeEntry {
  /** A property's name, or the key of a Map's entry. */
  key?: string | Shape;
  value: Shape;
}

const MAX_DEPTH = 100;
const LONGEST_DATE = 80;
/** A date as Node prints it. */
export const ISO_DATE: string = String.raw`[-+]?\d{4,6}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z`;
const SPACE = /(?:\s+|\/\/.*)*/y;
const GAP = /(?:\.\.\.|…)(?: ?\d+ more items?)?/y;
const HOLES = /<(?:(\d+) empty items?|empty)>/y;
const DIGITS = /-?\d+\.\d+(?=\.\.\.|…)/y;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\\n]|\\.)*`/sy;
const ATOM = /(?:[-+]?(?:\.?\d(?:[eE][-+]|\.(?=\d)|\w)*|Infinity)|true|false|null|undefined|NaN)(?![\w$])/y;
const PROPERTY = /(?:[\p{ID_Continue}$]+|\[?Symbol\([^)\n]*\)\]?|\[[\w$]+\])(?=\s*:)/uy;
/** What stands before the bracket of an instance: `Map(2)`, `Point`, `Foo [Tag]`, `[Object: null prototype]`. */
const HEAD =
  /(?:(?<name>[A-Z_$][\w$]*|\[\w+(?:\(\d+\))?: null prototype\]|\[\w+ (?:Iterator|Entries)\]|\[Arguments\])(?:\((?<size>\d+)\))?(?: \[[\w .]+\](?= [[{]))? ?)?(?<open>[[{])/y;
const WORD = new RegExp(
  [
    `${ISO_DATE}|Invalid Date`,
    String.raw`Symbol\([^)\n]*\)`,
    String.raw`<(?:pending|items unknown|Buffer[\da-f ]*|[\da-f ]*)>`,
    String.raw`/(?![*/])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+/[dgimsuvy]*`,
    String.raw`\[(?:\w*Function|class|Circular|Getter|Setter|Number|Boolean|BigInt|Symbol|\w*Error)\b(?![(,.]| \{)[^\]\n]*\]`,
    String.raw`\[String: (?:${STRING.source})\]`,
    String.raw`\[(?!(?:NaN|Infinity)\])[A-Z][\w$]*\](?! ?[[{])|\[\w+: null prototype\](?! ?[[{])`,
  ].join("|"),
  "y",
);
/** An error with no brackets, as Node prints one that has a stack. Only what was really printed is read so. */
const BARE_ERROR = /\w*Error\b(?!\(| \{)[^\n]*?(?<!\s)(?=\s*(?:,\s*\n|\n|$))/y;

/** The value that `text` begins with, and its end. */
export function readShape(text: string): { shape: Shape; end: number } | undefined {
  const reader = new ShapeReader(text, false);
  const shape = reader.shape(0);
  return shape && { shape, end: reader.end };
}

/** The value that is all of `text`. */
export function readWholeShape(text: string): Shape | undefined {
  const found = readShape(text);
  return found && text.slice(found.end).trim() === "" ? found.shape : undefined;
}

/** Reads what Node printed. A part that a class printed in a way of its own becomes one word. */
export function readInspected(text: string): Shape {
  const reader = new ShapeReader(text, true);
  const shape = reader.shape(0);
  return shape && reader.end === text.length ? shape : { kind: "word", text };
}

/** Node 20 puts a symbol that is a key in brackets, and authors put its description in quotes. */
function withPlainSymbol(text: string): string {
  return text.replace(/^\[?Symbol\((["']?)(.*)\1\)\]?$/, "Symbol($2)");
}

class ShapeReader {
  /** The end of the last text taken. */
  end = 0;
  readonly #text: string;
  readonly #isLenient: boolean;

  constructor(text: string, isLenient: boolean) {
    this.#text = text;
    this.#isLenient = isLenient;
  }

  shape(depth: number): Shape | undefined {
    if (depth > MAX_DEPTH) return undefined;
    this.#take(/<ref \*\d+>|<rejected>/y);
    const digits = this.#take(DIGITS)?.[0];
    if (this.#take(GAP)) return digits ? { kind: "digits", text: digits } : { kind: "gap" };
    const holes = this.#holes();
    if (holes > 0) return { kind: "word", text: printHoles(holes) };
    const word = this.#take(WORD)?.[0];
    if (word) return { kind: "word", text: withPlainSymbol(word) };
    const date = depth > 0 && !this.#isLenient ? this.#date() : undefined;
    if (date) return date;
    const head = this.#take(HEAD)?.groups;
    if (head) return this.#container(head, depth);
    return this.#string() ?? this.#atom() ?? this.#bareError() ?? this.#unknown();
  }

  #container({ name, size, open }: Record<string, string | undefined>, depth: number): Container | undefined {
    const close = open === "[" ? /\]/y : /\}/y;
    const entries: ShapeEntry[] = [];
    let mayGoOn = true;
    while (!this.#take(close)) {
      if (!mayGoOn) return undefined;
      // In a list, `Error: bad` is an item and no property.
      const error: Shape | undefined = open === "[" ? this.#bareError() : undefined;
      const entry: ShapeEntry | undefined = error ? { value: error } : this.#entry(depth + 1);
      if (!entry) return undefined;
      entries.push(entry);
      mayGoOn = this.#take(/,/y) !== undefined || entry.value.kind === "gap" || entry.value.kind === "date";
    }
    // Browsers and Jest name these two, and Node does not.
    const isNamed = name !== undefined && name !== "Array" && name !== "Object";
    return { kind: open === "[" ? "list" : "record", ...(isNamed && { name }), ...(size && { size }), entries };
  }

  #entry(depth: number): ShapeEntry | undefined {
    const property = this.#take(PROPERTY)?.[0];
    const first: Shape | undefined =
      property === undefined ? this.shape(depth) : { kind: "string", value: withPlainSymbol(property) };
    if (!first) return undefined;
    const isProperty = first.kind === "string" && this.#take(/:/y) !== undefined;
    if (!isProperty && !this.#take(/=>/y)) return { value: first };
    const value = this.shape(depth);
    return value && { key: isProperty ? first.value : first, value };
  }

  /** How many holes stand here in a row. Node counts them, and authors write `<empty>` for each. */
  #holes(): number {
    let count = 0;
    for (let match = this.#take(HOLES); match; match = this.#take(/,(?=\s*<(?:\d+ )?empty)/y) && this.#take(HOLES)) {
      count += Number(match[1] ?? 1);
    }
    return count;
  }

  /** Node breaks a long string at its line ends, and joins the pieces with `+`. */
  #string(): Shape | undefined {
    const quoted = this.#take(STRING)?.[0];
    if (quoted === undefined) return undefined;
    // Node does not escape `${`, which would begin a substitution.
    const literal = readLiteral(quoted.replace(/\\.|\$\{/gs, (text) => (text === "${" ? "\\${" : text)))?.literal;
    if (literal?.kind !== "string") return undefined;
    const rest = this.#take(/\+(?=\s*["'`])/y) && this.#string();
    return { kind: "string", value: literal.value + (rest?.kind === "string" ? rest.value : "") };
  }

  /** A browser adds the name of the zone. */
  #date(): Shape | undefined {
    const start = this.#nextToken();
    const text = matchDate(this.#text.slice(start, start + LONGEST_DATE))?.[0];
    if (text === undefined) return undefined;
    this.end = start + text.length;
    this.#take(/\([A-Z][\w ]*\)/y);
    return { kind: "date", text };
  }

  #atom(): Shape | undefined {
    const text = this.#take(ATOM)?.[0] ?? "";
    const found = readLiteral(text);
    const isWhole = found?.end === text.length;
    return isWhole && found.literal.kind === "atom" ? { kind: "word", text: found.literal.text } : undefined;
  }

  #bareError(): Shape | undefined {
    const error = this.#isLenient ? this.#take(BARE_ERROR)?.[0] : undefined;
    return error ? { kind: "word", text: `[${error}]` } : undefined;
  }

  #unknown(): Shape | undefined {
    const text = this.#isLenient ? this.#take(/(?:\([^()]*\)|[^,\]}\n])+/y)?.[0].trim() : undefined;
    return text ? { kind: "word", text } : undefined;
  }

  /** Takes what a sticky pattern matches after any space. */
  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#nextToken();
    const match = pattern.exec(this.#text);
    if (match) this.end = pattern.lastIndex;
    return match ?? undefined;
  }

  #nextToken(): number {
    SPACE.lastIndex = this.end;
    return this.end + (SPACE.exec(this.#text)?.[0].length ?? 0);
  }
}
