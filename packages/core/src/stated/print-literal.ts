import type { Literal } from "../model/literal.ts";

export interface PrintStyle {
  quote: string;
  /** An array or object that is longer than this goes over several lines. */
  width: number;
  /** Escape all but ASCII, for a document whose encoding may lack a character. */
  ascii?: boolean;
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" };

/** The text holds no line end within a string, and nothing that ends a doc comment. */
export function printLiteral(literal: Literal, style: PrintStyle): string {
  if (literal.kind === "string") return printString(literal.value, style);
  if (literal.kind === "atom" || literal.kind === "other") return literal.text;
  const parts =
    literal.kind === "array"
      ? literal.items.map((item) => printLiteral(item, style))
      : literal.entries.map(([key, value]) => `${printKey(key, style)}: ${printLiteral(value, style)}`);
  const [open, close, space] = literal.kind === "array" ? ["[", "]", ""] : ["{", "}", parts.length > 0 ? " " : ""];
  const prefix = literal.type ? `${literal.type} ${open}` : open;
  const line = `${prefix}${space}${parts.join(", ")}${space}${close}`;
  if (line.length <= style.width || parts.length === 0) return line;
  return `${prefix}\n${parts.map((part) => `  ${part.replaceAll("\n", "\n  ")},\n`).join("")}${close}`;
}

function printKey(key: string, style: PrintStyle): string {
  return /^(?:[A-Za-z_$][\w$]*|0|[1-9]\d{0,14})$/.test(key) ? key : printString(key, style);
}

function printString(value: string, { quote, ascii }: PrintStyle): string {
  const escaped = value
    .replace(
      ascii ? /[^ -[\]-~]/g : /[\\\p{Cc}\p{Cs}\p{Zl}\p{Zp}\uFEFF]/gu,
      (char) => ESCAPES[char] ?? unicodeEscape(char),
    )
    .replaceAll(quote, `\\${quote}`)
    .replaceAll("*/", `*${unicodeEscape("/")}`);
  return quote + (quote === "`" ? escaped.replaceAll("${", () => "\\${") : escaped) + quote;
}

function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
