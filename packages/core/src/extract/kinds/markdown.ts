import type { DocumentKind } from "./document-kind.ts";

/** A fence, or code written as HTML, which draws a warning. */
const CODE_MARK = /```|~~~|<code class/;

export const markdown: DocumentKind = {
  name: "markdown",
  formats: ["Markdown"],
  files: /\.(md|markdown)$/i,
  examplesInComments: false,
  mayHoldExamples: (text) => CODE_MARK.test(text),
  async collect({ text }, collector) {
    const { collectMarkdown } = await import("../markdown/collect.ts");
    await collectMarkdown(text, collector);
  },
};
