// Docusaurus, Starlight and Fumadocs each have a component that shows a string as code.
import type { Range } from "../../base/text/lines.ts";
import { languageNamed, languageOfFile } from "../../model/language.ts";
import type { DocsSite, FoundInclude } from "../markdown/docs-site.ts";
import { rangeOfMatch } from "./page-lines.ts";

/** `import text from "./a.ts?raw"` for Vite, and `import text from "!!raw-loader!./a.ts"` for webpack. */
const RAW_IMPORT = /^import\s+([\w$]+)\s+from\s+["'](?:!*raw-loader!([^"'\n]+)|([^"'\n]+)\?raw)["']/gm;
const LANGUAGE = /\b(?:lang(?:uage)?=\{?["']|className=["']language-)([\w-]+)/;
/** A path from the site's root: `/src/a.ts`, or `@site/a.ts`. */
const ROOT_PREFIX = /^(?:@site)?\//;

interface CodeComponent {
  site: string;
  /** Matches one whole element. It has the flag `g`. */
  element: RegExp;
  /** Captures the name of the variable that an element shows. */
  variable: RegExp;
}

/** An element that shows a file's text is an include. Any other in one of our languages cannot be read. */
export function codeComponent(component: CodeComponent): Required<Pick<DocsSite, "includesInPage" | "unreadableCode">> {
  return {
    includesInPage: (text) => elementsIn(text, component).flatMap(({ include }) => include ?? []),
    unreadableCode: (text) =>
      elementsIn(text, component).flatMap(({ range, include, isOurs }) => (isOurs && !include ? range : [])),
  };
}

function elementsIn(
  text: string,
  { site, element, variable }: CodeComponent,
): { range: Range; isOurs: boolean; include?: FoundInclude }[] {
  const paths = new Map(Array.from(text.matchAll(RAW_IMPORT), ([, name, loaded, raw]) => [name, loaded ?? raw]));
  return Array.from(text.matchAll(element), (match) => {
    const range = rangeOfMatch(match);
    const info = LANGUAGE.exec(match[0])?.[1];
    const written = paths.get(variable.exec(match[0])?.[1]) ?? "";
    const isOurs = (info ? languageNamed(info) : languageOfFile(written)) !== undefined;
    const fromRoot = ROOT_PREFIX.test(written);
    // Any other path is an alias, which only the site's bundler knows.
    if (!fromRoot && !written.startsWith(".")) return { range, isOurs };
    return { range, isOurs, include: { ...range, site, path: written.replace(ROOT_PREFIX, ""), fromRoot, info } };
  });
}
