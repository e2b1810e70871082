import { basename } from "node:path";
import { replaced } from "../../base/text/edit.ts";
import { concat, excerptOf, pickLines, rangeWithin, slice, type Excerpt } from "../../base/text/excerpt.ts";
import type { Document } from "../../model/document.ts";
import type { Include } from "../../model/include.ts";
import { languageOfFile } from "../../model/language.ts";
import { whyBlockIsTooLarge } from "../include-limits.ts";
import { includesOf, showCode } from "../markdown/shown-fence.ts";
import { siteNamed, sitesUsedIn } from "../sites/sites.ts";
import { shownLines } from "./file-part.ts";
import type { ScopedCode } from "./file-scope.ts";
import { IncludeError } from "./include-error.ts";
import type { IncludedFiles } from "./included-files.ts";

/** A file, or a part of one, that is being included. */
export interface Link {
  path: string;
  part?: Include["part"];
}

const MAX_DEPTH = 20;

/** Adds a link to the includes that led to it. It throws an `IncludeError` if that makes a cycle. */
export function extendChain(chain: readonly Link[], link: Link): Link[] {
  const extended = [...chain, link];
  const isRepeated = chain.some((other) => JSON.stringify(other) === JSON.stringify(link));
  const names = extended.map(({ path }) => basename(path)).join(" -> ");
  if (isRepeated) throw new IncludeError(`These includes make a cycle: ${names}.`);
  if (extended.length > MAX_DEPTH) throw new IncludeError(`Includes are nested deeper than the limit of ${MAX_DEPTH}.`);
  return extended;
}

/** A file's text, in which each character knows the file. */
function excerptOfFile({ path, text }: Document): Excerpt {
  const whole = excerptOf(text);
  return { ...whole, runs: whole.runs.map(([at, length, offset]) => [at, length, offset, path]) };
}

export interface Inclusion {
  files: IncludedFiles;
  /** The file that holds the directives. */
  includer: string;
  chain: readonly Link[];
  /** How much the block has included so far. */
  total: { includes: number; length: number };
  /** Told of each directive before it is read, so that a failure can be placed. */
  onInclude?: (include: Include) => void;
  /** Told of what a part gets from its file. */
  onScoped?: ((scoped: ScopedCode) => void) | undefined;
}

/** Puts the included code in place of each directive. `file` is set if the code is all from one file. */
export async function withIncludedCode(
  code: Excerpt,
  includes: readonly Include[],
  inclusion: Inclusion,
): Promise<{ code: Excerpt; file?: string }> {
  const pieces: (Excerpt | string)[] = [];
  let at = 0;
  let file: string | undefined;
  for (const include of includes) {
    inclusion.onInclude?.(include);
    const slot = rangeWithin(code, include);
    if (!slot) throw new Error("An include lies in its example's code.");
    // Code around a directive is the author's own account of the scope.
    const standsAlone =
      includes.length === 1 && isOnlyComments(code.text.slice(0, slot.start) + code.text.slice(slot.end));
    const document = await inclusion.files.read(include, inclusion.includer, true);
    // Several files may be listed in one directive.
    const before = slot.start < at ? "\n" : slice(code, { start: at, end: slot.start });
    pieces.push(before, await codeOf(document, include, standsAlone, inclusion));
    at = slot.end;
    if (standsAlone) file = document.path;
  }
  const whole = concat(...pieces, slice(code, { start: at, end: code.text.length }));
  return { code: whole, ...(file && { file }) };
}

async function codeOf(document: Document, include: Include, inScope: boolean, outer: Inclusion): Promise<Excerpt> {
  const { path } = document;
  const chain = extendChain(outer.chain, { path, part: include.part });
  const site = await siteNamed(include.site);
  const file = excerptOfFile(document);
  const lines = shownLines(file.text, include, site);
  const { files, total } = outer;
  total.includes++;
  for (const line of lines) total.length += line.text.length + 1;
  const excess = whyBlockIsTooLarge(total.includes, total.length);
  if (excess) throw new IncludeError(excess);
  const language = languageOfFile(path);
  const needsScope = inScope && include.part && language;
  const sites = [...new Set([site, ...(await sitesUsedIn(file.text, "comment"))])];
  const scoped = needsScope
    ? (await import("./file-scope.ts")).inFileScope(file, showCode(file, sites), lines, language)
    : undefined;
  if (scoped) outer.onScoped?.(scoped);
  const written = scoped?.code ?? pickLines(file, lines, () => 0);
  const code = showCode(replaced(written, include.replacements ?? []), sites);
  const nested = includesOf({ info: code, code }, [site]);
  const onScoped = inScope ? outer.onScoped : undefined;
  return (await withIncludedCode(code, nested, { files, includer: path, chain, total, onScoped })).code;
}

function isOnlyComments(text: string): boolean {
  return text.split("\n").every((line) => /^\s*(?:\/\/|$)/.test(line));
}
