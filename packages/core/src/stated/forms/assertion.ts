import type { Range } from "../../base/text/lines.ts";
import type { StatedBase } from "../../model/stated.ts";
import type { Node } from "../../syntax/tree.ts";
import { HOLDS, type StatedForm, type SyntaxTools } from "../form.ts";
import { printLiteral } from "../print-literal.ts";

export interface StatedAssertion extends StatedBase {
  kind: "assertion";
  condition: Range;
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    assertion: StatedAssertion;
  }
}

/** `console.assert(condition)` states that its condition holds. Node would only print that it does not. */
export const assertionForm: StatedForm<StatedAssertion> = {
  // It is code, and no comment has it.
  reads: [],
  read: () => undefined,

  instrument: ({ condition }) => ({ observe: "value", expression: condition, view: "(value) => !!value" }),

  judge(_stated, { values }) {
    const failed = values.find(({ viewed }) => viewed === false);
    if (!failed) return HOLDS;
    const actual = printLiteral(failed.value, { quote: '"', width: Infinity });
    return { kind: "mismatch", message: `This assertion fails: its condition is ${actual}.` };
  },
};

/** The condition of a statement that calls `console.assert`. */
export function conditionOf(statement: Node, { nameOf }: SyntaxTools): Node | undefined {
  const call = statement.type === "ExpressionStatement" ? statement.expression : undefined;
  if (call?.type !== "CallExpression" || nameOf(call.callee) !== "console.assert") return undefined;
  const [condition] = call.arguments;
  return condition?.type === "SpreadElement" ? undefined : condition;
}
