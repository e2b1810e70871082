import { withoutSuffixes } from "@tskeptic/core";
import type { Finding, Remark } from "../model/verdict.ts";
import { mayBePlaceholder, outlineOf, type Linted } from "./lint.ts";

/** A member, an option, an argument or a property that is wrong or missing. */
const MISUSES = new Set([2322, 2339, 2345, 2353, 2551, 2554, 2555, 2561, 2739, 2740, 2741, 2769]);

/** `errors` are the sure ones in JavaScript that has passed. Its author had no way to narrow a union, and need not. */
export async function javaScriptTypes(errors: readonly Finding[], linted: Linted): Promise<Remark[]> {
  if (errors.length === 0) return [];
  const { free } = await outlineOf(linted.candidate.example, linted);
  const guessed = linted.hasRun ? [] : free.filter(mayBePlaceholder).map(({ name }) => name);
  return errors.flatMap(({ at, message, error }): Remark[] => {
    const isMisuse = error?.facts?.involvesLibrary && !error.facts.isOfUnion && MISUSES.has(error.code);
    return isMisuse && !error.facts?.names.some((name) => guessed.includes(name))
      ? [{ rule: "javascript-types", at, error, message: `TS${error.code}: ${withoutSuffixes(message)}` }]
      : [];
  });
}
