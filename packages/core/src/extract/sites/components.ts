// Components that show code. Each site has its own, so one is told by what it is given, and not by its name.
import { slice, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { languageNamed, languageOfFile } from "../../model/language.ts";
import type { SiteBlock } from "../markdown/block.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { isInCodeSpan } from "../markdown/site-blocks.ts";
import { elementAt, type Element, type Value } from "./elements.ts";
import { maskFences } from "./page-lines.ts";
import { rawImportsIn, stringOf, variableOf, type RawImport } from "./page-strings.ts";
import { packageRoots } from "./roots.ts";
import { namesScript } from "./script-path.ts";

/** The attributes that give a component its code, and those that give it a file. */
const CODE_ATTRIBUTES = ["code", "source", "children"];
const FILE_ATTRIBUTE = /^(?:src|source|file|(?:file-?)?path|url)$/;
/** These load a file, and do not show its text. */
const LOADERS = /^(?:script|iframe|embed|img|image|video|audio)$/i;
const CODE_COMPONENT = /^(?=[A-Z])\w*(?:Code|Source|Snippet|Highlight)/;
/** A call, an assignment, a tag or an import, which a status code or a country's code has not. */
const LOOKS_LIKE_CODE = /\w\(|=|<[A-Z]|\bimport\s/;
/** A path from the site's root: `/src/a.ts`, or `@site/a.ts`. */
const ROOT_PREFIX = /^(?:@site)?\//;

const UNREADABLE = "This component's code cannot be read from the page, so it is not tested. Put it in a fence.";
const UNLABELLED = 'This component names no language, so its code is not tested. Give it one, as in `lang="ts"`.';
const UNKNOWN_PATH = "Only the site knows where this component's file is, so its code is not tested.";
const UNSHOWN = "This file is imported as text, but no component is given just that text, so it is not tested.";

export const site: DocsSite = {
  blocksInPage(page) {
    const text = maskFences(page.text);
    const imports = rawImportsIn(text);
    const blocks = componentsIn(page, text, imports);
    const isShown = ({ name, start }: RawImport): boolean =>
      blocks.some(({ range }) => {
        const words: string[] = text.slice(range.start, range.end).match(/[\w$]+/g) ?? [];
        return name === undefined ? range.start < start && start < range.end : words.includes(name);
      });
    const unshown = imports.filter((raw) => languageOfFile(raw.path) && !isShown(raw));
    return [...blocks, ...unshown.map((raw) => untested(raw, UNSHOWN))];
  },
  roots: packageRoots,
};

/** `text` is the page's, with its fences masked. */
function componentsIn(page: Excerpt, text: string, imports: readonly RawImport[]): SiteBlock[] {
  const blocks: SiteBlock[] = [];
  for (const { index } of text.matchAll(/<[A-Za-z]/g)) {
    const isInLast = index < (blocks.at(-1)?.range.end ?? 0);
    const element = isInLast ? undefined : elementAt(text, index);
    if (!element || LOADERS.test(element.name)) continue;
    const block = blockOf(element, { ...page, text }, imports);
    if (block && !isInCodeSpan(text, index)) blocks.push(block);
  }
  return blocks;
}

function blockOf(element: Element, page: Excerpt, imports: readonly RawImport[]): SiteBlock | undefined {
  const { name, attributes, hasContent } = element;
  const label = labelOf(element, page.text);
  const info = label && slice(page, label).text;
  const values = [...attributes.values()];
  const variables = values.flatMap((value) => variableOf(value) ?? []);
  const raw = imports.find((each) => each.name !== undefined && variables.includes(each.name));
  if (raw) return fileBlock(element, raw.path, info);

  const source = attributes.get("src");
  const path = name === "code" && source ? stringOf(source, page)?.text : undefined;
  // Here a bare path starts from the page, where an import's would name a package.
  if (path !== undefined) return fileBlock(element, path.replace(/^(?=\w[^:]*$)/, "./"), info);
  if (info !== undefined && !languageNamed(info)) return undefined;

  const files = [...attributes].filter(([key]) => FILE_ATTRIBUTE.test(key));
  const namesFile = files.some(
    ([, value]) => /^\S+$/.test(slice(page, value).text) && namesScript(slice(page, value).text),
  );
  const code = CODE_ATTRIBUTES.map((key) => attributes.get(key)).find(Boolean);
  const isLabel = hasContent || attributes.has("code") || attributes.has("children");
  if (namesFile && !isLabel) return untested(element, UNKNOWN_PATH);
  if (code) return stringBlock(element, code, label, page);
  const showsOwnText = label && CODE_COMPONENT.test(name) && !(hasContent && holdsFence(element, page.text));
  return showsOwnText || values.some(holdsCode) ? untested(element, UNREADABLE) : undefined;
}

/** Where an element names its language. */
function labelOf({ attributes }: Element, text: string): Range | undefined {
  const named = attributes.get("lang") ?? attributes.get("language");
  const value = named ?? attributes.get("classname") ?? attributes.get("class");
  if (!value || (value.tokens && !value.tokens[0]?.isString)) return undefined;
  const match = (named ? /[\w-]+/ : /(?<=\blanguage-)[\w-]+/).exec(text.slice(value.start, value.end));
  return match ? { start: value.start + match.index, end: value.start + match.index + match[0].length } : undefined;
}

function fileBlock({ start, end }: Range, written: string, info: string | undefined): SiteBlock | undefined {
  const range = { start, end };
  if (info === undefined && !/\.\w+$/.test(written)) return untested(range, UNLABELLED);
  const fromRoot = ROOT_PREFIX.test(written);
  if (fromRoot || written.startsWith(".")) {
    const path = written.replace(ROOT_PREFIX, "");
    return { kind: "include", range, include: { ...range, site: "components", path, fromRoot, isModule: true, info } };
  }
  // Any other path is an alias, which only the site's bundler knows.
  const language = info === undefined ? languageOfFile(written) : languageNamed(info);
  return language && untested(range, UNKNOWN_PATH);
}

function stringBlock(element: Element, value: Value, info: Range | undefined, page: Excerpt): SiteBlock | undefined {
  const { name, attributes, start, end } = element;
  const code = stringOf(value, page);
  if (!info) {
    const isMeantAsCode = attributes.has("code") || CODE_COMPONENT.test(name);
    const mayBeCode = code ? LOOKS_LIKE_CODE.test(code.text) : CODE_COMPONENT.test(name) || holdsCode(value);
    return isMeantAsCode && mayBeCode ? untested(element, code ? UNLABELLED : UNREADABLE) : undefined;
  }
  // The reader sees neither the lines that Starlight's `del` removes, nor the marks of a block quote.
  const isQuoted = /^[ \t]*>/.test(page.text.slice(page.text.lastIndexOf("\n", start) + 1, start));
  if (!code || attributes.has("del") || (isQuoted && code.text.includes("\n"))) return untested(element, UNREADABLE);
  return { kind: "fence", range: { start, end }, info, code };
}

/** Whether an expression has code somewhere within it, as a list of files or of tabs does. */
function holdsCode({ tokens = [] }: Value): boolean {
  const strings = tokens.filter(({ isString }) => isString).map(({ value }) => value);
  const namesOurs = strings.some((text) => languageNamed(text.slice(1, -1)) ?? namesScript(text));
  return namesOurs && strings.some((text) => text.startsWith("`") && LOOKS_LIKE_CODE.test(text));
}

/** Whether an element's content begins with a fence or another element, and not with code of its own. */
function holdsFence({ end }: Element, text: string): boolean {
  return /^\s*[~<]/.test(text.slice(end));
}

function untested({ start, end }: Range, message: string): SiteBlock {
  return { kind: "untested", range: { start, end }, message };
}
