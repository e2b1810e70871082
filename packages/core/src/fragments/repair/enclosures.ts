// Code that is shown without what stands around it.
import { insertion, removal, type Edit } from "../../base/text/edit.ts";
import { isJavaScript, type Language } from "../../model/language.ts";
import { ancestorsOf, isFunction, nodesOf, type Analysis } from "../../outline/analysis.ts";
import { ELIDED } from "../../semantics/gaps.ts";
import type { Node } from "../../syntax/tree.ts";
import { ELISION, withEdits, type Broken, type Repair, type Repaired } from "./repaired.ts";
import { leadingBraces, type Token } from "./tokens.ts";

/** A chain of calls, a class and an object, by the token that their inside may begin with. */
const ENCLOSURES = [
  { begins: /^\??\.$/, before: `;${ELIDED}`, after: "" },
  { begins: /^[\w$@#[*]/, before: `;class __Enclosing extends ${ELIDED} { `, after: "\n}" },
  { begins: /^[\w$"'[.]/, before: `;({ ...${ELIDED}, `, after: "\n})" },
];

/** Encloses all the code after the imports, or all from the statement that has the error. */
export const enclosures: Repair = (broken) => {
  const { tokens, error, code } = broken;
  const lineStarts = tokens.filter(({ startsLine, depth }) => startsLine && depth === 0);
  const afterImports = lineStarts.find(({ text }) => text !== "import" && text !== "}");
  const atError = lineStarts.findLast(({ start }) => start <= error.start);
  const wholes = [...new Set([afterImports, atError])].flatMap((first) =>
    ENCLOSURES.filter(({ begins }) => first && begins.test(first.text)).map(({ before, after }) => [
      insertion(first?.start ?? 0, before),
      insertion(code.text.length, after),
    ]),
  );
  return [aroundObjects(tokens), ...wholes].map((edits) => enclosed(broken, edits));
};

export const inSwitch: Repair = (broken) => {
  const { tokens, error, code } = broken;
  const isAtCase = tokens.some(({ start, text }) => start === error.start && (text === "case" || text === "default"));
  const edits = [insertion(error.start, `;switch (${ELIDED}) { `), insertion(code.text.length, "\n}")];
  return isAtCase ? [enclosed(broken, edits)] : [];
};

/** An item that was cut from a list keeps its comma. */
export const lastComma: Repair = (broken) => {
  const last = broken.tokens.at(-1);
  return last?.text === "," && last.depth === 0 ? [withEdits(broken, [removal(last)], ELISION)] : [];
};

/** Elements that stand one below another are separate statements. */
export const separateElements: Repair = (broken) => {
  const { tokens } = broken;
  const ends = tokens.filter(({ text }, index) => {
    const next = tokens[index + 1];
    return text === ">" && next?.text === "<" && next.startsLine;
  });
  const semicolons = ends.map(({ end }) => insertion(end, ";"));
  return semicolons.length > 0 ? [withEdits(broken, semicolons, { kind: "alternatives" })] : [];
};

function enclosed(broken: Broken, edits: readonly Edit[]): Repaired {
  return { ...withEdits(broken, edits, ELISION), isEnclosed: true };
}

/** An object that begins a statement is taken for a block, unless it is in brackets. */
function aroundObjects(tokens: readonly Token[]): Edit[] {
  return leadingBraces(tokens).flatMap(({ start, end, index }) => {
    const hasKey = [":", ",", "("].includes(tokens[index + 2]?.text ?? "") || tokens[index + 1]?.text === "...";
    return hasKey ? [insertion(start, ";("), insertion(end, ")")] : [];
  });
}

/** Puts a function around the code from its first `return`, `yield` or `this` that is in none. */
export function enclosingFunction(analysis: Analysis, language: Language): Edit[] {
  const misplaced = nodesOf(analysis).filter((node) => needsFunction(node, analysis));
  const first = analysis.statements.find(({ end }) => misplaced.some(({ range }) => range[0] < end));
  if (!first) return [];
  const head = `;async function* __enclosing(${isJavaScript(language) ? "" : "this: any"}) { `;
  return [insertion(first.start, head), insertion(analysis.code.length, "\n}")];
}

/** Outside a generator, `yield*` parses as a product. */
function needsFunction(node: Node, analysis: Analysis): boolean {
  const isYield = node.type === "YieldExpression" || (node.type === "Identifier" && node.name === "yield");
  if (!isYield && node.type !== "ThisExpression" && node.type !== "ReturnStatement") return false;
  const ancestors = ancestorsOf(node, analysis);
  const isName = isYield && ["MemberExpression", "Property", "TSPropertySignature"].includes(ancestors[0]?.type ?? "");
  return !isName && !ancestors.some((outer) => isFunction(outer) || outer.type === "ClassBody");
}
