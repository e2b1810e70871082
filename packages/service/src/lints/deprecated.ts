import { locate, rangeWithin, withoutSuffixes, wordsOf, type Location } from "@tskeptic/core";
import type { Remark } from "../model/verdict.ts";
import { isOnDeprecated, type ExampleLint, type Linted } from "./lint.ts";

/** How a tag names what to use: in a link, in backticks, or after "use". The group is the last part of a dotted name. */
const SUCCESSOR = /(?:\{@link(?:code|plain)?\s+|`|\buse\s+)(?:[\w$]+[.#])*([A-Za-z_$][\w$]*)/gi;

/** Tells of the first use of each symbol. A symbol's own examples must use it, and are passed over. */
export const deprecated: ExampleLint = (linted) => {
  const { compiled } = linted;
  const { main } = compiled.unit;
  const remarks = new Map<string, Omit<Remark, "rule">>();
  for (const { tag, ...range } of (compiled.checked.deprecations ?? []).toSorted((a, b) => a.start - b.start)) {
    const at = locate(main, range);
    const name = withoutSuffixes(main.text.slice(range.start, range.end)).replace(/<[^]*/, "");
    if (!at || !isInOwnCode(at, linted) || remarks.has(name) || isAbout(name, linted)) continue;
    const reason = reasonIn(tag);
    const names = Array.from(reason.matchAll(SUCCESSOR), ([, successor = ""]) => successor);
    const shown = reason.replace(/\{@link\w*\s+([^\s|}]+)[^}]*\}/g, "`$1`");
    remarks.set(name, { at, names, message: `\`${name}\` is deprecated. ${shown}`.trim() });
  }
  return Promise.resolve(remarks.size > 0 && isOnDeprecated(linted) ? [] : [...remarks.values()]);
};

function isInOwnCode({ file, ...range }: Location, { candidate: { path, example } }: Linted): boolean {
  return rangeWithin(example.code, { ...range, ...(file !== path && { file }) }) !== undefined;
}

/** Whether the name is in the example's headings, or is that of what it documents. */
function isAbout(name: string, { candidate: { example } }: Linted): boolean {
  return wordsOf(example.title).has(name);
}

/** The first paragraph of a tag's text on one line, without the stars of its comment. */
function reasonIn(tag: string): string {
  const text = tag.replace(/^@deprecated|\*\/\s*$/g, "").replace(/^[ \t]*\*(?!\*)/gm, "");
  const [paragraph = ""] = text.trim().split(/\n\s*(?:\n|```)/);
  return paragraph.replace(/\s+/g, " ");
}
