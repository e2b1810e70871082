// An example can depend on a name without importing it: the prelude injects it, or a second reading supplies it.
import {
  declaredNamesIn,
  learnAliases,
  namespaceNames,
  namesThatMayBeDeclared,
  nearMiss,
  getOrCreate,
  SOURCE_FILE,
  specifiersIn,
  wordsOf,
  type Document,
  type Parsers,
} from "@tskeptic/core";
import type { DependencyGraph } from "../impact/dependency-graph.ts";
import type { Impact } from "../impact/impact.ts";
import type { Project } from "../project/project.ts";
import type { Changes } from "./changes.ts";
import { proseOf, type PackageDocs } from "./package-docs.ts";

/** A name that is no member. A member of a lone letter counts, since `_` or `R` may stand for an entry point. */
const REFERENCE = /(?:(?<![\p{ID_Continue}$])(?<!(?<!\.)\.)|(?<=(?<![\w$.])[\w$]\.))[\p{ID_Continue}$]+/gu;

export interface ChangeContext {
  project: Project;
  parsers: Parsers;
  graph: DependencyGraph;
  changes: Changes;
  impact: Impact;
}

/** The names that may now mean something else in one package's examples. */
export class AffectedNames {
  /** Merely importing an entry point may have another effect, so every name that an example leaves undefined counts. */
  includesAll: boolean = false;
  readonly #docs: PackageDocs;
  readonly #context: ChangeContext;
  /** These matter to an example that refers to one, and does not import it itself. */
  readonly #supplied = new Set<string>();
  /** The exports that came or went. These matter however they are mentioned, and to a misspelling of one. */
  readonly #exports: Set<string>;
  /** What the library's source has begun or ceased to declare. These matter as members too. */
  readonly #declarations = new Set<string>();
  readonly #isNearExport = new Map<string, boolean>();

  static async of(docs: PackageDocs, context: ChangeContext): Promise<AffectedNames> {
    const names = new AffectedNames(docs, context);
    await names.#addExports();
    await names.#addEditsToDocs();
    names.#addDeclarations();
    return names;
  }

  private constructor(docs: PackageDocs, context: ChangeContext) {
    this.#docs = docs;
    this.#context = context;
    this.#exports = new Set(context.impact.addedOrRemovedExports);
  }

  /** Returns whether the name is new here. */
  add(name: string): boolean {
    const isNew = !this.#supplied.has(name);
    this.#supplied.add(name);
    return isNew;
  }

  /** Whether a text uses one of the names. `bound` are those that it is known to get elsewhere. */
  occurIn(text: string, bound: ReadonlySet<string> = new Set()): boolean {
    // Most texts have none of the names at all, and a search for each tells that soonest.
    const mentioned = [...this.#supplied].filter((name) => !bound.has(name) && text.includes(name));
    const references = mentioned.length > 0 ? referencesIn(text) : undefined;
    if (mentioned.some((name) => references?.has(name))) return true;
    if (this.#exports.size + this.#declarations.size === 0) return false;
    return [...wordsOf(text)].some((word) => this.#declarations.has(word) || this.#resemblesExport(word));
  }

  #resemblesExport(word: string): boolean {
    const resembles = (name: string): boolean =>
      name.toLowerCase() === word.toLowerCase() || (word.length > 3 && nearMiss(word, [name]) !== undefined);
    return getOrCreate(this.#isNearExport, word, () => [...this.#exports].some(resembles));
  }

  #documents(): Document[] {
    const { project } = this.#context;
    return project.documentsOf(this.#docs.environment.pkg).map((path) => project.documents.get(path));
  }

  /** The affected exports of the entry points, and the names for a whole package. */
  async #addExports(): Promise<void> {
    const affectedEntries = [...this.#docs.entries].filter((file) => this.#context.impact.files.has(file));
    for (const file of affectedEntries) {
      const affected = this.#context.impact.files.get(file) ?? [];
      if (affected === "all") this.includesAll = true;
      const names = affected === "all" ? await this.#exportsOf(file) : affected;
      // A default export is given under a name for the package.
      for (const name of names) if (name !== "default") this.add(name);
    }
    const { pkg } = this.#docs.environment;
    const { workspace } = this.#context.project;
    if (affectedEntries.length > 0) {
      const owners = affectedEntries.map((file) => this.#context.project.ownerOf(file));
      for (const name of owners.flatMap((owner) => namespaceNames(owner.name))) this.add(name);
      if (pkg.settings.alias) this.add(pkg.settings.alias);
    }
    // An alias may be learned for any package of the workspace.
    for (const [name, { specifier }] of this.#aliasesIn(this.#documents())) {
      const imports = this.#docs.importsOf({ text: `import "${specifier}"`, folders: [workspace.root.directory] });
      if (imports.some(({ file }) => this.#context.impact.files.has(file))) this.add(name);
    }
  }

  /** All that a file exports, through its `export *` too. */
  async #exportsOf(entry: string): Promise<string[]> {
    const { graph, parsers } = this.#context;
    const names: string[] = [];
    const paths = new Set([entry]);
    for (const path of paths) {
      const file = graph.get(path);
      if (!file || !SOURCE_FILE.test(path)) continue;
      const { exports, stars } = await parsers.facts(file);
      names.push(...exports.map(({ name }) => name));
      for (const target of stars.flatMap((specifier) => file.targets.get(specifier) ?? [])) paths.add(target);
    }
    return names;
  }

  #aliasesIn(documents: readonly Document[]): ReturnType<typeof learnAliases> {
    const packages = [this.#docs.environment.pkg, ...this.#context.project.workspace.packages];
    return learnAliases(
      documents.map(({ text }) => text),
      new Set(packages.map(({ name }) => name)),
    );
  }

  /** Aliases, conventions and entry points are learned from all of the documents, so an edit to one can affect any. */
  async #addEditsToDocs(): Promise<void> {
    const { changes, project } = this.#context;
    const now = this.#documents();
    const deleted = [...changes.values()].filter(
      ({ path, kind }) => kind === "deleted" && project.ownerOf(path) === this.#docs.environment.pkg,
    );
    const before = [...now, ...deleted.map(({ path }) => ({ path, text: "" }))].map((document) => {
      const change = changes.get(document.path);
      return change ? { path: change.path, text: change.oldText ?? "" } : document;
    });
    const oldAliases = this.#aliasesIn(before);
    const newAliases = this.#aliasesIn(now);
    for (const name of [...oldAliases.keys(), ...newAliases.keys()]) {
      if (JSON.stringify(oldAliases.get(name)) !== JSON.stringify(newAliases.get(name))) this.add(name);
    }

    const edited = before.filter(
      (old) => changes.has(old.path) && proseOf(old) !== proseOf(project.documents.get(old.path)),
    );
    if (edited.length === 0) return;
    for (const old of edited) {
      const versions = [old, project.documents.get(old.path)];
      const [linesBefore = [], linesNow = []] = versions.map((version) => proseOf(version).split("\n"));
      const mayBeTaught = versions.flatMap((version) => [...namesThatMayBeDeclared(version)]);
      const changedWords = wordsOf(unmatched(linesBefore, linesNow).join("\n"));
      for (const name of mayBeTaught) if (changedWords.has(name)) this.add(name);
    }
    const specifiersOf = (documents: readonly Document[]): Set<string> =>
      new Set(documents.flatMap(({ text }) => specifiersIn(text)));
    for (const specifier of eitherButNotBoth(specifiersOf(before), specifiersOf(now))) {
      const file = this.#docs.entryNamed(specifier);
      if (file === undefined || this.#docs.isListed(file)) continue;
      this.#context.graph.add([file], this.#docs.environment.resolver);
      for (const name of await this.#exportsOf(file)) this.#exports.add(name);
    }
  }

  /** A signature, and a call on a placeholder, are held to whether the library's source declares the name at all. */
  #addDeclarations(): void {
    const { graph, changes, project } = this.#context;
    const library = graph.reachedFrom(this.#docs.entries);
    const changed = [...changes.values()].filter(({ path }) => library.has(path));
    const names = changed.flatMap(({ path, oldText = "" }) =>
      eitherButNotBoth(declaredNamesIn(oldText), declaredNamesIn(project.documents.get(path).text)),
    );
    const unchanged = [...library].filter((path) => !changes.has(path)).map((path) => graph.get(path)?.text ?? "");
    const declared = new Map<string, Set<string>>();
    const declares = (text: string, name: string): boolean =>
      text.includes(name) && getOrCreate(declared, text, () => declaredNamesIn(text)).has(name);
    for (const name of names) {
      if (!unchanged.some((text) => declares(text, name))) this.#declarations.add(name);
    }
  }
}

export function referencesIn(text: string): Set<string> {
  return new Set(text.match(REFERENCE));
}

function eitherButNotBoth(a: ReadonlySet<string>, b: ReadonlySet<string>): string[] {
  return [...a, ...b].filter((item) => a.has(item) !== b.has(item));
}

/** The lines that one text has more often than the other. */
function unmatched(a: readonly string[], b: readonly string[]): string[] {
  const surplus = new Map<string, number>();
  for (const line of a) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  for (const line of b) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  return [...surplus].flatMap(([line, count]) => (count === 0 ? [] : line));
}
