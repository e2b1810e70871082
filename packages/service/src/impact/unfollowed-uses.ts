// Code may use a file that no import leads to: it reads the file, lists its folder, or computes its name.
import { basename, dirname, extname, sep } from "node:path";
import {
  asCompiled,
  getOrCreate,
  isDocumentPath,
  relativePath,
  splitQuery,
  type Document,
  type GitChange,
  type Parsers,
} from "@tskeptic/core";
import { normalForms, type Changes } from "./changes.ts";
import { sieveFor } from "./word-sieve.ts";

/** Node's modules that take a file's path. */
const FILE_MODULE = /^(?:node:)?(?:fs(?:\/promises)?|child_process|worker_threads|cluster)$/;
/** Only tells which texts are worth parsing. It matches each use of those modules, and each load that has no specifier. */
const MAY_REACH_ANY_FILE =
  /["'`](?:node:)?(?:fs\b|child_process|worker_threads|cluster)|\b(?:import|require)\s*\((?!\s*["'][^"'\n]*["']\s*\))|\b(?:createRequire|Worker|import\.meta\.glob)\b/;
const SCRIPT = /\w\.[cm]?[jt]sx?\b/;
const LOADABLE_FILE = /\.(?:[cm]?[jt]sx?|json|node|wasm)$/i;

/** By page or module. To scan them all would take a good part of each answer. */
const reachesAnyFile = new WeakMap<object, boolean>();

/** Tells whether some code may use a changed file in a way that the dependency graph does not show. */
export class UnfollowedUses {
  readonly #changes: GitChange[];
  readonly #root: string;
  readonly #parsers: Parsers;
  readonly #hasFileName: (text: string) => boolean;
  /** The parts of every changed path. */
  readonly #parts: ReadonlySet<string>;
  /** Those of the files that hold data, or that came or went. A library that we do not see into may read or list these. */
  readonly #dataParts: ReadonlySet<string>;
  readonly #hasDataPart: (text: string) => boolean;
  readonly #stems: ReadonlySet<string>;
  readonly #deletedStems: ReadonlySet<string>;

  constructor(changes: Changes, root: string, parsers: Parsers) {
    const all = [...changes.values()];
    const spelt = (list: GitChange[], namesOf: (path: string) => string[]): Set<string> =>
      new Set(list.flatMap(({ path }) => namesOf(path)).flatMap(normalForms));
    const partsOf = (path: string): string[] => {
      const folders = relativePath(root, dirname(path)).split("/");
      const parts = [...folders, basename(path, extname(path)), extname(path)];
      return parts.filter((part) => part !== "" && part !== "..");
    };
    const loadable = all.filter(({ path }) => LOADABLE_FILE.test(path));
    const data = all.filter(({ path, kind }) => kind !== "edited" || !isDocumentPath(path));
    const deleted = loadable.filter(({ kind }) => kind === "deleted");
    this.#changes = all;
    this.#root = root;
    this.#parsers = parsers;
    this.#hasFileName = sieveFor(spelt(all, (path) => [basename(path), basename(asCompiled(path))]));
    this.#parts = spelt(all, partsOf);
    this.#dataParts = spelt(data, partsOf);
    this.#hasDataPart = sieveFor(this.#dataParts);
    this.#stems = spelt(loadable, stemsOf);
    this.#deletedStems = spelt(deleted, stemsOf);
  }

  /** Whether a specifier may have led to a file that is gone, or, if it has no targets, may lead to any changed one. */
  mayBeImportedAs(specifier: string, targets: readonly string[]): boolean {
    const stems = targets.length > 0 ? this.#deletedStems : this.#stems;
    const isPath = specifier.includes("/") || specifier.startsWith(".");
    return stems.size > 0 && isPath && stems.has(stemOf(splitQuery(specifier).path) || "index");
  }

  /** False only if `areMadeBy` is false for all the code in a text. */
  mayBeMadeIn(holder: { text: string }): boolean {
    const { text } = holder;
    const mayReachAny = getOrCreate(reachesAnyFile, holder, () => MAY_REACH_ANY_FILE.test(text));
    return mayReachAny || this.#hasFileName(text) || this.#hasDataPart(text);
  }

  /** `code.path` gives its language and its folder. */
  async areMadeBy(code: Document): Promise<boolean> {
    if (!this.mayBeMadeIn(code)) return false;
    const { strings, imports, loadsUnnamed } = await this.#parsers.facts(code);
    const parts = strings.flatMap((text) => text.split(/[/\\*]/));
    if (strings.some(this.#hasFileName) || parts.some((part) => this.#dataParts.has(part))) return true;

    // `process.getBuiltinModule` takes a plain string.
    const modules = [...imports.map(({ specifier }) => specifier), ...strings];
    if (!loadsUnnamed && !modules.some((name) => FILE_MODULE.test(name))) return false;
    // A script that is started may import anything.
    const startsScript =
      modules.some((name) => name.endsWith("child_process")) && strings.some((text) => SCRIPT.test(text));
    const loadsCode = loadsUnnamed || startsScript;
    if (parts.some((part) => this.#parts.has(part))) return true;
    // The root is left out, since a log there would have a watch rerun its readers for ever.
    const folder = dirname(code.path);
    const isDataBeside = (path: string): boolean =>
      folder !== this.#root && path.startsWith(folder + sep) && !isDocumentPath(path);
    return this.#changes.some(
      ({ path, kind }) => kind !== "edited" || isDataBeside(path) || (loadsCode && LOADABLE_FILE.test(path)),
    );
  }
}

/** How an import may end that leads to a file: without the extension, or with the name of an index's folder. */
function stemsOf(path: string): string[] {
  const stem = stemOf(path);
  return stem === "index" ? [stem, stemOf(dirname(path))] : [stem];
}

/** It is empty for a path that ends in `.` or `..`. */
function stemOf(path: string): string {
  return basename(path).replace(/^\.\.?$|(?:\.d)?\.\w+$/, "");
}
