// Tabs, and other containers that a site shows to only some readers, as for one framework.
import { RecentCache } from "../base/cache/recent.ts";

/** `<Tab>`, `<TabItem>`, `<ShowFor>`, `<ReactOnly>` and the like, with their attributes. */
const TAB_TAG = /^[ \t]*<(\/?)(Tab(?:Item|Panel)?|Tabs\.Tab|Show[A-Z]\w*|[A-Z]\w*(?:For|Only))\b([^<>]*)>(.*)/gm;
const STRING = /(["'])(.*?)\1/g;

/** From an offset of a page on, the labels of the innermost container, if there is one. */
interface Boundary {
  offset: number;
  labels: string[] | undefined;
}

const recentPages = new RecentCache<string, Boundary[]>(16);

/** The labels of the innermost such container around an offset of a page; `undefined` if there is none. */
export function tabLabelsAt(page: string, offset: number): string[] | undefined {
  const boundaries = recentPages.get(page, () => boundariesOf(page));
  return boundaries.findLast((boundary) => boundary.offset < offset)?.labels;
}

function boundariesOf(page: string): Boundary[] {
  const open: string[][] = [];
  return Array.from(page.matchAll(TAB_TAG), ({ 1: slash, 2: name = "", 3: attributes = "", 4: rest = "", index }) => {
    const closesAtOnce = attributes.endsWith("/") || rest.includes(`</${name}>`);
    if (slash) open.pop();
    else if (!closesAtOnce) open.push(labelsIn(attributes) ?? [name]);
    return { offset: index, labels: open.at(-1) };
  });
}

function labelsIn(attributes: string): string[] | undefined {
  const labels = Array.from(attributes.matchAll(STRING), ([, , label = ""]) => label);
  return labels.length > 0 ? labels : undefined;
}
