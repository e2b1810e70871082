import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { lastAtOrBefore } from "../base/collections.ts";
import { excerptOf, pick, type Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Stated, StatedResult, Unchecked } from "../model/stated.ts";
import { parse } from "../syntax/parse.ts";
import { boundNames, nameOf, rangeOf, unwrapExport, type Node } from "../syntax/tree.ts";
import { readClaim } from "./all-forms.ts";
import { unchecked, type Reading, type SyntaxTools } from "./form.ts";
import { BARE_MARKER, markerOf, type Marker } from "./markers.ts";

const SYNTAX: SyntaxTools = { parse, boundNames, nameOf, rangeOf, unwrapExport };
const BLANK_LINE = /\n[ \t]*\n/;

/** A comment that may state a result, with the unmarked `//` lines directly below it. */
interface Paragraph {
  marker: Marker;
  comment: Range;
  /** Where the marker ends. */
  contentStart: number;
  continuation: Range[];
}

/** Finds the comments that state a result, and the top-level statement that each is about. */
export function findStated(
  code: string,
  { body }: TSESTree.Program,
  comments: readonly Range[],
  bareValues: boolean,
): Stated[] {
  const paragraphs = paragraphsOf(code, comments);
  const marked = paragraphs.filter(({ marker }) => marker !== BARE_MARKER);
  const bare = paragraphs.filter(({ marker }) => marker === BARE_MARKER);
  const stated: Stated[] = [];
  const statementsWithResult = new Set<number>();

  // A statement has one result, and a marked comment has the first claim to it.
  for (const paragraph of [...marked, ...bare]) {
    const { marker, comment } = paragraph;
    const statement = lastAtOrBefore(body, comment.start, (node) => node.range[0]);
    const reading = read(code, paragraph, {
      node: body[statement],
      next: body[statement + 1],
      hasResult: statementsWithResult.has(statement),
    });
    const isBare = marker === BARE_MARKER;
    const common = { ...comment, text: firstLineOf(code, paragraph) };

    if (reading.kind === "unchecked") {
      // A bare comment that no form reads is prose.
      if (!isBare) stated.push({ ...common, ...reading });
    } else if (isBare && !bareValues) {
      stated.push({ ...common, ...unchecked("it has no `=>`, and `bareValues` is off") });
    } else {
      stated.push({ ...common, statement, ...reading });
      if (marker.means !== "query") statementsWithResult.add(statement);
    }
  }
  return stated.sort((a, b) => a.start - b.start);
}

function paragraphsOf(code: string, comments: readonly Range[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  for (const comment of comments) {
    const text = code.slice(comment.start, comment.end);
    const ownMarker = markerOf(text);
    if (!ownMarker && !isLineComment(code, comment)) continue;
    const previous = paragraphs.at(-1);
    if (!ownMarker && previous && continues(code, previous, comment)) {
      previous.continuation.push(comment);
      continue;
    }
    const marker = ownMarker ?? BARE_MARKER;
    const contentStart = comment.end - text.replace(marker.pattern, "").length;
    paragraphs.push({ marker, comment, contentStart, continuation: [] });
  }
  return paragraphs;
}

function isLineComment(code: string, { start }: Range): boolean {
  return code.startsWith("//", start);
}

/** Whether `next` stands alone on the line below a paragraph of `//` comments. */
function continues(code: string, { comment, continuation }: Paragraph, next: Range): boolean {
  const last = continuation.at(-1) ?? comment;
  return isLineComment(code, last) && /^\n[ \t]*$/.test(code.slice(last.end, next.start));
}

function firstLineOf(code: string, { comment, contentStart }: Paragraph): string {
  const end = isLineComment(code, comment) ? comment.end : comment.end - "*/".length;
  return code.slice(contentStart, end).trim();
}

/** The text of a paragraph with its line ends, less the marker and the slashes. */
function contentOf(code: string, { comment, contentStart, continuation }: Paragraph): Excerpt {
  const below = continuation.map(({ start, end }) => ({ start: start + "//".length, end: end + 1 }));
  return pick(excerptOf(code), [{ start: contentStart, end: comment.end + 1 }, ...below]);
}

/** The top-level statements around a comment. */
interface Surroundings {
  /** The last that begins before the comment. */
  node: Node | undefined;
  next: Node | undefined;
  /** Another comment already states the result of `node`. */
  hasResult: boolean;
}

function read(
  code: string,
  paragraph: Paragraph,
  { node, next, hasResult }: Surroundings,
): Reading<StatedResult> | Unchecked {
  const { marker, comment } = paragraph;
  if (typeof marker.means !== "string") return unchecked(marker.means.unchecked);
  if (!node) return unchecked("it follows no statement");
  if (marker.means !== "query") {
    if (isInside(code, comment, node)) return unchecked("it is not at the top level");
    if (next && introducesNext(code, paragraph, node, next)) {
      return unchecked("it stands before a statement, not after one");
    }
    if (hasResult) return unchecked("its statement already has a stated result");
  }
  const content = contentOf(code, paragraph);
  return readClaim({ marker, content, comment, statement: node, code, syntax: SYNTAX }, marker.means);
}

function isInside(code: string, comment: Range, statement: Node): boolean {
  const rest = code.slice(comment.end, statement.range[1]);
  const restOfCode = rest.replace(/\/\/.*/g, "").trim();
  // In code without semicolons, the one that ends a statement may stand on a later line, after the comment.
  return restOfCode !== "" && restOfCode !== ";";
}

/** Whether a comment is set apart from the statement above it, and not from the one below. */
function introducesNext(code: string, { marker, comment }: Paragraph, above: Node, below: Node): boolean {
  const gapAbove = code.slice(above.range[1], comment.start);
  const isSetApart = marker.mayPrecede ? gapAbove.includes("\n") : BLANK_LINE.test(gapAbove);
  return isSetApart && !BLANK_LINE.test(code.slice(comment.end, below.range[0]));
}
