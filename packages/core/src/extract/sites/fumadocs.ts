// Fumadocs. Its callouts and tabs are plain MDX, and its marks on lines are Shiki's.
import type { FoundInclude } from "../markdown/block.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { rangeOfMatch } from "./page-lines.ts";
import { packageRoots } from "./roots.ts";

/** `<include lang="ts">./a.ts#region</include>`, or in Markdown `::include[./a.ts]{lang="ts"}`. */
const ELEMENT =
  /<include(?<attributes>\s(?:"[^"]*"|'[^']*'|[^"'>])*)?>\s*(?<target>[^<\s][^<]*?)(?<!\s)\s*<\/include>/g;
const DIRECTIVE = /::include\[(?<target>[^\]\n]+)\](?:\{(?<attributes>.*)\})?/g;

export const site: DocsSite = {
  includesInPage: (text) => [...text.matchAll(ELEMENT), ...text.matchAll(DIRECTIVE)].map(includeOf),
  roots: packageRoots,
};

function includeOf(match: RegExpExecArray): FoundInclude {
  const { attributes = "", target = "" } = match.groups ?? {};
  // The path is Markdown, in which `_` and `[` may be escaped.
  const [path = "", region] = target.replace(/\\(?=\W|_)/g, "").split("#");
  const valueOf = (name: string): string | undefined => new RegExp(`\\b${name}=(["'])(.*?)\\1`).exec(attributes)?.[2];
  const language = valueOf("lang");
  return {
    ...rangeOfMatch(match),
    site: "fumadocs",
    path,
    fromRoot: /(?:^|\s)cwd\b/.test(attributes.replace(/"[^"]*"|'[^']*'/g, "")),
    isPage: language === undefined && /\.mdx?$/.test(path),
    info: `${language ?? path.slice(path.lastIndexOf(".") + 1)} ${valueOf("meta") ?? ""}`,
    ...(region && { part: { regions: [region] } }),
  };
}
