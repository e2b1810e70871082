import jsTokens from "js-tokens";
import { indexIn, offsetIn, type Excerpt } from "../base/text/excerpt.ts";

/** What goes before each further line of a stated result, in the example's code and in its document. */
export interface LineOpening {
  inCode: string;
  inDocument: string;
}

/** For the result that begins at `offset` of the document, or of an included `file`. */
export function lineOpeningAt(code: Excerpt, offset: number, file?: string): LineOpening {
  const index = indexIn(code, offset, file) ?? indexIn(code, offset) ?? 0;
  let start = 0;
  for (const { type, value } of jsTokens(code.text)) {
    if (start + value.length > index) {
      if (type === "MultiLineComment") return { inCode: "", inDocument: "" };
      break;
    }
    start += value.length;
  }
  // The slashes before a prompt's answer are ours, and take up no room in the document.
  const isAnswer = offsetIn(code, start) === offsetIn(code, start + 1);
  return { inCode: "// ", inDocument: isAnswer ? "" : "// " };
}
