import { ancestorsOf } from "@tskeptic/core/parsing";
import type { FixKind, Proposal } from "../fix-kind.ts";

const ASSIGNED_TO_CONSTANT = 2588;

export const constToLet: FixKind = (subject) =>
  subject.mistakes.flatMap(({ at, error, doubt }): Proposal[] => {
    const node = error?.code === ASSIGNED_TO_CONSTANT ? subject.nodeAt(at) : undefined;
    const analysis = node && subject.analysis;
    if (!analysis) return [];
    const declaration = analysis.variables.get(node)?.defs[0]?.parent;
    if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const" || declaration.declare) return [];
    const [start] = declaration.range;
    const keyword = subject.written({ start, end: start + "const".length });
    // In `if (total = 2)`, it is the `=` that is wrong.
    const [change, place] = ancestorsOf(node, analysis).filter(
      ({ type }) => !type.endsWith("Pattern") && type !== "Property",
    );
    const isMeant =
      change?.type !== "AssignmentExpression" || change.operator !== "=" || place?.type === "ExpressionStatement";
    const certainty = isMeant && !doubt ? "likely" : "doubtful";
    return keyword ? [{ title: "Change `const` to `let`", at, certainty, edits: [{ ...keyword, text: "let" }] }] : [];
  });
