// An example can depend on a name without importing it: the prelude injects it, or a second reading supplies it.
import { join } from "node:path";
import {
  aliasImportsIn,
  getOrCreate,
  isTypeScriptSource,
  learnAliases,
  namespaceNames,
  nearMiss,
  SOURCE_FILE,
  wordsOf,
  type Document,
} from "@tskeptic/core";
import type { AffectedModules, ChangeContext } from "./affected-modules.ts";
import { importedBy } from "./dependency-graph.ts";
import type { PackageDocs } from "./package-docs.ts";

/** The library's names that may now mean something else in one package's examples. */
export class AffectedNames {
  /** An entry point is affected whose exports are not all known, so every name that an example leaves undefined counts. */
  includesAll: boolean = false;
  /** The affected exports of the entry points, and the names for a whole package. */
  readonly supplied: Set<string> = new Set();
  /** The members that came or went. A call on a placeholder, and a signature, are held to the library's. */
  readonly members: Set<string> = new Set();
  /** The exports that came or went. These matter however they are mentioned, and to a misspelling of one. */
  readonly #exports: Set<string>;
  readonly #isNearExport = new Map<string, boolean>();
  readonly #exportsByFile = new Map<string, Promise<ReadonlySet<string>>>();
  readonly #docs: PackageDocs;
  readonly #modules: AffectedModules;
  readonly #context: ChangeContext;

  static async of(docs: PackageDocs, modules: AffectedModules, context: ChangeContext): Promise<AffectedNames> {
    const names = new AffectedNames(docs, modules, context);
    const oldDocuments = [...context.changes.values()]
      .filter(({ path, kind }) => kind === "deleted" || docs.documents.has(path))
      .map(({ path, oldText = "" }) => ({ path, text: oldText }));
    names.#addAliases(oldDocuments);
    await names.#addEntryPoints(oldDocuments);
    if (modules.files.size === 0) return names;
    const entries = docs.entries();
    await names.#addExports(entries);
    await names.#addMembers(entries);
    return names;
  }

  private constructor(docs: PackageDocs, modules: AffectedModules, context: ChangeContext) {
    this.#docs = docs;
    this.#modules = modules;
    this.#context = context;
    this.#exports = new Set(modules.addedOrRemovedExports);
  }

  /** Whether a text has a word that is, or may be a misspelling of, an export that came or went. */
  mentionsNewOrLostExport(text: string): boolean {
    const isNear = (word: string): boolean =>
      [...this.#exports].some((name) => name.toLowerCase() === word.toLowerCase()) ||
      (word.length > 3 && [...this.#exports].some((name) => nearMiss(word, [name]) !== undefined));
    return this.#exports.size > 0 && [...wordsOf(text)].some((word) => getOrCreate(this.#isNearExport, word, isNear));
  }

  /** All that a file exports, through its `export *` too. `*` stands for the names that only the compiler knows. */
  exportsOf(entry: string): Promise<ReadonlySet<string>> {
    return getOrCreate(this.#exportsByFile, entry, async () => {
      const { graph, parsers, changes } = this.#context;
      const names = new Set<string>();
      const paths = new Set([entry]);
      for (const path of paths) {
        const file = graph.get(path);
        // A new file may hide another, whose names are then lost.
        if (!isTypeScriptSource(path) || changes.get(path)?.kind === "added") names.add("*");
        if (!file || !SOURCE_FILE.test(path)) continue;
        const { exports, stars } = await parsers.facts(file);
        const targets = stars.map((specifier) => file.targets.get(specifier) ?? []);
        if (targets.some(({ length }) => length === 0)) names.add("*");
        for (const { name } of exports) names.add(name);
        for (const target of targets.flat()) paths.add(target);
      }
      return names;
    });
  }

  async #addExports(entries: ReadonlySet<string>): Promise<void> {
    const { alias } = this.#docs.context.pkg.settings;
    for (const file of entries) {
      const affected = this.#modules.files.get(file);
      if (!affected) continue;
      const exports = affected === "all" ? await this.exportsOf(file) : affected;
      const wholes = [...namespaceNames(this.#context.project.ownerOf(file).name), ...(alias ? [alias] : [])];
      this.includesAll ||= exports.has("*");
      // A default export is given under a name for the package.
      for (const name of [...exports, ...wholes]) if (name !== "default") this.supplied.add(name);
    }
  }

  /** The prelude learns an alias for a package from all of the documents, so an edit to one can affect any other. */
  #addAliases(oldDocuments: readonly Document[]): void {
    const { project, changes } = this.#context;
    const { pkg, finder } = this.#docs.context;
    const packages = new Set([pkg, ...project.workspace.packages].map(({ name }) => name));
    const textOf = (path: string): string => this.#docs.documents.get(path)?.text ?? "";
    const importsOf = (text: string): string => JSON.stringify(aliasImportsIn({ text }, packages));
    const edited = oldDocuments.filter(({ path, text }) => importsOf(text) !== importsOf(textOf(path)));
    if (edited.length === 0 && this.#modules.files.size === 0) return;

    const paths = [...this.#docs.documents.keys()].sort();
    const now = learnAliases(
      paths.map((path) => ({ text: textOf(path) })),
      packages,
    );
    const oldPaths = [...new Set([...paths, ...edited.map(({ path }) => path)])].sort();
    const oldTextOf = (path: string): string => (changes.has(path) ? (changes.get(path)?.oldText ?? "") : textOf(path));
    const before =
      edited.length > 0
        ? learnAliases(
            oldPaths.map((path) => ({ text: oldTextOf(path) })),
            packages,
          )
        : now;
    for (const [name, { specifier }] of [...before, ...now]) {
      const files = finder.targetsOf(specifier, join(pkg.directory, "example.tsx"));
      const isAsBefore = JSON.stringify(before.get(name)) === JSON.stringify(now.get(name));
      if (!isAsBefore || files.some((file) => this.#modules.files.has(file))) this.supplied.add(name);
    }
  }

  /** What a pattern in `exports` stands for is an entry point only while some document imports it. */
  async #addEntryPoints(oldDocuments: readonly Document[]): Promise<void> {
    const { changes, graph } = this.#context;
    const { pages, listed, context } = this.#docs;
    const unlistedIn = ({ path, text }: Document): string[] => {
      const found = [...context.finder.targetsIn(path, text)].filter(([name]) => this.#docs.isEntryPoint(name));
      return importedBy({ targets: new Map(found) }).filter((file) => !listed.has(file));
    };
    const before = oldDocuments.flatMap(unlistedIn);
    const now = oldDocuments.flatMap(({ path }) => unlistedIn(this.#context.project.documents.get(path)));
    const isImportedElsewhere = (file: string): boolean =>
      [...pages].some(([path, { imports }]) => !changes.has(path) && imports.some((it) => it.targets.includes(file)));
    for (const file of new Set([...before, ...now])) {
      if (before.includes(file) === now.includes(file) || isImportedElsewhere(file)) continue;
      graph.add([file], context.finder);
      for (const name of await this.exportsOf(file)) this.#exports.add(name);
    }
  }

  /** A member that one type loses counts. A new one counts only if the library had none of its name. */
  async #addMembers(entries: ReadonlySet<string>): Promise<void> {
    const { graph, changes, parsers } = this.#context;
    const library = graph.reachedFrom(entries).filter(({ path }) => SOURCE_FILE.test(path));
    const isDeclaredElsewhere = async (name: string): Promise<boolean> => {
      for (const file of library.filter(({ path, text }) => !changes.has(path) && text.includes(name))) {
        if ((await parsers.facts(file)).members.some((member) => member.name === name)) return true;
      }
      return false;
    };
    for (const file of library.filter(({ path }) => changes.has(path))) {
      const { members: now } = await parsers.facts(file);
      const { members: before } = await parsers.facts({ ...file, text: changes.get(file.path)?.oldText ?? "" });
      const kept = new Set(now.map(({ owner, name }) => `${owner}.${name}`));
      for (const { owner, name } of before) if (!kept.has(`${owner}.${name}`)) this.members.add(name);
      const oldNames = new Set(before.map(({ name }) => name));
      for (const name of new Set(now.map((member) => member.name))) {
        if (!oldNames.has(name) && !(await isDeclaredElsewhere(name))) this.members.add(name);
      }
    }
  }
}
