import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Stated } from "../model/stated.ts";
import { excerptOf, pick } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import { lastAtOrBefore } from "../base/collections.ts";
import { readClaim, readQuery, readThrow, type Claim, type Reading } from "./stated-claims.ts";
import type { Node } from "../syntax/tree.ts";

const VALUE_MARKER = /^\/\/\s*(=>|returns:|output:)[ \t]*(?:returns:? )?/i;
/** Without its colon the word begins much prose, so a value must seem to follow. */
const RETURNS_MARKER = /^\/\/\s*([Rr]eturns) +(?=[^a-z\s]|(?:true|false|null|undefined)\b)/;
/** Other ways to state a result. They are counted, so that nobody takes them for tested. */
const OTHER_MARKER =
  /^\/\/\s*(-{1,2}>|==>|→|⇒|(?:result|expected|logs|prints|outputs):|(?:={1,3}|logs|prints|outputs)(?= +(?:[-\d"'`[{]|true\b|false\b))|\w+ will be\b)[ \t]*/i;
const BLOCK_MARKER = /^\/\*\s*(?:=>|returns:|output:)\s*/i;
const THROW_MARKER = /^\/\/\s*(?:=>\s*)?(?:\p{Extended_Pictographic}\uFE0F?\s*)?(throws)\b:?[ \t]*/iu;
const QUERY_MARKER = /^\/\/\s*(\^\?)[ \t]*(?=\S)/;
const BARE_MARKER = /^\/\/\s*()/;

/** As a Claim has them. Any other is only counted. */
const READ_MARKERS = ["=>", "returns:", "returns", "output:", "throws", "^?", ""];

function markerOf(text: string): RegExpExecArray | null {
  return (
    THROW_MARKER.exec(text) ??
    VALUE_MARKER.exec(text) ??
    RETURNS_MARKER.exec(text) ??
    QUERY_MARKER.exec(text) ??
    OTHER_MARKER.exec(text)
  );
}

/** Finds the comments that state a result, and the top-level statement that each is about. */
export function findStated(
  code: string,
  { body }: TSESTree.Program,
  allComments: readonly Range[],
  bareValues: boolean,
): Stated[] {
  const comments = allComments.filter(({ start }) => code.startsWith("//", start));
  const textOf = ({ start, end }: Range): string => code.slice(start, end);
  const whole = excerptOf(code);
  const stated: Stated[] = [];
  const answered = new Set<number>();

  const read = (index: number, marker: RegExpExecArray): void => {
    const comment = comments[index]!;
    const lines = [{ start: comment.start + marker[0].length, end: comment.end + 1 }];
    for (
      let next = index + 1;
      continues(code, comments[next - 1]!, comments[next]) && !markerOf(textOf(comments[next]!));
      next++
    ) {
      lines.push({ start: comments[next]!.start + "//".length, end: comments[next]!.end + 1 });
    }
    const claim: Claim = { marker: marker[1]!.toLowerCase(), text: pick(whole, lines), comment };
    const statement = lastAtOrBefore(body, comment.start, (node) => node.range[0]);
    const reading = interpret(code, claim, body[statement], body[statement + 1], answered.has(statement));
    const text = textOf(comment).slice(marker[0].length).trim();
    if (typeof reading !== "string" && claim.marker === "" && !bareValues) {
      stated.push({ ...comment, text, kind: "unchecked", reason: "it has no `=>`, and `bareValues` is off" });
    } else if (typeof reading !== "string") {
      stated.push({ ...comment, text, statement, ...reading });
      if (claim.marker !== "^?") answered.add(statement);
    } else if (claim.marker !== "") {
      stated.push({ ...comment, text, kind: "unchecked", reason: reading });
    }
  };

  const markers = comments.map((comment) => markerOf(textOf(comment)));
  markers.forEach((marker, index) => marker && read(index, marker));
  comments.forEach((comment, index) => {
    if (!markers[index] && !continues(code, comments[index - 1], comment))
      read(index, BARE_MARKER.exec(textOf(comment))!);
  });
  for (const comment of allComments) {
    const text = textOf(comment).replace(BLOCK_MARKER, "");
    if (text !== textOf(comment))
      stated.push({
        ...comment,
        text: text.slice(0, -2).trim(),
        kind: "unchecked",
        reason: "only a `//` comment states a value",
      });
  }
  return stated.sort((a, b) => a.start - b.start);
}

/** Whether `next` stands alone on the line below `comment`. */
function continues(code: string, comment: Range | undefined, next: Range | undefined): boolean {
  return comment !== undefined && next !== undefined && /^\n[ \t]*$/.test(code.slice(comment.end, next.start));
}

function interpret(
  code: string,
  claim: Claim,
  node: Node | undefined,
  next: Node | undefined,
  answered: boolean,
): Reading {
  if (!READ_MARKERS.includes(claim.marker)) return "only `=>`, `Returns` and `Output:` state a value";
  if (!node) return "it follows no statement";
  if (claim.marker === "^?") return readQuery(code, claim, node);
  // Without semicolons, the one that ends a statement may stand on a later line, after the comment.
  const rest = code
    .slice(claim.comment.end, node.range[1])
    .replace(/\/\/.*/g, "")
    .trim();
  if (rest !== "" && rest !== ";") return "it is not at the top level";
  const blankLine = /\n[ \t]*\n/;
  const before = code.slice(node.range[1], claim.comment.start);
  // On a line of its own, "Returns 3" reads as well for the statement below.
  const apart = blankLine.test(before) || (claim.marker === "returns" && before.includes("\n"));
  if (apart && next && !blankLine.test(code.slice(claim.comment.end, next.range[0])))
    return "it stands before a statement, not after one";
  if (answered) return "its statement already has a stated result";
  return claim.marker === "throws" ? readThrow(claim, node) : readClaim(claim, node);
}
