import { EMPTY_EXCERPT, excerptOf } from "../../base/text/excerpt.ts";
import type { Document } from "../../model/document.ts";
import type { Example, Extraction } from "../../model/example.ts";
import type { Include } from "../../model/include.ts";
import { languageOfFile } from "../../model/language.ts";
import type { Disk } from "../../project/workspace/disk.ts";
import { Collector } from "../collector.ts";
import { siteNamed } from "../sites/sites.ts";
import { shownLines } from "./file-part.ts";
import type { ScopedCode } from "./file-scope.ts";
import { IncludeError } from "./include-error.ts";
import { extendChain, withIncludedCode, type Link } from "./included-code.ts";
import { IncludedFiles } from "./included-files.ts";
import { withoutUnrunEffects } from "./unrun-effects.ts";

export interface IncludeSources {
  disk: Disk;
  /** The workspace's folder, which no include may leave. */
  root: string | undefined;
  /** Gives what a page holds, with its includes not yet read. */
  parse: (page: Document) => Promise<Extraction>;
}

const REMOTE = /^https?:/;

/** Reads the files that a document includes. `parsed` may be the cache's own, so it is not changed. */
export function resolveIncludes(document: Document, parsed: Extraction, sources: IncludeSources): Promise<Extraction> {
  return new Resolution(document, sources).resolve(parsed);
}

class Resolution {
  readonly #path: string;
  readonly #sources: IncludeSources;
  readonly #files: IncludedFiles;
  readonly #collector: Collector;
  /** The pages whose own includes have been followed to their end. */
  readonly #followed = new Set<string>();

  constructor({ path, text }: Document, sources: IncludeSources) {
    this.#path = path;
    this.#sources = sources;
    this.#files = new IncludedFiles(sources.disk, sources.root);
    this.#collector = new Collector(text);
  }

  async resolve({ references = [], ...parsed }: Extraction): Promise<Extraction> {
    const { examples, lints } = this.#collector.extraction;
    for (const example of parsed.examples) await this.#addExample(example);
    const includedPages: NonNullable<Extraction["includedPages"]> = [];
    for (const include of references.filter(({ path }) => !REMOTE.test(path))) {
      try {
        const page = await this.#follow(include, this.#path, [{ path: this.#path }]);
        if (page) includedPages.push({ start: include.start, end: include.end, path: page });
      } catch (error) {
        if (!(error instanceof IncludeError)) throw error;
        if (include.mayBeInTheme) this.#collector.lint("skipped-block", include, error.message);
        else this.#collector.addFailure({ start: include.start, end: include.end, message: error.message });
      }
    }
    return {
      ...parsed,
      examples: withoutUnrunEffects(examples).toSorted((a, b) => a.offset - b.offset),
      lints: [...parsed.lints, ...lints],
      includedFiles: [...this.#files.tried],
      includedPages,
    };
  }

  async #addExample({ includes, ...example }: Example): Promise<void> {
    const collector = this.#collector;
    let [current] = includes ?? [];
    if (!includes || !current) {
      collector.extraction.examples.push(example);
      return;
    }
    const remote = includes.find(({ path }) => REMOTE.test(path));
    if (remote) {
      collector.lint("skipped-block", remote, "This block shows code from another host, so it is not tested.");
      return;
    }
    try {
      const onInclude = (include: Include): void => {
        current = include;
      };
      // Of includes within includes, the innermost part is told last, and has the code.
      const scopes: ScopedCode[] = [];
      const onScoped = (scoped: ScopedCode): void => {
        scopes.push(scoped);
      };
      const total = { includes: 0, length: 0 };
      const inclusion = { files: this.#files, includer: this.#path, chain: [], total, onInclude, onScoped };
      const { code, file } = await withIncludedCode(example.code, includes, inclusion);
      const { supporting = [], region } = scopes.at(-1) ?? {};
      // As with `file=`, a file's name may narrow the label.
      const named = file === undefined ? undefined : languageOfFile(file);
      const language = named?.includes(example.language) ? named : example.language;
      collector.addFinished({
        ...example,
        code,
        language,
        ...(file && { includedFrom: file }),
        ...(supporting.length > 0 && { supporting }),
        ...(region && { region }),
      });
    } catch (error) {
      if (!(error instanceof IncludeError)) throw error;
      const invalid = { start: current.start, end: current.end, message: error.message };
      collector.extraction.examples.push({ ...example, code: EMPTY_EXCERPT, invalid });
    }
  }

  /** Checks an include that is no example, and those of the page that it names. Gives that page, if it has examples. */
  async #follow(include: Include, includer: string, chain: readonly Link[]): Promise<string | undefined> {
    const document = await this.#files.read(include, includer, include.isPage ?? false);
    const { path } = document;
    const site = await siteNamed(include.site);
    const { text } = excerptOf(document.text);
    // A part of a page may be named by a heading, whose id only the site knows.
    const namesHeading = include.isPage && !site.regionMarker && include.part?.regions !== undefined;
    if (include.part && !namesHeading) shownLines(text, include, site);
    if (!include.isPage) return undefined;

    const extended = extendChain(chain, { path, part: include.part });
    const { examples, references = [] } = await this.#sources.parse(document);
    // Which includes stand in a part is not known, so only those of a whole page can make a cycle.
    if (!include.part && !this.#followed.has(path)) {
      const pages = references.filter((inner) => inner.isPage && !REMOTE.test(inner.path));
      for (const inner of pages) await this.#follow(inner, path, extended);
      this.#followed.add(path);
    }
    return examples.length > 0 ? path : undefined;
  }
}
