import { CODE_WITHOUT_FENCE, sitesUsedIn } from "../sites/sites.ts";
import type { DocumentKind } from "./document-kind.ts";

/** A fence, or code written as HTML, which draws a warning. */
const CODE_MARK = /```|~~~|<code class/;

export const markdown: DocumentKind = {
  name: "markdown",
  formats: ["Markdown"],
  // Cursor's rules and llms.txt are Markdown too.
  files: /\.(?:md|markdown|mdc)$|(?:^|[\\/])llms(?:-[\w-]+)?\.txt$/i,
  examplesInComments: false,
  mayHoldExamples: (text) => CODE_MARK.test(text) || CODE_WITHOUT_FENCE.test(text),
  async collect({ text }, collector) {
    const { collectMarkdown } = await import("../markdown/collect.ts");
    await collectMarkdown(text, collector, await sitesUsedIn(text, "markdown"));
  },
};
