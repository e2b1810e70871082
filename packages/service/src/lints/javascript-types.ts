import { withoutSuffixes } from "@tskeptic/core";
import type { Finding, Remark } from "../model/verdict.ts";
import { mayBePlaceholder, outlineOf, type Linted } from "./lint.ts";

const NO_SUCH_MEMBER = 2339;
/** A member, an option, an argument or a property that is wrong or missing. */
const MISUSES = new Set([2322, NO_SUCH_MEMBER, 2345, 2353, 2551, 2554, 2555, 2561, 2739, 2740, 2741, 2769]);

/** `errors` are the sure ones in JavaScript that has passed. */
export async function javaScriptTypes(errors: readonly Finding[], linted: Linted): Promise<Remark[]> {
  const remarks: Remark[] = [];
  for (const { at, message, error } of errors) {
    if (!error || !(await isMisuse(error, linted))) continue;
    remarks.push({ rule: "javascript-types", at, error, message: `TS${error.code}: ${withoutSuffixes(message)}` });
  }
  return remarks;
}

async function isMisuse({ code, facts }: NonNullable<Finding["error"]>, linted: Linted): Promise<boolean> {
  // The author of JavaScript has no need to narrow a union.
  if (!facts?.involvesLibrary || facts.isOfUnion || !MISUSES.has(code)) return false;
  const { example } = linted.candidate;
  const member = code === NO_SUCH_MEMBER ? facts.member?.name : undefined;
  // As in `decorate("view", ...)`, which adds it.
  if (member && ["'", '"'].some((quote) => example.code.text.includes(quote + member + quote))) return false;
  if (linted.hasRun) return true;

  // No run has shown that a name means the library's export, or that no plugin adds the member.
  const { free } = await outlineOf(example, linted);
  if (free.some((use) => mayBePlaceholder(use) && facts.names.includes(use.name))) return false;
  return !member || (await linted.stages.secondReading()).api.has(member);
}
