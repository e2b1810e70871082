import { linesOf, type Line } from "../../base/text/lines.ts";
import type { FilePart, Include, LineSpan, LineWithText } from "../../model/include.ts";
import type { DocsSite, RegionMarker } from "../markdown/docs-site.ts";
import { regionIn } from "../markdown/regions.ts";
import { IncludeError } from "./include-error.ts";

/** `// #region name`, in any kind of comment. After `//`, the `#` may be left out. */
const EDITOR_REGION = /^(?:\/\/\s*#?|(?:\{?\/\*|<!--|#|--)?\s*#|#\s+)(end)?region\b(.*?)(?:\*\/\}?|-->)?$/i;

/** The lines of a file that an include shows. It throws an `IncludeError` if the file has no such part. */
export function shownLines(text: string, { path, part = {} }: Include, site: DocsSite): Line[] {
  const { regions, within, from, to, lines: spans }: FilePart = part;
  const all = linesOf(text.replace(/\n$/, ""));
  let lines = regions ? regions.flatMap((name) => regionOf(all, name, path, site)) : all;
  if (within) lines = linesIn(within, lines, path, site);
  if (from) lines = lines.slice(indexOf(from, lines, path) + (from.inclusive ? 0 : 1));
  // To end before the first line would show nothing, so Sphinx passes over it.
  if (to) lines = lines.slice(0, to.inclusive ? indexOf(to, lines, path) + 1 : indexOf(to, lines, path, 1));
  const narrowed = lines;
  return spans ? spans.flatMap((span) => linesIn(span, narrowed, path, site)) : narrowed;
}

function editorRegion(line: string): RegionMarker | undefined {
  const [, end, name] = EDITOR_REGION.exec(line.trim()) ?? [];
  return name === undefined ? undefined : { name: name.trim(), isEnd: end !== undefined };
}

function regionOf(lines: readonly Line[], name: string, path: string, site: DocsSite): Line[] {
  const region = regionIn(lines, name, (line) => (site.regionMarker ? site.regionMarker(line) : editorRegion(line)));
  if (!region) throw new IncludeError(`${path} has no region "${name}".`);
  if (!region.hasEnd && !site.regionsNeedNoEnd) throw new IncludeError(`The region "${name}" of ${path} has no end.`);
  return region.lines;
}

function indexOf({ text }: LineWithText, lines: readonly Line[], path: string, first: number = 0): number {
  const index = lines.findIndex((line, at) => at >= first && line.text.includes(text));
  if (index < 0) {
    throw new IncludeError(`${path} has no line with ${JSON.stringify(text)} where this include needs one.`);
  }
  return index;
}

function linesIn({ first, last }: LineSpan, lines: readonly Line[], path: string, site: DocsSite): Line[] {
  const numberOf = (written: number): number => (written < 0 ? lines.length + written + 1 : written);
  const shown = lines.slice(Math.max(0, numberOf(first) - 1), numberOf(last ?? lines.length));
  // The empty line after a file's last line end counts as one.
  const runsPastEnd = last !== undefined && last > lines.length + 1;
  if (shown.length > 0 && !(runsPastEnd && site.needsAllLines)) return shown;
  throw new IncludeError(`${path} has no lines from ${first} to ${last ?? "its end"}: it has ${lines.length}.`);
}
