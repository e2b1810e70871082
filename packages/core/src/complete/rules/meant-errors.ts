import type { Range } from "../../base/text/lines.ts";
import { rangeOf } from "../../syntax/tree.ts";
import { contains, type Analysis, type TopStatement } from "../code/analysis.ts";
import { insertAt, slice } from "../code/splice.ts";
import { edit, mark, marksOf, type Draft } from "../reading/draft.ts";
import type { CompletionRule, Symptom } from "../reading/rule.ts";

const MEANT = "meant-error";
/** The comment speaks only of what happens when the code is run. */
const MEANT_TO_THROW = "meant-to-throw";

const NO_SUCH_MEMBER = new Set([2339, 2353]);
const MISSPELT_MEMBER = new Set([2551, 2561]);
const OF_RUNNING = /\b(?:throws?|thrown|rejects?)\b|抛出/i;
const OF_COMPILING = /compil|type-?check|type error|typescript|\bts ?\(?\d{4}|not exist|not a function/i;

const CROSS = /[❌❎✗✘✖🚫⛔💥]/u;
/** `Error: ...`, `TypeError`, `TS2345`; but `Error handling` is a heading. */
const NAMES_ERROR =
  /^(?:(?:an? |type |ts |typescript |compiler? |compile-time |runtime |uncaught )*[\w$]*errors?\b(?! (?:handl|message|case|callback|is |object|type|logg|report|boundar|recover))|ts ?\(?\d{4}|(?:invalid|wrong|incorrect|not ok)\b(?! \w))/i;
const SAYS_IT_FAILS =
  /\b(?:fails|throws|rejects|errors out|(?:will|would|should|must) (?:fail|throw|error|reject)|is thrown|(?:not|n't|cannot) (?:compile|type-?check|work|allowed|assignable)|(?:type|compiler?|compile-time|compilation|typescript|is an?|causes an?|gives an?|raises an?|results in an?) error)\b|错误|錯誤|报错|失败|未通过|不通过|抛出|エラー|失敗|오류|에러|실패/i;
const DENIES =
  /(?:\b(?:no|not|never|without|avoids?|prevents?)|n't) (?:\w+ ){0,2}(?:\w*errors?|throw|fail|reject)|[✅✓✔]/iu;
/** Above a statement, this is about what the code is there to handle. */
const CONDITION =
  /\b(?:if|when|unless|until|whether|that|on)\b.*\b(?:fails|throws|rejects|thrown)\b|\b(?:fails|throws|rejects)\b.*\b(?:if|when|unless)\b/i;
/** One line as the compiler or Node prints it, with any indented details. */
const ERROR_MESSAGE = /^(?:error TS\d+|(?:Uncaught )?\w*Error): .*(?:\n[ \t].*)*\s*$/;
/** A comment that points back at the line above. */
const POINTS_UP = /^\/\/\s*(?:\^|~|[-=]+>)/;

/** A comment on or beside a statement says that it does not compile, or that it throws. */
export const meantErrors: CompletionRule = {
  /** A block with no label may be the message itself. */
  repair(draft, reader) {
    const { code, language } = draft;
    if (!ERROR_MESSAGE.test(code.text) || reader.errorIn(code.text, language) === undefined) return;
    draft.code = slice(code, { start: 0, end: 0 });
    draft.assumed.push({ kind: "meant-error" });
  },

  async complete(draft, reader) {
    const { text } = draft.code;
    const analysis = reader.analyse(text, draft.language);
    if (!analysis) return;
    const subjects = analysis.comments.flatMap((range) => {
      const subject = subjectOf(range, text, analysis);
      return subject ? { ...subject, comment: text.slice(range.start, range.end) } : [];
    });
    if (subjects.length === 0) return;
    for (const { start, end, comment } of subjects) {
      mark(draft, MEANT, { start, end });
      if (OF_RUNNING.test(comment) && !OF_COMPILING.test(comment)) mark(draft, MEANT_TO_THROW, { start, end });
    }

    // Its throw is caught, so that the statements after it are run and compared too.
    const { stated } = await reader.outline(text, draft.language);
    const statesResult = (index: number): boolean =>
      stated.some((item) => "statement" in item && item.statement === index && !item.nested && !item.advisory);
    const caught = analysis.statements.filter(
      (statement, index) =>
        subjects.some(({ start }) => start === statement.start) &&
        !statesResult(index) &&
        isSelfContained(statement, analysis),
    );
    edit(
      draft,
      caught.flatMap(({ start, end }) => [insertAt(start, ";try { "), insertAt(end, " } catch {}")]),
    );
    if (caught.length > 0) draft.assumed.push({ kind: "meant-error" });
  },

  assess(symptom, draft, { source }) {
    const { category, at } = symptom;
    // A missing export or a syntax error is never the error that is meant, or any rename would be excused.
    if (category !== "type-error" && category !== "thrown") return undefined;
    const isMeant = marksOf(draft, MEANT).some(
      (subject) => at.file === (subject.file ?? source.path) && contains(subject, at.start),
    );
    if (!isMeant || isSlip(symptom, draft, source.example.code.text)) return undefined;
    return { is: "assumed", assumption: { kind: "meant-error" }, runnable: true };
  },
};

/** Whether an error is a member that is misspelt, or that a comment about throwing cannot mean, and no comment names. */
function isSlip({ code = 0, text = "", at }: Symptom, draft: Draft, example: string): boolean {
  const isMeantToThrow = marksOf(draft, MEANT_TO_THROW).some((subject) => contains(subject, at.start));
  const isSuspect = MISSPELT_MEMBER.has(code) || (NO_SUCH_MEMBER.has(code) && isMeantToThrow);
  const comments = example.match(/\/[/*].*/g) ?? [];
  return isSuspect && !comments.some((comment) => comment.includes(text) || /typo|misspel/i.test(comment));
}

/** Whether a comment, with its marks, says that something fails. */
export function announcesError(comment: string): boolean {
  const words = comment.replace(/^\/[/*](?:[\s*/^~<=>→⚠!-]|\uFE0F)*/u, "");
  if (CROSS.test(words)) return true;
  if (words.trimEnd().endsWith("?")) return false;
  return (NAMES_ERROR.test(words) || SAYS_IT_FAILS.test(words)) && !DENIES.test(words);
}

/** The code that a comment says fails. */
function subjectOf(comment: Range, code: string, analysis: Analysis): Range | undefined {
  const text = code.slice(comment.start, comment.end);
  if (!announcesError(text)) return undefined;
  const before = codeEndBefore(comment.start, code, analysis.comments);
  const after = codeStartAfter(comment.end, code, analysis.comments);
  const gapBefore = code.slice(before, comment.start);
  const isTrailing = before > 0 && !gapBefore.includes("\n");
  const touchesAbove = before > 0 && (after === code.length || !/\n\s*\n/.test(gapBefore));
  const touchesBelow = after < code.length && !/\n\s*\n/.test(code.slice(comment.end, after)) && code[after] !== "}";
  if (isTrailing || (touchesAbove && (POINTS_UP.test(text) || !touchesBelow))) {
    return codeAt(before - 1, code, analysis);
  }
  return after < code.length && !CONDITION.test(text) ? codeAt(after, code, analysis) : undefined;
}

function codeEndBefore(offset: number, code: string, comments: readonly Range[]): number {
  const end = code.slice(0, offset).trimEnd().length;
  const comment = comments.find((item) => item.start < end && end <= item.end);
  return comment ? codeEndBefore(comment.start, code, comments) : end;
}

function codeStartAfter(offset: number, code: string, comments: readonly Range[]): number {
  const start = code.length - code.slice(offset).trimStart().length;
  const comment = comments.find((item) => item.start === start);
  return comment ? codeStartAfter(comment.end, code, comments) : start;
}

/** The innermost statement or class member at an offset; or, inside a long one, the property or line there. */
function codeAt(offset: number, code: string, { parents }: Analysis): Range | undefined {
  const around = [...parents.keys()].filter(({ range }) => range[0] <= offset && offset < range[1]);
  const statement = around.findLast(({ type }) => /(?<!Block)(?:Statement|Declaration|Definition)$/.test(type));
  if (!statement) return undefined;
  const exported = parents.get(statement)?.type.startsWith("Export") ? parents.get(statement) : undefined;
  const range = rangeOf(exported ?? statement);
  const lineStart = code.lastIndexOf("\n", offset) + 1;
  const lineEnd = code.includes("\n", offset) ? code.indexOf("\n", offset) : code.length;
  const isAtEdge = range.start >= lineStart || range.end <= lineEnd;
  if (isAtEdge) return range;
  // The compiler may blame the line itself, or the start of the statement.
  return { start: range.start, end: lineEnd };
}

/** Whether a statement can go in a block without taking a name from the others. */
function isSelfContained({ node, declares }: TopStatement, { statements }: Analysis): boolean {
  if (node.type === "ExpressionStatement" || node.type === "ThrowStatement") return true;
  const isUsed = statements.some(({ uses }) => uses.some((use) => declares.some(({ name }) => name === use.name)));
  return node.type === "VariableDeclaration" && !node.declare && !isUsed;
}
