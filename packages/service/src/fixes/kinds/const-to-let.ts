import type { FixKind, Proposal } from "../fix-kind.ts";

const ASSIGNED_TO_CONSTANT = 2588;

export const constToLet: FixKind = (subject) =>
  subject.mistakes.flatMap(({ at, error, doubt }): Proposal[] => {
    const node = error?.code === ASSIGNED_TO_CONSTANT ? subject.nodeAt(at) : undefined;
    const declaration = node && subject.analysis?.variables.get(node)?.defs[0]?.parent;
    if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const" || declaration.declare) return [];
    const [start] = declaration.range;
    const keyword = subject.written({ start, end: start + "const".length });
    const certainty = doubt ? "doubtful" : "likely";
    return keyword ? [{ title: "Change `const` to `let`", at, certainty, edits: [{ ...keyword, text: "let" }] }] : [];
  });
