import type { Scope } from "../assemble/prelude.ts";
import { Providers } from "../assemble/providers.ts";
import type { Memo } from "../base/cache/memo.ts";
import { getOrCreate } from "../base/collections.ts";
import { isWithin, splitSpecifier } from "../base/files/paths.ts";
import { CODE_EXTENSION } from "../base/files/probe-file.ts";
import type { Answers } from "../compiler/questions.ts";
import type { Tarball } from "../project/pack/tarball.ts";
import { listedEntryPoints } from "../project/resolve/entry-points.ts";
import { ImportGraph } from "../project/resolve/import-graph.ts";
import type { Resolver } from "../project/resolve/resolver.ts";
import type { Package } from "../project/workspace/package.ts";

/** An entry point, as an example imports it, and the file that has its types. */
export interface PublicModule {
  specifier: string;
  file: string;
}

export interface ApiSources {
  pkg: Package;
  resolver: Resolver;
  tarballs: ReadonlyMap<Package, Tarball>;
  memo: Memo;
  checker: Scope & {
    expect(files: Iterable<string>): void;
    askAtWord<Q extends keyof Answers>(
      question: Q,
      entry: string,
      file: string,
      word: string,
    ): Promise<(Answers[Q] | undefined)[]>;
  };
  /** All that the docs import. They show the entry points that a pattern in `exports` stands for. */
  specifiers: readonly string[];
}

/** By entry points. A Resolver outlives a run for as long as the library stays as it is. */
const libraryFiles = new WeakMap<Resolver, Map<string, Map<string, string>>>();

/** What the checker says that the documented library offers, across all of its entry points. */
export class LibraryApi {
  /** The package that the docs are about. */
  readonly subject: Package;
  /** The root comes first. */
  readonly modules: readonly PublicModule[];
  readonly #sources: ApiSources;
  #exports: Promise<Map<string, PublicModule[]>> | undefined;
  /** By each file of the library, an entry point that reaches it. */
  #files: Map<string, string> | undefined;

  constructor(sources: ApiSources) {
    const { pkg, resolver } = sources;
    const { subject, entries } = new Providers(pkg, resolver);
    this.#sources = sources;
    this.subject = subject;
    // The docs of a workspace with several libraries are about them all.
    const published = resolver.workspace.packages.filter(({ manifest }) => manifest.name && !manifest.private);
    this.modules = (entries.length > 0 ? [subject] : published).flatMap((member) => this.#modulesOf(member));
  }

  /** Why nothing is known of what the package exports, if it names an entry point that was not found. */
  get whyUnknown(): string | undefined {
    const { manifest } = this.subject;
    if (this.modules.length > 0 || !(manifest.exports ?? manifest.main)) return undefined;
    const root = this.#sources.resolver.find(this.subject, ".", "types");
    return typeof root !== "string" && root.tried ? root.refused : undefined;
  }

  /** The entry points that export each name, the root first. */
  exports(): Promise<ReadonlyMap<string, readonly PublicModule[]>> {
    this.#exports ??= this.#readExports();
    return this.#exports;
  }

  isEntryPoint(specifier: string): boolean {
    return this.modules.some((module) => module.specifier === specifier);
  }

  /** Whether a file is part of the library's code. */
  hasFile(path: string): boolean {
    return this.#libraryFiles().has(path);
  }

  isValue({ file }: PublicModule, name: string): Promise<boolean> {
    return this.#sources.checker.isValueExport(file, name);
  }

  /** The entry points that export all of some names. */
  async modulesExporting(names: readonly string[]): Promise<PublicModule[]> {
    const exports = await this.exports();
    return this.modules.filter((module) => names.every((name) => exports.get(name)?.includes(module)));
  }

  /** Whether the library has an export of this name, or a member of any of its types. */
  async has(name: string): Promise<boolean> {
    if ((await this.exports()).has(name)) return true;
    return this.#remember(["member", name], () =>
      this.#some("symbol", name, (symbol) => symbol.isMember && this.#isOwn(symbol)),
    );
  }

  /** Whether the library's code has any symbol of this name, be it only a parameter. */
  mentions(name: string): Promise<boolean> {
    return this.#remember(["any", name], () => this.#some("symbol", name, () => true));
  }

  /** Whether any of the library's types has a member of this name that can be called. */
  hasMethod(name: string): Promise<boolean> {
    return this.#remember(["method", name], () => this.#some("method", name, (method) => this.#isOwn(method)));
  }

  /** The public members, inherited ones too, of each type or value that the library declares under a name. */
  membersOf(owner: string): Promise<string[][]> {
    return this.#remember(["members", owner], async () => {
      const lists: string[][] = [];
      for await (const members of this.#answers("members", owner)) lists.push(members);
      return lists;
    });
  }

  /** The exports whose own declarations give them a method of this name. */
  ownersOf(name: string): Promise<string[]> {
    return this.#remember(["owners", name], async () => {
      const exports = await this.exports();
      const around = new Set<string>();
      for await (const { owner } of this.#answers("method", name)) if (owner && exports.has(owner)) around.add(owner);
      const owners: string[] = [];
      for (const owner of around) if ((await this.membersOf(owner)).flat().includes(name)) owners.push(owner);
      return owners;
    });
  }

  #remember<T>(question: readonly string[], work: () => Promise<T>): Promise<T> {
    return this.#sources.memo.answer(["symbol", ...question, ...this.modules.map(({ file }) => file)], work);
  }

  #isOwn({ file = "" }: Answers["symbol"]): boolean {
    return this.hasFile(file);
  }

  async #some<Q extends keyof Answers>(
    question: Q,
    word: string,
    fits: (answer: Answers[Q]) => boolean,
  ): Promise<boolean> {
    for await (const answer of this.#answers(question, word)) if (fits(answer)) return true;
    return false;
  }

  /** To list every member would take the checker through all the library's types. It is asked where a word stands. */
  async *#answers<Q extends keyof Answers>(question: Q, word: string): AsyncGenerator<Answers[Q]> {
    const { checker } = this.#sources;
    checker.expect(this.modules.map(({ file }) => file));
    for (const [file, entry] of this.#libraryFiles()) {
      for (const answer of await checker.askAtWord(question, entry, file, word)) if (answer) yield answer;
    }
  }

  #modulesOf(member: Package): PublicModule[] {
    const { resolver, specifiers } = this.#sources;
    const listed = listedEntryPoints(member, resolver).map(({ subpath }) => subpath);
    const imported = specifiers.map(splitSpecifier).filter(({ name }) => name === member.name);
    const subpaths = new Set([...listed, ...imported.map(({ subpath }) => subpath).sort()]);
    return [...subpaths].flatMap((subpath) => {
      const specifier = member.name + subpath.slice(1);
      // What `import` gets may be built from what `require` gets.
      const found = (["types", "require"] as const).map((purpose) => resolver.find(member, subpath, purpose));
      const file = found.find((item) => typeof item === "string");
      return typeof file === "string" && CODE_EXTENSION.test(file) ? [{ specifier, file }] : [];
    });
  }

  async #readExports(): Promise<Map<string, PublicModule[]>> {
    this.#sources.checker.expect(this.modules.map(({ file }) => file));
    const lists = this.modules.map(async (module) => ({
      module,
      names: await this.#sources.checker.exportNames(module.file),
    }));
    const byName = new Map<string, PublicModule[]>();
    for (const { module, names } of await Promise.all(lists)) {
      for (const name of names) getOrCreate(byName, name, () => []).push(module);
    }
    return byName;
  }

  #libraryFiles(): Map<string, string> {
    const known = getOrCreate(libraryFiles, this.#sources.resolver, () => new Map<string, Map<string, string>>());
    this.#files ??= getOrCreate(known, JSON.stringify(this.modules), () => this.#findLibraryFiles());
    return this.#files;
  }

  #findLibraryFiles(): Map<string, string> {
    const { resolver, tarballs } = this.#sources;
    const files = new Map<string, string>();
    const graph = new ImportGraph(resolver);
    for (const { file: entry } of this.modules) {
      graph.addFile(entry);
      // The graph leaves out what is installed, as a tarball is.
      const tarball = [...tarballs.values()].find(({ directory }) => isWithin(directory, entry));
      const packed = [...(tarball?.files ?? [])].map((file) => tarball?.installedPath(file) ?? file);
      for (const file of [...graph.files, ...packed]) {
        if (CODE_EXTENSION.test(file)) getOrCreate(files, file, () => entry);
      }
    }
    return files;
  }
}
