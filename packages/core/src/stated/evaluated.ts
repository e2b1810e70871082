// What the forms share whose value is worked out in the example's scope.
import type { StatedValueBase } from "../model/stated.ts";
import type { Equality } from "./probe/equality.ts";
import { differencesOf } from "./differences.ts";
import {
  HOLDS,
  mismatch,
  refused,
  unchecked,
  type Claim,
  type ObservedValue,
  type Ruling,
  type ValueRequest,
} from "./form.ts";
import { readInspected } from "./read-shape.ts";
import { requestValue } from "./read-value.ts";

/** What the view gives: how the two compare and, unless they are equal, each as Node prints it. */
type Comparison = [equality: Equality, stated?: string, actual?: string];

export interface StatedCode extends StatedValueBase {
  /** The variables that have another name in the code than in the comment. */
  renamed: [inComment: string, inCode: string][];
}

export function renamedIn({ variables }: Claim): StatedCode["renamed"] {
  return [...variables()].filter(([inComment, inCode]) => inComment !== inCode);
}

/** `text` must be one expression. */
export function requestComparison(stated: StatedCode): ValueRequest {
  const aliases = stated.renamed.map(([inComment, inCode]) => `const ${inComment} = ${inCode};`).join("");
  const view = `(__actual, __tools) => {
    ${aliases}const __stated = (${stated.text}\n);
    const __equality = __tools.equalityOf(__actual, __stated);
    return __equality === "equal" ? [__equality] : [__equality, __tools.show(__stated), __tools.show(__actual)];
  }`;
  return { ...requestValue(stated), view };
}

export function judgeComparison({ text }: StatedValueBase, { viewed, failure }: ObservedValue): Ruling {
  if (failure?.startsWith("ReferenceError")) return unchecked(`it cannot be evaluated: ${failure}`);
  if (failure !== undefined) return { kind: "mismatch", message: `The stated value, ${text}, threw ${failure}` };
  const [equality, stated = text, actual = ""] = viewed as Comparison;
  if (equality === "equal") return HOLDS;
  if (equality === "hidden") return unchecked("its value shows no state, and has no `equals` method");
  const differences = [differencesOf(readInspected(stated), readInspected(actual), { exactNames: true })];
  return { ...mismatch("value", text, actual), stated, differences, correction: refused("it is stated as code") };
}
