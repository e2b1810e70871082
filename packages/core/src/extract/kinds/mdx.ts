import { sitesUsedIn } from "../sites/sites.ts";
import type { DocumentKind } from "./document-kind.ts";
import { markdown } from "./markdown.ts";

export const mdx: DocumentKind = {
  ...markdown,
  name: "mdx",
  files: /\.mdx$/i,
  async collect({ text }, collector) {
    const { collectMdx } = await import("../markdown/mdx.ts");
    await collectMdx(text, collector, await sitesUsedIn(text, "mdx"));
  },
};
