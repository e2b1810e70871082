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

/** An Examples heading, in either of Markdown's forms. */
export const HEADING_MARK = /#[ \t]+examples?\b|examples?:?[ \t]*\r?\n[ \t*]*(?:===|---)/i;

/** What a doc comment has if it holds an example: a fence, an include, the tag in any case, or a heading. */
export const EXAMPLE_MARK: RegExp = new RegExp(`\`\`\`|~~~|@example|\\{@include|${HEADING_MARK.source}`, "i");

export function isExampleComment(text: string): boolean {
  return text.startsWith("/**") && EXAMPLE_MARK.test(text);
}
