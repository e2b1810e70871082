import { groupBy, type Example, type Extraction } from "@tskeptic/core";
import { fingerprintOf } from "../impact/fingerprint.ts";

/** The examples of a document that it did not have before, just as they are and with all that they build on. */
export function editedExamples(path: string, before: Extraction, now: Extraction): Example[] {
  const old = groupBy(before.examples, (example) => keyOf(path, before, example));
  const current = groupBy(now.examples, (example) => keyOf(path, now, example));
  // The baseline has a record for each copy, so a new copy may fail where the others are known.
  return [...current].flatMap(([key, copies]) => (old.get(key)?.length === copies.length ? [] : copies));
}

/** The baseline knows an example by its title too. */
function keyOf(path: string, extraction: Extraction, example: Example): string {
  return fingerprintOf({ path, extraction, example }) + example.title;
}
