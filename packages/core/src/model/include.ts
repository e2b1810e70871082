import type { Range } from "../base/text/lines.ts";

/** Lines of a file, counted from 1. Without `last`, they run to its end. A negative number counts from the end. */
export interface LineSpan {
  first: number;
  last?: number;
}

/** The first line that holds some text. */
export interface LineWithText {
  text: string;
  /** The line itself is shown. */
  inclusive: boolean;
}

/** Which part of a file is shown. Each field narrows what those before it leave. */
export interface FilePart {
  regions?: string[];
  from?: LineWithText;
  to?: LineWithText;
  lines?: LineSpan[];
}

/** A directive that has a docs site show another file. Its range is the directive's own. */
export interface Include extends Range {
  /** The name of the site whose syntax it is. */
  site: string;
  path: string;
  /** The path starts from the site's root, and not from the document's folder. */
  fromRoot?: boolean;
  part?: FilePart;
  /** The file is shown as Markdown, and not as code. */
  isPage?: boolean;
}
