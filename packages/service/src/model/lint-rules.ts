export const LINT_LEVELS = ["allow", "advise", "warn", "deny"] as const;
export type LintLevel = (typeof LINT_LEVELS)[number];

/** Every rule that a warning can have, with its level unless `lints` gives another. */
export const LINT_RULES = {
  "invalid-attribute": { level: "warn", summary: "An attribute is misspelt, malformed or without effect" },
  "empty-block": { level: "warn", summary: "An example has no code" },
  "skipped-block": { level: "warn", summary: "A block looks like an example or its output, and is not taken for one" },
  "missing-example": { level: "allow", summary: "A public export has no example" },
  "private-example": { level: "allow", summary: "An example is on something that no entry point exports" },
  "needless-ignore": { level: "allow", summary: "An ignored block compiles, so it would pass as `no_run`" },
  "missing-types": { level: "warn", summary: "A tsconfig's `types` entry is not installed" },
  "missing-include": { level: "warn", summary: "An `include` entry matches no document" },
  "unstable-value": { level: "warn", summary: "A stated result differs, and varies with randomness or the clock" },
  "random-failure": { level: "warn", summary: "An example that is being recorded fails at random" },
  "not-updated": { level: "warn", summary: "`--update` left a stale result as it was" },
  "not-fixed": { level: "warn", summary: "`--fix` could not write a file" },
  "agent-page": { level: "advise", summary: "A page for coding agents has examples, and is not among the documents" },
  deprecated: { level: "advise", summary: "An example uses what the library has deprecated" },
  "missing-import": { level: "advise", summary: "An example imports from the library, and leaves out a name" },
  "unrelated-example": { level: "advise", summary: "An example never uses the symbol that it documents" },
  "javascript-types": { level: "advise", summary: "JavaScript passes, and the library's types reject it" },
} as const satisfies Record<string, { level: LintLevel; summary: string }>;

export type LintRule = keyof typeof LINT_RULES;

export function levelOf(rule: LintRule, { lints }: { lints?: Partial<Record<LintRule, LintLevel>> }): LintLevel {
  return lints?.[rule] ?? LINT_RULES[rule].level;
}
