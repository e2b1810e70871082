import type { DocumentedSymbol, Note } from "../../model/example.ts";
import type { Range } from "../../base/text/lines.ts";

/** A doc comment that may hold examples, marks and all. */
export interface DocComment extends Range {
  symbol?: DocumentedSymbol;
}

export interface DocComments {
  comments: DocComment[];
  /** The first syntax error, if the file was parsed and has one. */
  error?: Note;
}

/** A fence, or the tag in any case. */
export const EXAMPLE_MARK = /```|~~~|@example/i;

export function isExampleComment(text: string): boolean {
  return text.startsWith("/**") && EXAMPLE_MARK.test(text);
}
