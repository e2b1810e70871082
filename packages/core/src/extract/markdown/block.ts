import type { Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import type { Include } from "../../model/include.ts";

/** An include in some text. Its range is in that text. */
export interface FoundInclude extends Include {
  /** The info string of the block that shows the file. Unset, it is the file's extension. */
  info?: string | undefined;
}

export interface Fence {
  kind: "fence";
  /** From the opening marker to the end of the last line. */
  range: Range;
  info: Range;
  code: Excerpt;
  /** The closing marker. */
  close?: number;
}

/** A part of Markdown that bears on examples. Ranges are into the text that was parsed. */
export type Block =
  | { kind: "heading"; range: Range; depth: number; text: string }
  /** The inside of an HTML or MDX comment. */
  | { kind: "comment"; range: Range }
  /** HTML, indented code or a paragraph, where a fence is only text. */
  | { kind: "verbatim"; range: Range; isCode?: boolean }
  | SiteBlock;

/** What a docs site shows in a page by syntax of its own. */
export type SiteBlock =
  /** Code that is read as if it stood in a fence. */
  | Fence
  /** A directive that shows another file. */
  | { kind: "include"; range: Range; include: FoundInclude }
  /** Code that we cannot read. It draws a warning. */
  | { kind: "untested"; range: Range; message: string };

/** Markdown that cannot be parsed, or that is past a limit. */
export class MarkdownError extends Error {
  /** An offset into the text that was parsed. */
  readonly at: number;

  constructor(message: string, at: number) {
    super(message);
    this.at = at;
  }
}

/** Indentation, and the marks of quotes and list items. */
export const CONTAINER_MARKS = /^(?:[ \t>]|[-+*] |\d+[.)] )*/;

/** The run of backticks or tildes with which a line, less its indentation, opens a fence. */
export function openingMarker(text: string): string | undefined {
  return /^(?:`{3,}(?=[^`]*$)|~{3,})/.exec(text)?.[0];
}

/** Whether a line, less its indentation, closes the fence that `marker` opened. */
export function closesFence(text: string, marker: string): boolean {
  return text.startsWith(marker) && /^(`+|~+)[ \t]*$/.test(text);
}
