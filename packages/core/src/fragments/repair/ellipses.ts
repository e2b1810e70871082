// An ellipsis stands for whatever would fit there. It becomes a name that nothing declares, and then what its place needs.
import { insertion, type Edit } from "../../base/text/edit.ts";
import { isJavaScript, type Language } from "../../model/language.ts";
import { ancestorsOf, isCall, nodesOf, type Analysis } from "../../outline/analysis.ts";
import { ELIDED } from "../../semantics/gaps.ts";
import { rangeOf, type Node } from "../../syntax/tree.ts";
import { ELISION, withEdits, type Repair, type Repaired } from "./repaired.ts";
import { tokensOf, type Token } from "./tokens.ts";

/** Marks the place of what can only be taken out. */
const GAP = "/* ... */";
/** What else may stand for an ellipsis. Authors often leave out the commas around it. */
const FILLINGS = [`${ELIDED},`, `, ${ELIDED}`, `, ${ELIDED},`, `...${ELIDED}`, `; ${ELIDED};`, GAP];
const DECLARES = new Set(["const", "let", "var"]);
const ENDS_OPERAND = new Set([",", ")", "]", "}", ";", ">", "=>", ".", "..."]);

/** Puts the name in place of each ellipsis that spreads nothing. */
export function withEllipsesNamed(written: Repaired): Repaired {
  const { code, language } = written;
  if (!code.text.includes("..") && !code.text.includes("…")) return written;
  const tokens = tokensOf(code.text, language);
  const edits = tokens.flatMap((token, index): Edit[] => {
    const next = tokens[index + 1];
    const isTwoDots = token.text === "." && next?.text === "." && next.start === token.end;
    const isAlone = token.text === "..." && (!next || next.startsLine || ENDS_OPERAND.has(next.text));
    const isVertical = token.text === "." && token.startsLine && next?.startsLine === true;
    if (!isAlone && !isTwoDots && !isVertical && token.text !== "…") return [];
    const dots = /^[.…]+/.exec(code.text.slice(token.start))?.[0] ?? "";
    return [{ start: token.start, end: token.start + dots.length, text: ` ${ELIDED} ` }];
  });
  return edits.length > 0 ? withEdits(written, edits, ELISION) : written;
}

/** Tries other fillings for the ellipsis at the error. Words after an ellipsis say what is left out. */
export const otherFillings: Repair = (broken) => {
  const { tokens, error, code } = broken;
  const at = tokens.findLastIndex(({ start }) => start <= error.start);
  const gap = tokens.slice(Math.max(0, at - 2), at + 1).findLast(({ text }) => text === ELIDED || text === "...");
  if (!gap) return [];
  // What the example itself declares is spread, and is no word for what is left out.
  const next = tokens[tokens.indexOf(gap) + 1];
  const isDeclared = (token: Token, index: number): boolean =>
    token.text === next?.text && DECLARES.has(tokens[index - 1]?.text ?? "");
  if (gap.text === "..." && tokens.some(isDeclared)) return [];
  const words = /^\.\.\.[\w .'/-]*/.exec(code.text.slice(gap.start))?.[0];
  const range = { start: gap.start, end: words ? gap.start + words.length : gap.end };
  return [ELIDED, ...FILLINGS].map((text) => withEdits(broken, [{ ...range, text: ` ${text} ` }], ELISION));
};

/** A comment may stand where an expression should, as in `return (\n// the view\n)`. */
export const commentForExpression: Repair = (broken) => {
  const { tokens, error, code } = broken;
  const before = tokens.findLast(({ end }) => end <= error.start);
  const after = tokens.find(({ start }) => start >= error.start);
  const hasComment = before && code.text.slice(before.end, after?.start).trim() !== "";
  const needsOperand = ["(", "=", "=>", ":"].includes(before?.text ?? "");
  return hasComment && needsOperand ? [withEdits(broken, [insertion(before.end, ` ${ELIDED} `)], ELISION)] : [];
};

export function endsInEllipsis(tokens: readonly Token[]): boolean {
  return tokens.findLast(({ text }) => text !== ";" && text !== ",")?.text === ELIDED;
}

/** Where a name cannot stand for all that is left out, something else takes its place. */
export function fittedEllipses(analysis: Analysis, language: Language): Edit[] {
  const gaps = nodesOf(analysis).filter((node) => "name" in node && node.name === ELIDED);
  return gaps.flatMap((gap) => fitted(gap, analysis, isJavaScript(language)));
}

function fitted(gap: Node, analysis: Analysis, javaScript: boolean): Edit[] {
  const [parent, grandparent] = ancestorsOf(gap, analysis);
  const { start, end } = rangeOf(gap);
  const comma = /^\s*,/.exec(analysis.code.slice(end))?.[0] ?? "";
  const takenOut = [{ start, end: end + comma.length, text: GAP }];
  switch (parent?.type) {
    case "Property":
      if (!parent.shorthand || !grandparent) return [];
      // A spread of `any` would keep the other properties from being checked.
      return hasExpectedType(grandparent, analysis) ? takenOut : [{ start, end, text: `...${ELIDED}` }];
    case "ImportSpecifier":
    case "ExportSpecifier":
      return takenOut;
    case "JSXAttribute":
      return [{ start, end, text: `{...${ELIDED}}` }];
    case "PropertyDefinition":
    case "TSPropertySignature":
      return parent.key === gap ? [{ ...rangeOf(parent), text: `${GAP}\n` }] : [];
    case "TSTypeParameterInstantiation":
      return [];
    default: {
      const isLastParameter = parent && "params" in parent && parent.params.at(-1) === gap;
      return isLastParameter ? [{ start, end, text: `...${ELIDED}${javaScript ? "" : ": any[]"}` }] : [];
    }
  }
}

/** Whether an object is an argument or has a declared type, or is inside such an object. */
function hasExpectedType(object: Node, analysis: Analysis): boolean {
  const isLiteral = ({ type }: Node): boolean => ["Property", "ObjectExpression", "ArrayExpression"].includes(type);
  const user = ancestorsOf(object, analysis).find((node) => !isLiteral(node));
  if (object.type === "ObjectPattern") return true;
  if (user?.type === "VariableDeclarator") return user.id.typeAnnotation !== undefined;
  return isCall(user) || user?.type === "TSSatisfiesExpression";
}
