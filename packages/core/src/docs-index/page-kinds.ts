// Tells the pages and sections whose examples are not the place to fix anything: those about the past, and generated ones.
import { dirname } from "node:path";
import { getOrCreate } from "../base/collections.ts";
import { isWithin, relativePath, upFrom } from "../base/files/paths.ts";
import { SOURCE_FILE, type Document } from "../model/document.ts";
import type { Source } from "../model/example.ts";

/** A file or folder that has one of these names is a record of what was. */
const RECORD =
  /^(?:\.?change(?:log|set|s)s?|history|news|releases?|release[-_ ]?notes|whats[-_ ]?new|blogs?|_?posts|announcements?|deprecated|deprecations?|legacy|archived?|old|rfcs?|adrs?|proposals?|versioned[-_]docs|(?:previous|older|old|past)[-_]versions?)(?:[-_.]v?\d.*)?$/i;
const MIGRATION =
  /migrat(?:e|ing|ion)s?[-_ ](?:to|from|guides?|v?\d)|^(?:v?\d\W*)*(?:migrat|upgrad)(?:e|ing|ions?)\b|breaking[-_ ]changes/i;
/** Its group is the major version in a name such as `v3`, `docs-v3`, `version-1.0` or `2.x`. */
const VERSION = /(?:^|[-_])(?:v|version-)(\d+)(?:\.[\dx]+)*$|^(\d+)\.[\dx][\d.x]*$/i;
const RECORD_HEADING = /^(?:change ?log|release notes|(?:version )?history|deprecated|what's new)\b/i;
/** The line above a block, or the comment that begins it. */
const BEFORE = /^\W*(?:before|old|was|previously|formerly|deprecated)\b(?:\s*[(:,-]|\W*(?:[\w.]+\W*){0,2}$)/i;
const AFTER = /^\W*(?:after|new|now)\b(?:\s*[(:,-]|\W*(?:[\w.]+\W*){0,2}$)/i;
/** A sentence that tells the reader what to write in a version. Its group is the major version. */
const ADVICE =
  /\b(?:In|As of|Since|With) (?:v|version )(\d+)[\d.x]*,?\W+(?:you (?:should|can|must|need|now|have to)|use)\b/g;
/** A line that may lead up to the code that is to be given up. */
const LEADS_TO_OLD = /\b(?:instead of|rather than|replace|change|convert|rewrite|from|used to)\b.*:\W*$/i;
const FENCED = /^ *(`{3,}|~{3,})[^]*?^ *\1/gm;

/** A notice among a page's first lines. One about a table of contents is not about the page. */
const NOTICE =
  /^(?!.*(?:\btoc\b|doctoc|contents))(?=<!--|\{\/\*|#(?! *[^ ]+$)|>|\w+:).*(?:\bdo not (?:edit|modify)\b|\bauto(?:matically |-)?generated\b|@generated|\b(?:file|page|document) (?:is|was) generated\b)/im;
const NOTICE_WITHIN = 400;
/** TypeDoc's and docs-ts's line that says where a symbol is from. */
const PROVENANCE = /^(?:#+ )?Defined in:?\s+\[?[\w@./\\-]+:\d+|^\*\*Signature\*\*\s+```[^]*?^(?:Added in|Since) v\d/m;
/** TypeDoc's trail of links, above a title that gives the symbol's kind. */
const TRAIL = /^\[.*\]\(\S*\) \/ .*\s+# [^\n:：]+[:：]/m;

export interface PageKind {
  doubt: "history" | "generated";
  /** The page or folder that is all of that kind, from the workspace's root. Absent for one section. */
  exclude?: string;
}

export interface PageKindSources {
  root: string;
  /** The major version of the library that the docs are about. */
  major: number | undefined;
  documents: readonly Document[];
  read: (path: string) => string | undefined;
}

export class PageKinds {
  readonly #sources: PageKindSources;
  readonly #generated = new Map<string, boolean>();
  readonly #folders = new Map<string, boolean>();

  constructor(sources: PageKindSources) {
    this.#sources = sources;
  }

  of(source: Source): PageKind | undefined {
    const { path } = source;
    if (!this.#isGenerated(path)) return this.pastOf(source);
    const { root } = this.#sources;
    const folders = upFrom(dirname(path), root).slice(0, -1);
    const widest = folders.findLast((_, index) =>
      folders.slice(0, index + 1).every((item) => this.#isAllGenerated(item)),
    );
    return { doubt: "generated", exclude: relativePath(root, widest ?? path) };
  }

  pastOf({ path, example }: Source): PageKind | undefined {
    // In source, a folder such as `legacy` or `v3` holds an API that is still there.
    if (SOURCE_FILE.test(path)) return undefined;
    const { root, major = 0, read } = this.#sources;
    const parts = relativePath(root, path).split("/");
    const names = parts.map((part, index) => (index === parts.length - 1 ? part.replace(/\.\w+$/, "") : part));
    const isOld = (name: string): boolean => Number(VERSION.exec(name)?.slice(1).find(Boolean) ?? Infinity) < major;
    const record = names.findIndex((name) => RECORD.test(name) || isOld(name));
    if (record >= 0) return { doubt: "history", exclude: parts.slice(0, record + 1).join("/") };

    const headings = example.title.split(" > ");
    const above = (read(path) ?? "").slice(0, example.offset);
    const lineAbove = above.slice(-200).trimEnd().split("\n").at(-1) ?? "";
    const labels = [lineAbove, ...(example.code.text.match(/^\s*\/\/.*/gm) ?? [])];
    const isBefore = labels.some((label) => BEFORE.test(label));
    const isMigration = [...names, ...headings].some((name) => MIGRATION.test(name));
    const isAfter = labels.some((label) => AFTER.test(label));
    const isAdvised = isMigration && !isBefore && !LEADS_TO_OLD.test(lineAbove) && versionAdvisedAfter(above) === major;
    const isPast = BEFORE.test(lineAbove) || (isBefore && isAfter) || (isMigration && !isAfter && !isAdvised);
    return isPast || headings.some((heading) => RECORD_HEADING.test(heading)) ? { doubt: "history" } : undefined;
  }

  #isGenerated(path: string): boolean {
    return getOrCreate(this.#generated, path, () => {
      const text = SOURCE_FILE.test(path) ? "" : (this.#sources.read(path) ?? "");
      const top = text.slice(0, NOTICE_WITHIN);
      return NOTICE.test(top) || TRAIL.test(top) || PROVENANCE.test(text);
    });
  }

  /** A generator's index pages have no mark, and no code. */
  #isAllGenerated(folder: string): boolean {
    return getOrCreate(this.#folders, folder, () =>
      this.#sources.documents.every(
        ({ path, text }) => !isWithin(folder, path) || !text.includes("```") || this.#isGenerated(path),
      ),
    );
  }
}

/** The version that the last advice is for, in the section that `text` ends in, or in the opening of the one around that. */
function versionAdvisedAfter(text: string): number | undefined {
  const sections = text.replace(FENCED, "").split(/^(?=#+ )/m);
  const levelOf = (section: string): number => section.search(/[^#]|$/);
  const own = sections.at(-1) ?? "";
  // What a whole page opens with is about no block in particular.
  const outer = sections.findLast((section) => levelOf(section) < levelOf(own));
  const prose = (outer && levelOf(outer) > 1 ? outer : "") + own;
  const advice = [...prose.matchAll(ADVICE)].at(-1);
  // "In v1, it was written so" may follow.
  const isLastWord = advice && !/\b(?:In|With) (?:v|version )\d/.test(prose.slice(advice.index + advice[0].length));
  return isLastWord ? Number(advice[1]) : undefined;
}
