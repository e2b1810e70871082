// The judging of a stated value or output whose statement threw, where the example caught the throw and went on.
import type { StatedResult } from "../model/stated.ts";
import { announcementIn } from "./announcement.ts";
import { HOLDS, unchecked, type ObservedThrow, type Ruling } from "./form.ts";
import { showsText, stringIn } from "./printed-text.ts";
import { HOLDS_FOR_SOME } from "./reasons.ts";

/** `otherwise` is the ruling on the times that the statement did end, if it ever did. */
export function judgeUnstatedThrow(stated: StatedResult, thrown: ObservedThrow, otherwise: Ruling | undefined): Ruling {
  if (otherwise?.kind === "holds") return HOLDS_FOR_SOME;
  if (otherwise) return otherwise;
  const mayBeOutput = stated.kind === "printed" || ("mayBePrinted" in stated && stated.mayBePrinted);
  if (mayBeOutput && thrown.printed !== "" && showsText(stated.text, thrown.printed.trimEnd())) return HOLDS;
  // Printed text has no quotes, so any words are read as such: `console.log(parse("")); // => this will throw`.
  const tellsOfThrow = stated.kind === "printed" && announcementIn(`// ${stated.text}`) !== undefined;
  const quotesError = mayBeOutput && quotes(stated.text, thrown);
  if (tellsOfThrow || quotesError) return unchecked("its statement threw, and it may describe that");
  return {
    kind: "mismatch",
    message: `This states a result, but its statement threw ${thrown.text}`,
    hint: "If it is meant to throw, write `// throws` in place of the result.",
    differences: [["threw"]],
  };
}

/** The example's `catch` may print the error's message, with or without a label. */
function quotes(stated: string, { text }: ObservedThrow): boolean {
  const message = text.replace(/^[\w$]*: /, "");
  return ` ${stringIn(stated) ?? stated}`.endsWith(` ${message}`);
}
