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

/** An attribute or a child that may give a component its code, or a file that is imported as text. */
const COMPONENT =
  /[\s:](?:code|source|lang|language)=|\s(?:src|file|(?:file-?)?[pP]ath|url)=\S*\.[cm]?[jt]sx?\b|<code\s|=\{[^}]{0,200}`|["\s]language-|<\w*(?:Code|Source|Snippet|Highlight)|raw-loader|\?raw|type:\s*["']text["']/;
/** A line that begins as a directive may, and that names a script or one of our languages. */
const DIRECTIVE =
  /^(?:[ \t>]|[-+*] |\d+[.)] )*(?:\/[/*] *)?(?:\{[{%@!*]|[:@!]|#\w|\[!|\[(?=.*:include)|<!--|<<<|(?:```+|~~~+) ?\{|`?\w+::?\S).*\b(?:[cm]?[jt]sx?|(?:java|type)script)\b/m;

/** Every kind of docs site, and the highlighters that several share, in the order in which they read a page. */
const DOCS_SITES: readonly ListedSite[] = [
  {
    name: "jekyll",
    mark: /\{%-?\s*(?:raw|endraw|highlight|include)/,
    load: () => import("./jekyll.ts"),
  },
  {
    name: "mdbook",
    mark: /\{\{\s*#(?:include|rustdoc_include|playground)\s|(?:```|~~~) *admonish/,
    load: () => import("./mdbook.ts"),
  },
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
    mark: /(?:mdx-code-block|file=|reference)(?<=(?:```|~~~).*)/,
    mdxMark: /<!--|:::|\{#|\$(?!\{)/,
    load: () => import("./docusaurus.ts"),
  },
  {
    name: "rspress",
    mark: /file=["']?(?:\/|<root>)/,
    load: () => import("./rspress.ts"),
  },
  {
    name: "containers",
    mark: /^[ \t]*(?:<[A-Z]|::+[A-Za-z])/m,
    load: () => import("./containers.ts"),
  },
  {
    name: "components",
    mark: COMPONENT,
    load: () => import("./components.ts"),
  },
  {
    name: "starlight",
    mark: /(?:```|~~~) *diff|\s(?:del=|rem=|useDiffSyntax)(?<=(?:```|~~~).*)/,
    load: () => import("./starlight.ts"),
  },
  {
    name: "vitepress",
    mark: /^[ \t>\d.)*+-]*<<<|<!--\s*@include:/m,
    load: () => import("./vitepress.ts"),
  },
  {
    name: "fumadocs",
    mark: /<include[\s>]|::include\[/,
    load: () => import("./fumadocs.ts"),
  },
  {
    name: "vocs",
    mark: /\/\/ \[!include |:::prompt/,
    load: () => import("./vocs.ts"),
  },
  {
    name: "code-hike",
    mark: /!from |\/[/*] *!diff/,
    load: () => import("./code-hike.ts"),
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
  {
    name: "unknown",
    mark: DIRECTIVE,
    load: () => import("./unknown.ts"),
  },
];

const INCLUDE = /<<<|@include|!include|!from |-8<-|\{\{\s*#|\{%|<include[\s>]|::include\[|::: ?\{/;

/** The syntax that shows code which is in no fence of the page. */
export const CODE_WITHOUT_FENCE = new RegExp(
  [INCLUDE, COMPONENT, DIRECTIVE].map(({ source }) => source).join("|"),
  "m",
);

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
