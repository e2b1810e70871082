import { chainBefore } from "@tskeptic/core";
import { fenceOf } from "../fence.ts";
import type { FixKind } from "../fix-kind.ts";

/** For a name that the block before declares. */
export const continueBlock: FixKind = async (subject) => {
  const { example, extraction } = subject.candidate;
  const undefinedNames = subject.verdict.findings.filter(({ error }) => error?.category === "undefined-name");
  const fence = undefinedNames.length > 0 && !example.attributes.continues ? fenceOf(subject) : undefined;
  if (!fence) return [];
  for (const { code, language } of chainBefore(example, extraction.examples).toReversed()) {
    const mentioned = undefinedNames.filter(({ error }) => error && code.text.includes(error.text));
    if (mentioned.length === 0) continue;
    const { declared } = await subject.tools.parsers.outline(code.text, language, false);
    const { at } = mentioned.find(({ error }) => error && declared.includes(error.text)) ?? {};
    const documentEdits = [fence.addAttribute("continue")];
    if (at) return [{ title: "Mark the block `continue`", at, certainty: "choice", documentEdits }];
  }
  return [];
};
