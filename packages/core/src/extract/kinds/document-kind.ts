import type { Document } from "../../model/document.ts";
import type { Collector } from "../collector.ts";

export interface ExtractOptions {
  /** `false` gives every text to the full parsers, however plain it is. The result is the same. */
  shortcuts?: boolean;
  /** The folder that no include may leave. Unset, any file may be included. */
  root?: string;
}

/**
 * A kind of file that holds examples. To add one, write a file in this folder and list it in `kinds.ts`.
 *
 * Every run loads every kind, even a run that the cache answers. So a kind that needs a parser imports it inside
 * `collect`, with `await import()`.
 */
export interface DocumentKind {
  /** Unique among the kinds. It is part of the cache's key. */
  name: string;
  /** What users call these files, for the message about a file that is of no kind. */
  formats: readonly string[];
  /** Matches the end of a file's name or path. */
  files: RegExp;
  /**
   * Whether the files are code, with examples in block comments, rather than pages of prose. `--update` must not end
   * such a comment, and only a page is taken for a changelog.
   */
  examplesInComments: boolean;
  /** A cheap test that spares a parse. It must pass every text in which `collect` would find an example or a lint. */
  mayHoldExamples(text: string): boolean;
  /**
   * Gives the collector all that the document holds, in order. A fault in the document goes to `addFailure`, and is
   * not thrown. The result is cached by the text and the file's extension, so it may depend on nothing else.
   */
  collect(document: Document, collector: Collector, options: ExtractOptions): void | Promise<void>;
}
