import { repair } from "@tskeptic/core/parsing";
import { fenceOf } from "../fence.ts";
import type { FixKind } from "../fix-kind.ts";

/** The extension in a title such as `"store.js"`. If that is the label's, it may be the code that is wrong. */
const EXTENSION = /\.([cm]?[jt]sx?)\b/;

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
  const fitsTitle = (EXTENSION.exec(fence.rest)?.[1] ?? language) === language;
  const mayBeHtml = /^\s*<[a-z]/.test(example.code.text);
  const isSure = subject.mistakes.length <= 1 && fitsTitle && !mayBeHtml && !example.includedFrom;
  const certainty = isSure ? "likely" : "doubtful";
  return [
    { title: `Label the block \`${written}\``, at, certainty, language, documentEdits: [fence.relabel(written)] },
  ];
};
