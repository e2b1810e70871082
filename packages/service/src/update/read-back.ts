// A value may look like anything that gives a page its meaning: a docs site's directive, a marker, the end of a region.
// None of those is listed here. The edited text is extracted again, and must differ only as it was meant to.
import {
  applyEdits,
  edited,
  rangeWithin,
  type Document,
  type Edit,
  type Example,
  type Excerpt,
  type Extraction,
  type Outline,
} from "@tskeptic/core";
import type { Replacement } from "../edits/replacement.ts";

/** How the examples that stand in one file are read. */
export interface Reader {
  /** The file itself if it is a document, and each that includes it. */
  pages: readonly Document[];
  extract(page: Document, file: Document): Promise<Extraction>;
  outline(example: Example): Promise<Outline>;
}

/** The replacements, or their fallbacks, that change nothing in a file's examples but their own results. */
export async function safeReplacements(
  file: Document,
  replacements: readonly Replacement[],
  reader: Reader,
): Promise<Replacement[]> {
  const safe: Replacement[] = [];
  // All are tried at once, and then by halves, since each try parses the pages again.
  const admit = async (batch: readonly Replacement[]): Promise<void> => {
    const [first, second] = batch;
    if (await readsBack(file, [...safe, ...batch], reader)) {
      safe.push(...batch);
    } else if (second) {
      const half = Math.floor(batch.length / 2);
      await admit(batch.slice(0, half));
      await admit(batch.slice(half));
    } else if (first?.fallback) {
      await admit([first.fallback]);
    }
  };
  if (replacements.length > 0) await admit(replacements);
  return safe;
}

async function readsBack(file: Document, replacements: readonly Replacement[], reader: Reader): Promise<boolean> {
  const changed = { ...file, text: applyEdits(file.text, replacements) };
  for (const page of reader.pages) {
    const isOwn = page.path === file.path;
    const before = await reader.extract(page, file);
    const after = await reader.extract(isOwn ? changed : page, changed);
    if (contentOf(before, replacements, isOwn ? undefined : file.path) !== contentOf(after, [], undefined)) {
      return false;
    }
    for (const [index, example] of after.examples.entries()) {
      const old = before.examples[index];
      if (!old || old.code.text === example.code.text) continue;
      if (checkedIn(await reader.outline(old)) !== checkedIn(await reader.outline(example))) return false;
    }
  }
  return true;
}

/**
 * All that a page holds but its offsets, as it should be once the replacements are made. They are in the file at
 * `included`, or else in the page itself.
 */
function contentOf(extraction: Extraction, replacements: readonly Replacement[], included: string | undefined): string {
  const codeOf = ({ code }: { code: Excerpt }): string =>
    withoutMargins(
      edited(
        code,
        replacements.flatMap((each) => editsIn(code, each, included)),
      ).text,
    );
  const outputOf = ({ output }: Example): string | undefined => {
    if (!output) return undefined;
    const { open, close = open, text } = output;
    const own = replacements.find(({ start }) => included === undefined && open < start && start <= close);
    return (own?.meant ?? text).trimEnd();
  };
  const { examples, setups, templates, data, lints, includedFiles = [] } = extraction;
  return JSON.stringify([
    examples.map((example) => {
      const { title, language, attributes, invalid, twoslash } = example;
      const files = twoslash?.files?.map(codeOf);
      return [
        title,
        language,
        attributes,
        invalid?.message,
        { ...twoslash, files, cut: twoslash?.cut && codeOf({ code: twoslash.cut }) },
        codeOf(example),
        outputOf(example),
      ];
    }),
    [setups, templates, data].map((blocks) => blocks.map(codeOf)),
    lints.map(({ rule }) => rule),
    includedFiles,
  ]);
}

/** A replacement as an edit of some code, if that has the text that it replaces. */
function editsIn(code: Excerpt, { start, end, meant }: Replacement, included: string | undefined): Edit[] {
  const range = rangeWithin(code, { start, end, file: included });
  return range ? [{ ...range, text: meant }] : [];
}

/** The further lines of a comment are indented as its first is. */
function withoutMargins(code: string): string {
  return code
    .split("\n")
    .map((line) => line.trim())
    .join("\n");
}

/** Which of an example's comments are read as results. */
function checkedIn({ stated }: Outline): string {
  return stated.map(({ kind }) => kind !== "unchecked").join();
}
