import { levelOf, type LintRule } from "../model/lint-rules.ts";
import type { Remark } from "../model/verdict.ts";
import type { Settings } from "../options/options.ts";
import { deprecated } from "./deprecated.ts";
import type { ExampleLint, Linted } from "./lint.ts";
import { missingImport } from "./missing-import.ts";
import { unrelatedExample } from "./unrelated-example.ts";

const LINTS: [LintRule, ExampleLint][] = [
  ["deprecated", deprecated],
  ["missing-import", missingImport],
  ["unrelated-example", unrelatedExample],
];

/** What the lints that are turned on say of an example. One that is meant not to compile is no model to follow. */
export async function lintExample(linted: Linted, settings: Settings): Promise<Remark[]> {
  if (linted.candidate.example.attributes.compileFail) return [];
  const remarks: Remark[] = [];
  for (const [rule, lint] of LINTS) {
    if (levelOf(rule, settings) === "allow") continue;
    for (const remark of await lint(linted)) remarks.push({ rule, ...remark });
  }
  return remarks;
}
