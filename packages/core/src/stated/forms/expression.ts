import type { Node } from "../../syntax/tree.ts";
import { judgeComparison, renamedIn, requestComparison, type StatedCode } from "../evaluated.ts";
import type { ObservedValue, Ruling, StatedForm, SyntaxTools } from "../form.ts";
import { judgeValues } from "../judge-values.ts";
import { readExpression } from "../read-expression.ts";
import { readWholeShape } from "../read-shape.ts";
import { readValue } from "../read-value.ts";
import { compareOwnText } from "./text.ts";

export interface StatedExpression extends StatedCode {
  kind: "expression";
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    expression: StatedExpression;
  }
}

/** These cannot stand in the function that evaluates the expression, or would change the example's variables. */
const NOT_EVALUATED = /^(?:Await|Yield|Assignment|Update|Sequence|TSInstantiation)Expression$|^Super$/;

/** With `evaluateValues`, any expression after `=>`: `// => Option.some(2)`. */
export const expressionForm: StatedForm<StatedExpression> = {
  reads: ["value"],

  read(claim) {
    if (!claim.evaluates || claim.marker.name !== "=>") return undefined;
    return readValue(claim, (text) => {
      const found = readExpression(text, claim.syntax);
      if (!found || !canEvaluate(found.node, claim.syntax)) return undefined;
      // `{ a: [Object] }` and `[Function]` are what Node prints, though they parse.
      const isPrintedByNode = readWholeShape(text.slice(0, found.end)) !== undefined;
      return isPrintedByNode
        ? undefined
        : { fields: { kind: "expression", renamed: renamedIn(claim) }, end: found.end };
    });
  },

  instrument: (stated) => ({ ...requestComparison(stated), asText: true }),

  judge: (stated, observed) => judgeValues(stated, observed, (actual) => compare(stated, actual)),
};

function canEvaluate(root: Node, { walk }: SyntaxTools): boolean {
  const types: string[] = [];
  walk(root, ({ type }) => types.push(type));
  return !types.some((type) => NOT_EVALUATED.test(type));
}

/** `Some(6)` may be how the value prints itself, and no call. */
function compare(stated: StatedExpression, actual: ObservedValue): Ruling {
  const evaluated = judgeComparison(stated, actual);
  const isNoCall = /^ReferenceError|without 'new'/.test(actual.failure ?? "") && /^[A-Z]/.test(stated.text);
  const asText = isNoCall ? compareOwnText(stated, actual) : evaluated;
  return asText.kind === "unchecked" ? evaluated : asText;
}
