// A comment between two statements may be about either. This tells which, from blank lines and from the comments around it.
import { withoutSuffixes } from "../model/suffix.ts";
import { boundNames, type Node } from "../syntax/tree.ts";
import { beginsLine, endOf, type Paragraph } from "./paragraphs.ts";
import type { Placement } from "./placement.ts";
import { isLog } from "./subject.ts";
import { SYNTAX } from "./syntax-tools.ts";

const BLANK_LINE = /\n[ \t]*\n/;

/** Where a comment stands to the statement that it is about. */
export type Side = "after" | "before" | "unclear";

/** A paragraph, and the last statement that begins before it. */
export interface PlacedParagraph extends Paragraph {
  placement: Placement;
}

/**
 * The side of each paragraph. Where comments with one marker take turns with statements, the end of that run that has
 * the comment tells for all of them.
 */
export function sidesOf(code: string, paragraphs: readonly PlacedParagraph[]): Side[] {
  const runs: PlacedParagraph[][] = [];
  for (const paragraph of paragraphs) {
    const run = runs.at(-1) ?? [];
    const previous = run.at(-1);
    if (previous && takeTurns(code, previous, paragraph)) run.push(paragraph);
    else runs.push([paragraph]);
  }
  return runs.flatMap((run) => {
    const sides = run.map((paragraph) => sideOf(code, paragraph));
    const [habit = "unclear", other] = new Set(sides.filter((side) => side !== "unclear"));
    return sides.map((side) => (side === "unclear" && !other ? habit : side));
  });
}

/** Whether two comments are alike, and have one statement and no blank line between them. */
function takeTurns(code: string, first: PlacedParagraph, second: PlacedParagraph): boolean {
  const isAlike = first.marker === second.marker && [first, second].every(({ comment }) => beginsLine(code, comment));
  const { siblings, index } = first.placement;
  const isNext = second.placement.siblings === siblings && second.placement.index === index + 1;
  return isAlike && isNext && !BLANK_LINE.test(code.slice(endOf(first), second.comment.start));
}

/** The side of one paragraph, without regard to the others. */
export function sideOf(code: string, paragraph: PlacedParagraph): Side {
  const { marker, comment, placement } = paragraph;
  if (marker.isAnswer) return "after";
  const above = placement.siblings[placement.index];
  const below = placement.siblings[placement.index + 1];
  const touchesBelow = below !== undefined && !BLANK_LINE.test(code.slice(endOf(paragraph), below.range[0]));
  if (!touchesBelow || placement.isInside || !beginsLine(code, comment)) return "after";
  if (!above || above.type === "ImportDeclaration" || !touches(code, above, paragraph)) return "before";
  return readsWellBelow(paragraph, above, below, code) ? "unclear" : "after";
}

/** Whether no blank line parts a statement from a comment after it. */
export function touches(code: string, statement: Node, { comment }: Paragraph): boolean {
  return !BLANK_LINE.test(code.slice(statement.range[1], comment.start));
}

/** Why a comment that stands before a statement may not state that one's result, if so. */
export function doubtAboutNext(code: string, { marker, placement }: PlacedParagraph): string | undefined {
  const [statement, next] = placement.siblings.slice(placement.index + 1);
  if (!statement) throw new Error("A comment that stands before a statement must have one below it.");
  const gap = next && code.slice(statement.range[1], next.range[0]);
  const endsGroup = gap === undefined || /\n[ \t]*(?:\n|\/[/*])/.test(gap);
  if (!endsGroup) return "it stands before several statements";
  const declaration = SYNTAX.unwrapExport(statement);
  if (declaration.type !== "VariableDeclaration" || marker.means === "type") return undefined;
  const isFunction = declaration.declarations.some(({ init }) => init?.type.endsWith("FunctionExpression"));
  return isFunction || marker.means === "throw" ? "it may describe what is declared below it" : undefined;
}

/** Decides for a comment that touches both of the statements around it. */
function readsWellBelow({ marker, variable }: Paragraph, above: Node, below: Node, code: string): boolean {
  if (isLog(below, SYNTAX)) return marker.mayPrecede === true;
  if (marker.means === "throw") return above.type === "VariableDeclaration";
  if (variable === undefined) return marker.mayPrecede === true;
  const mentionsVariable = ({ range }: Node): boolean => {
    const words = withoutSuffixes(code.slice(...range)).split(/[^\w$]+/);
    return words.includes(variable);
  };
  const isAboutAbove = mentionsVariable(above) && declaresOther(below, variable);
  return mentionsVariable(below) && !isAboutAbove;
}

/** Such a statement reads the variable, and is not there to change it. */
function declaresOther(statement: Node, variable: string): boolean {
  return statement.type === "VariableDeclaration" && !boundNames(statement).map(withoutSuffixes).includes(variable);
}
