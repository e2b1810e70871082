import type { TypeVerdict } from "../model/checked.ts";
import type { StatedType } from "../model/stated.ts";
import { HOLDS, mismatch, unchecked, type Observed, type Ruling } from "./form.ts";
import { typeCorrection } from "./read-type.ts";

export type DifferentType = Extract<TypeVerdict, { verdict: "differs" }>;

/**
 * Rules on a stated type. Where it is not the very type, `excuse` says that it holds all the same, or why it cannot be
 * called wrong.
 */
export function judgeType(
  stated: Pick<StatedType, "text" | "written">,
  { type }: Observed,
  excuse: (type: DifferentType) => boolean | string,
): Ruling {
  if (!type) return unchecked("types are compared only in TypeScript that compiles, and is meant to");
  if (type.verdict === "same") return HOLDS;
  if (type.verdict === "unreadable") return unchecked(`it is not a type here: ${type.reason.replace(/\n[^]*/, "")}`);
  const excused = excuse(type);
  if (excused !== false) return excused === true ? HOLDS : unchecked(excused);
  return { ...mismatch("type", stated.text, type.actual), correction: typeCorrection(stated, type.actual) };
}
