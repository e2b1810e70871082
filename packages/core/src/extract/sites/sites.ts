import type { DocsSite } from "../markdown/docs-site.ts";

interface ListedSite {
  name: string;
  /** Matches any text in which the site has something to do. No other text loads it. */
  mark: RegExp;
  /** The same, for syntax that is the site's own only in MDX. */
  mdxMark?: RegExp;
  /** Its syntax counts in doc comments too. */
  inComments?: boolean;
  load(): Promise<{ site: DocsSite }>;
}

/** Every kind of docs site, and the highlighters that several share, in the order in which they read a page. */
const DOCS_SITES: readonly ListedSite[] = [
  {
    name: "myst",
    mark: /(?:```|~~~|:::) ?\{[a-z]/,
    load: () => import("./myst.ts"),
  },
  {
    name: "mkdocs",
    mark: /-8<-|^[ \t]*(?:(?:!!!|\?\?\?\+?) *[\w"]|===[!+]* +\S)|(?:```|~~~) *\{ *\.|\/\/ \(\d+\)!/m,
    load: () => import("./mkdocs.ts"),
  },
  {
    name: "docusaurus",
    mark: /^[ \t]*<[A-Z]|<CodeBlock|(?:mdx-code-block|file=|reference)(?<=(?:```|~~~).*)/m,
    mdxMark: /<!--|:::|\{#|\$(?!\{)/,
    load: () => import("./docusaurus.ts"),
  },
  {
    name: "starlight",
    mark: /<Code\s|(?:```|~~~) *diff|\s(?:del=|rem=|useDiffSyntax)(?<=(?:```|~~~).*)/,
    load: () => import("./starlight.ts"),
  },
  {
    name: "vitepress",
    mark: /^[ \t>]*<<<|<!--\s*@include:/m,
    load: () => import("./vitepress.ts"),
  },
  {
    name: "fumadocs",
    mark: /<include[\s>]|::include\[|<DynamicCodeBlock/,
    load: () => import("./fumadocs.ts"),
  },
  {
    name: "mdbook",
    mark: /\{\{\s*#(?:include|rustdoc_include|playground)\s/,
    load: () => import("./mdbook.ts"),
  },
  {
    name: "typedoc",
    mark: /\{@include(?:Code)?\s/,
    inComments: true,
    load: () => import("./typedoc.ts"),
  },
  {
    name: "shiki",
    mark: /\[!code |\/\/ ?@include:|twoslash include/,
    inComments: true,
    load: () => import("./shiki.ts"),
  },
];

/** The syntax that shows code on a page with no fence. */
export const CODE_WITHOUT_FENCE =
  /<<<|@include|-8<-|\{\{\s*#|<include[\s>]|::include\[|::: ?\{|<(?:Code|CodeBlock|DynamicCodeBlock)[\s>]/;

/** Loads the sites whose syntax a text may use. */
export function sitesUsedIn(text: string, format: "markdown" | "mdx" | "comment"): Promise<DocsSite[]> {
  const used = DOCS_SITES.filter(({ mark, mdxMark, inComments }) => {
    if (format === "comment" && !inComments) return false;
    return mark.test(text) || (format === "mdx" && mdxMark?.test(text));
  });
  return Promise.all(used.map(async (listed) => (await listed.load()).site));
}

export async function siteNamed(name: string): Promise<DocsSite> {
  const listed = DOCS_SITES.find((site) => site.name === name);
  if (!listed) throw new Error(`An include names the site "${name}", which is not listed.`);
  return (await listed.load()).site;
}
