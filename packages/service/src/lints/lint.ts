import type { Checked, Example, Outline, PackageStages, Parsers, Unit } from "@tskeptic/core";
import type { Remark } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Documents } from "../project/documents.ts";

/** An example, as a lint sees it. */
export interface Linted {
  candidate: Candidate;
  asWritten: { unit: Unit; checked: Checked };
  /** It was run to its end, so what the prelude gave it is what it means. */
  hasRun: boolean;
  /** The fullest check of it: that of the second reading, if there was one. */
  compiled: { unit: Unit; checked: Checked };
  /** The names that the second reading took from the way in which the docs use them elsewhere. */
  byConvention: string[];
  stages: PackageStages;
  parsers: Parsers;
  documents: Documents;
}

/** It is asked of every example, so it rules most of them out before it asks the compiler anything. */
export type ExampleLint = (linted: Linted) => Promise<Omit<Remark, "rule">[]>;

/** Whether the example stands in a doc comment that has `@deprecated`. */
export function isOnDeprecated({ candidate: { path, example }, documents }: Linted): boolean {
  if (!example.symbol) return false;
  const { text } = documents.get(path);
  const comment = text.slice(text.lastIndexOf("/**", example.offset), text.indexOf("*/", example.offset));
  return comment.includes("@deprecated");
}

export function outlineOf({ code, language, attributes }: Example, { parsers, stages }: Linted): Promise<Outline> {
  const { bareValues = false, evaluateValues } = stages.environment.pkg.settings;
  // These are what assembly asked with, so the answer is at hand.
  return parsers.outline(code.text, language, bareValues, attributes.evaluateValues ?? evaluateValues);
}

/** A plain word that is never called, such as `root`, is often the reader's own, though the library exports one too. */
export function mayBePlaceholder({ name, called }: Outline["free"][number]): boolean {
  return !called && !/\p{Lu}/u.test(name);
}
