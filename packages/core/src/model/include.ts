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
  within?: LineSpan;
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
  /** The path may leave out its extension, as an import's may. */
  isModule?: boolean;
  /** If another page includes this one, the path starts from that page's folder. */
  fromOuterPage?: boolean;
  /** The site's theme may have the file, so a page that is missing is no failure. */
  mayBeInTheme?: boolean;
  part?: FilePart;
  /** Changes to the text that is shown. */
  replacements?: { find: string; text: string }[];
  /** The file is shown as Markdown, and not as code. */
  isPage?: boolean;
}
