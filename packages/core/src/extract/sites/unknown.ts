// The directives of sites and plugins that are not read here. One that seems to show a script draws a warning.
import { rangeIn } from "../../base/text/excerpt.ts";
import { overlap } from "../../base/text/lines.ts";
import { languageNamed } from "../../model/language.ts";
import { CONTAINER_MARKS, type SiteBlock } from "../markdown/block.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { pageLines, rangeOfMatch } from "./page-lines.ts";
import { namesScript } from "./script-path.ts";
import { matchesOutsideStrings } from "./tokens.ts";

const VERB = String.raw`(?:literal|code)?[-_]?(?:include|import|embed|insert|inject|snippet)`;

/** The shapes that a directive has, each from the start of its line. */
const SHAPES = [
  // Liquid, Jinja, Markdoc, Hugo and Handlebars; `{@a}`, `{!a!}` and `{* a *}`. Two on a line are around prose.
  String.raw`\{[{%@!*](?!.*[%>}]\}[^{}]*\{).*\}[ \t]*$`,
  // `::a{src=b}` and `:::code source=b`.
  String.raw`:+ ?[a-z][\w-]*(?:[[{]| +\w+=)`,
  // VuePress's `@[code](a)`, DocFX's `[!code-ts[](a)]`, and Docsify's link.
  String.raw`@\[|\[![\w-]+[ [](?!!)|\[.*\]\(.* ["']:include`,
  // `@include a`, `!import(a)`, `<!-- embed: a -->`, AsciiDoc's `include::a[]` and Gatsby's `embed:a` in backticks.
  String.raw`(?:[@!#]+|<!--\s*@?)${VERB}\b(?! *[{*]|.* from )|\x60?${VERB}::?\S|<<<(?!<)`,
];
const DIRECTIVE = `(?:${SHAPES.join("|")})`;
const IN_PAGE = new RegExp(`^${DIRECTIVE}`, "i");
const IN_CODE = new RegExp(String.raw`^[ \t]*(\/[/*] *)?(?=${DIRECTIVE}).+`, "gim");
/** A file that is named in one of these is not shown. */
const CAPTION = /\b(?:title|label|caption|header|alt|href|to|link|icon)=(?:"[^"]*"|'[^']*'|\S*)/g;
/** Nor is one that is named in a tag such as `{% link a.js %}`, `{{< tab a.js >}}` or `{% render a.js %}`. */
const OTHER_TAG = /^\{[{%<\s-]+(?:[\w-]*(?:title|label|link|url|tab)|render\w*)\s/i;
/** A tag that opens a block of code, as Hugo's `{{< highlight ts >}}` does. It captures the words after its name. */
const CODE_TAG = /^\{(?:%|\{[<%])-?\s*(?:code|highlight|prism|source)[\w-]*(.*)/;
/** A directive that is a fence, as MyST's are. */
const BRACED_LABEL = /^\s*\{[a-z][\w:-]*\}\s/;
/** Notations that only mark lines. */
const MARK = /\[!(?:code|region|endregion) /;

const UNKNOWN = "This directive is not one that is known, so the code that it shows is not tested.";

export const site: DocsSite = {
  blocksInPage(page) {
    const lines = pageLines(page.text).filter(({ text }) => text.trim() !== "");
    return lines.flatMap(({ text, end, opening }, index): SiteBlock[] => {
      const directive = text.replace(CONTAINER_MARKS, "");
      // Right above a fence, it gives that a title, or tells a tool what to fill it with.
      if (opening || lines[index + 1]?.opening) return [];
      if (!IN_PAGE.test(directive) || !showsScript(directive)) return [];
      return [{ kind: "untested", range: { start: end - directive.length, end }, message: UNKNOWN }];
    });
  },
  readFence(fence, { sites }) {
    const { info, code, include } = fence;
    if (include) return undefined;
    if (BRACED_LABEL.test(info.text) && code.text.trim() === "" && namesScript(info.text)) {
      return { info: { ...info, text: "ts" }, code, skipped: UNKNOWN };
    }
    const known = sites.flatMap((other) => other.includesInCode?.(code.text) ?? []);
    const unknown = matchesOutsideStrings(code.text, IN_CODE).filter((match) => {
      const isKnown = known.some((found) => overlap(found, rangeOfMatch(match)));
      return !isKnown && !MARK.test(match[0]) && showsScript(match[0]);
    });
    // Code with a directive that is no comment could only fail to parse.
    if (unknown.some(([, comment]) => comment === undefined)) return { ...fence, skipped: UNKNOWN };
    return {
      ...fence,
      warnings: unknown.map((match) => ({ ...rangeIn(code, rangeOfMatch(match)), message: UNKNOWN })),
    };
  },
};

function showsScript(directive: string): boolean {
  if (OTHER_TAG.test(directive)) return false;
  const words = CODE_TAG.exec(directive)?.[1]?.match(/[\w.]+/g) ?? [];
  return words.some(languageNamed) || namesScript(directive.replace(CAPTION, ""));
}
