// Finds the code that a comment says fails.
import { edited, insertion, type Edit } from "../../base/text/edit.ts";
import { rangeIn } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { nodeAt, statementAround, type Analysis, type TopStatement } from "../../outline/analysis.ts";
import { announcementIn } from "../../stated/announcement.ts";
import { startOfCode } from "../../syntax/module-facts.ts";
import { rangeOf } from "../../syntax/tree.ts";
import type { Draft, Reader } from "../draft.ts";

/** A comment that points back at the line above. */
const POINTS_UP = /^\/\/\s*(?:\^|~|[-=]+>)/;
/** An error as Node prints it states a throw, and is compared as one. `TypeError` often means the compiler's. */
const QUOTES_ERROR = /^\/\/\s*(?!TypeError)[A-Z]\w*Error: ["'`]/;
const BLANK_LINE = /\n\s*\n/;

/** Notes the errors that are meant. Their throws are caught, so that the statements after them are run too. */
export async function catchMeantErrors(draft: Draft, analysis: Analysis, reader: Reader): Promise<Edit[]> {
  const subjects = analysis.comments.flatMap((range) => {
    const comment = analysis.code.slice(range.start, range.end);
    const announcement = announcementIn(comment);
    const subject = announcement && subjectOf(range, announcement.isConditional, analysis);
    return subject ? { subject, range, comment, ...announcement } : [];
  });
  if (subjects.length === 0) return [];
  draft.meantErrors = subjects.map(({ subject, comment, isOfThrow, isConditional }) => ({
    ...rangeIn(draft.code, subject),
    comment,
    isOfThrow,
    isConditional,
  }));

  const quoting = subjects.filter(
    ({ subject, range, comment }) => range.start >= subject.end && QUOTES_ERROR.test(comment),
  );
  const markers = quoting.map(({ range }) => insertion(range.start + "//".length, " throws"));
  const { stated } = await reader.outline(edited(draft.code, markers).text, draft.language);
  const statesResult = (index: number): boolean =>
    stated.some((item) => "statement" in item && item.statement === index && !item.nested && !item.advisory);
  const caught = analysis.statements.filter(
    (statement, index) =>
      subjects.some(({ subject }) => subject.start === statement.start) &&
      !statesResult(index) &&
      isSelfContained(statement, analysis),
  );
  if (caught.length + markers.length > 0) draft.assumed.push({ kind: "meant-error" });
  return [
    ...markers,
    ...caught.flatMap(({ start, end }) => [insertion(start, "try { "), insertion(end, " } catch {}")]),
  ];
}

function subjectOf(comment: Range, isConditional: boolean, analysis: Analysis): Range | undefined {
  const { code } = analysis;
  const before = codeEndBefore(comment.start, analysis);
  const after = startOfCode(code, comment.end);
  const gapBefore = code.slice(before, comment.start);
  const isTrailing = before > 0 && !gapBefore.includes("\n");
  const touchesAbove = before > 0 && (after === code.length || !BLANK_LINE.test(gapBefore));
  const touchesBelow = after < code.length && !BLANK_LINE.test(code.slice(comment.end, after)) && code[after] !== "}";
  const pointsUp = POINTS_UP.test(code.slice(comment.start, comment.end));
  if (isTrailing || (touchesAbove && (pointsUp || !touchesBelow))) return codeAt(before - 1, analysis);
  return after < code.length && !isConditional ? codeAt(after, analysis) : undefined;
}

function codeEndBefore(offset: number, { code, comments }: Analysis): number {
  const skipSpace = (from: number): number => code.slice(0, from).trimEnd().length;
  const isIn = ({ start, end }: Range, at: number): boolean => start < at && at <= end;
  return comments.reduceRight(
    (end, comment) => (isIn(comment, end) ? skipSpace(comment.start) : end),
    skipSpace(offset),
  );
}

/** The innermost statement or class member at an offset. Inside a long one, it ends with the line there. */
function codeAt(offset: number, analysis: Analysis): Range | undefined {
  const { code, parents } = analysis;
  const statement = statementAround(nodeAt({ start: offset, end: offset }, analysis), analysis);
  if (!statement) return undefined;
  const parent = parents.get(statement);
  const range = rangeOf(parent?.type.startsWith("Export") ? parent : statement);
  const lineStart = code.lastIndexOf("\n", offset) + 1;
  const lineEnd = code.includes("\n", offset) ? code.indexOf("\n", offset) : code.length;
  const isAtEdge = range.start >= lineStart || range.end <= lineEnd;
  // The compiler may blame the line itself, or the start of the statement.
  return isAtEdge ? range : { start: range.start, end: lineEnd };
}

/** Whether a statement can go in a block without taking a name from the others. */
function isSelfContained({ node, declares }: TopStatement, { statements }: Analysis): boolean {
  if (node.type === "ExpressionStatement" || node.type === "ThrowStatement") return true;
  const isUsed = statements.some(({ uses }) => uses.some((use) => declares.some(({ name }) => name === use.name)));
  return node.type === "VariableDeclaration" && !node.declare && !isUsed;
}
