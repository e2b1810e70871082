import type { Literal } from "../model/literal.ts";

export interface PrintStyle {
  quote: string;
  /** An array or object that is longer than this goes over several lines. */
  width: number;
  /** Escape all but ASCII, for a document whose encoding may lack a character. */
  ascii?: boolean;
  /** Quote every key, as JSON does. */
  quoteKeys?: boolean;
  /** Further characters to escape in a string. */
  escaped?: RegExp | undefined;
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" };

/** A backslash, or anything but printable ASCII. */
const ESCAPED_IN_ASCII = /[^ -[\]-~]/g;
/** A backslash, a control character, a lone surrogate, a line end, a byte-order mark, or a space that passes for a plain one. */
const ESCAPED_IN_UNICODE = /[\\\p{Cc}\p{Cs}\p{Zl}\p{Zp}\uFEFF\u00A0\u2000-\u200B\u202F]/gu;

/** The text holds no line end within a string, and nothing that ends a doc comment. */
export function printLiteral(literal: Literal, style: PrintStyle): string {
  if (literal.kind === "string") return printString(literal.value, style);
  if (literal.kind === "atom" || literal.kind === "other") return literal.text;
  const className = literal.type ? `${literal.type} ` : "";
  if (literal.kind === "array") {
    const items = printItems(literal.items, style);
    return printList(items, { open: `${className}[`, close: "]", padding: "" }, style);
  }
  const entries = literal.entries.map(([key, value]) => `${printKey(key, style)}: ${printLiteral(value, style)}`);
  return printList(entries, { open: `${className}{`, close: "}", padding: " " }, style);
}

/** Holes in a row are one item, as Node prints them. */
function printItems(items: readonly Literal[], style: PrintStyle): string[] {
  const parts: (string | number)[] = [];
  for (const item of items) {
    const last = parts.at(-1);
    if (item.kind !== "atom" || !item.isHole) parts.push(printLiteral(item, style));
    else if (typeof last === "number") parts[parts.length - 1] = last + 1;
    else parts.push(1);
  }
  return parts.map((part) => (typeof part === "number" ? printHoles(part) : part));
}

export function printHoles(count: number): string {
  return `<${count} empty item${count === 1 ? "" : "s"}>`;
}

interface Brackets {
  open: string;
  close: string;
  /** Stands inside each bracket of a list that is on one line. */
  padding: string;
}

function printList(parts: readonly string[], { open, close, padding }: Brackets, { width }: PrintStyle): string {
  if (parts.length === 0) return open + close;
  const line = open + padding + parts.join(", ") + padding + close;
  if (line.length <= width) return line;
  const indented = parts.map((part) => `  ${part.replaceAll("\n", "\n  ")},`);
  return [open, ...indented, close].join("\n");
}

function printKey(key: string, style: PrintStyle): string {
  const needsNoQuotes = /^(?:[A-Za-z_$][\w$]*|0|[1-9]\d{0,14})$/.test(key);
  return needsNoQuotes && !style.quoteKeys ? key : printString(key, style);
}

function printString(value: string, { quote, ascii, escaped: further }: PrintStyle): string {
  const always = ascii ? ESCAPED_IN_ASCII : ESCAPED_IN_UNICODE;
  const pattern = further ? new RegExp(`${always.source}|${further.source}`, always.flags) : always;
  const escaped = value
    .replace(pattern, (char) => ESCAPES[char] ?? unicodeEscape(char))
    .replaceAll(quote, `\\${quote}`)
    .replaceAll("*/", `*${unicodeEscape("/")}`);
  const content = quote === "`" ? escaped.replaceAll("${", () => "\\${") : escaped;
  return quote + content + quote;
}

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
