import type { PluggableList } from "unified";
import type { Excerpt } from "../../base/text/excerpt.ts";
import type { Note } from "../../model/example.ts";
import type { Include } from "../../model/include.ts";
import type { Disk } from "../../project/workspace/disk.ts";
import type { Fence, FoundInclude, SiteBlock } from "./block.ts";

/** A fence, as far as the sites have read it. */
export interface ShownFence {
  /** The language, and then any attributes. */
  info: Excerpt;
  code: Excerpt;
  /** An include that the fence as a whole stands for. Its range is in the document, and `code` is its text. */
  include?: Include;
  /** Why the fence is not tested, though it may look like an example. */
  skipped?: string;
  /** What is not tested in a fence that is. The ranges are in the document. */
  warnings?: Note[];
  /** Why the site cannot show it. */
  failure?: string;
  /** How many other fences were put into its code, counting those that were put into them. */
  includeCount?: number;
}

/** Where a fence stands. */
export interface FencePlace {
  /** The page, and all its fences as they are written. */
  text: string;
  fences: readonly Fence[];
  own: Fence;
  /** The fences before it, as they are shown. */
  earlier: readonly ShownFence[];
  sites: readonly DocsSite[];
}

/** A line that begins or ends a named region of an included file. An end with no name ends the innermost. */
export interface RegionMarker {
  name: string;
  isEnd: boolean;
}

/**
 * What a kind of docs site adds to Markdown. To add one, write a file in `../sites` and list it in `sites.ts` there.
 * Sites are told by their syntax and not by their configuration, so one page may use several.
 */
export interface DocsSite {
  /** The site's own remark plugins, for syntax that would be an error in plain MDX. */
  mdxPlugins?(text: string): Promise<PluggableList>;
  /** Before a page is parsed, takes out the markup that would hide a fence from remark, or stop the parse. */
  unwrap?(page: Excerpt, format: "markdown" | "mdx"): Excerpt;
  /** Gives the fence as its reader sees it, or `undefined` to leave it. */
  readFence?(fence: ShownFence, place: FencePlace): ShownFence | undefined;
  /** Takes the lines that are marked as removed out of code, whether it stands in a fence or is included. */
  readCode?(code: Excerpt): Excerpt;
  /** Finds includes in a page. Those that stand in code or in a comment are dropped for you. */
  includesInPage?(text: string): FoundInclude[];
  /** Finds includes in the code of a fence. */
  includesInCode?(text: string): FoundInclude[];
  /** Finds code that a page shows with no fence. What stands in code or in a comment is dropped for you. */
  blocksInPage?(page: Excerpt): SiteBlock[];
  /** Reads a line of an included file. The default knows `// #region name`. */
  regionMarker?(line: string): RegionMarker | undefined;
  /** Whether a region with no end runs to the end of its file. For most sites it is an error. */
  regionsNeedNoEnd?: boolean;
  /** Whether a range that runs past the end of its file is an error. Most sites show the lines that there are. */
  needsAllLines?: boolean;
  /** Where a path that is `fromRoot` may start, best first. `folders` are those above the page, nearest first. */
  roots?(folders: readonly string[], disk: Disk): string[];
}
