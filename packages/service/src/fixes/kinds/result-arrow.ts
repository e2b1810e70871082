import { applyEdits, insertion } from "@tskeptic/core";
import { firstError, tokensOf } from "@tskeptic/core/parsing";
import type { FixKind } from "../fix-kind.ts";

/** For results that follow their calls with no comment around them: `isEven(2) => true`. */
export const resultArrow: FixKind = (subject) => {
  const mistake = subject.verdict.findings.find(({ cause }) => cause === "syntax");
  if (!mistake) return [];
  const { code } = subject;
  const { language } = subject.candidate.example;
  const outermost = tokensOf(code, language).filter(({ depth }) => depth === 0);
  const arrows = outermost.filter(({ text }, index) => {
    const [callee, , closer] = outermost.slice(Math.max(0, index - 3), index);
    return text === "=>" && closer?.text === ")" && callee?.isName === true && callee.text !== "async";
  });
  const edits = arrows.map(({ start }) => insertion(start, "// "));
  if (edits.length === 0 || firstError(applyEdits(code, edits), language)) return [];
  return [{ title: "Put `//` before each `=>` that gives a result", at: mistake.at, certainty: "choice", edits }];
};
