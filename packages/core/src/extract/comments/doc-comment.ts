import type { Range } from "../../base/text/lines.ts";
import type { DocumentedSymbol, Note } from "../../model/example.ts";

/** A doc comment that may hold examples, with its delimiters. */
export interface DocComment extends Range {
  symbol: DocumentedSymbol | undefined;
  /** It stands on a property, whose `@example` may be only a sample value. */
  onProperty?: boolean;
}

export interface DocComments {
  comments: DocComment[];
  /** The first syntax error, if the file was parsed and has one. */
  error?: Note | undefined;
}

/** What a doc comment has if it holds an example: a fence, an include, or the tag in any case. */
export const EXAMPLE_MARK = /```|~~~|@example|\{@include/i;

export function isExampleComment(text: string): boolean {
  return text.startsWith("/**") && EXAMPLE_MARK.test(text);
}
