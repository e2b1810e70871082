import { repair } from "@tskeptic/core/parsing";
import { fenceOf } from "../fence.ts";
import type { FixKind } from "../fix-kind.ts";

/** A title such as `"store.js"` says that JavaScript is meant, so the types may be what is wrong. */
const NAMES_JAVASCRIPT = /\.[cm]?jsx?\b/;

/** For a block that parses under another label, or that is no code at all. */
export const label: FixKind = (subject) => {
  const mistake = subject.verdict.findings.find(({ cause, doubt }) => cause === "syntax" && doubt === "not-code");
  const fence = mistake && fenceOf(subject);
  if (!mistake || !fence) return [];
  const { at } = mistake;
  const { example } = subject.candidate;
  const { isMislabelled, language, faults } = repair(example.code, example.language);
  if (!isMislabelled || faults.length > 0) {
    return [{ title: "Label the block `text`", at, certainty: "choice", documentEdits: [fence.relabel("text")] }];
  }
  const written = language === "ts" && fence.label.toLowerCase() === "javascript" ? "typescript" : language;
  const isAllThatIsWrong = subject.mistakes.length <= 1 && !NAMES_JAVASCRIPT.test(fence.rest) && !example.includedFrom;
  const certainty = isAllThatIsWrong ? "likely" : "doubtful";
  return [
    { title: `Label the block \`${written}\``, at, certainty, language, documentEdits: [fence.relabel(written)] },
  ];
};
