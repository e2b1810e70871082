import type { Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";

export interface Fence {
  kind: "fence";
  /** From the opening marker to the end of the last line. */
  range: Range;
  info: Range;
  code: Excerpt;
  /** The closing marker. */
  close?: number;
}

/** What matters to us of Markdown, in order. Ranges are into the text that was parsed. */
export type Block =
  | Fence
  | { kind: "heading"; depth: number; text: string }
  /** The inside of an HTML or MDX comment. */
  | { kind: "comment"; range: Range }
  /** The `doctest` key of the front matter. */
  | { kind: "matter"; range: Range; value: unknown }
  /** HTML, indented code or a paragraph, where a fence is only text. */
  | { kind: "verbatim"; range: Range }
  | { kind: "prose" };

/** Markdown that cannot be parsed, or that is past a limit. */
export class MarkdownError extends Error {
  readonly at: number;

  constructor(message: string, at: number) {
    super(message);
    this.at = at;
  }
}

export const FENCE_OPENING = /^(`{3,}(?=[^`]*$)|~{3,})/;

/** Whether a line, less its indentation, closes the fence that `marker` opened. */
export function closesFence(text: string, marker: string): boolean {
  return text.startsWith(marker) && /^(`+|~+)[ \t]*$/.test(text);
}
