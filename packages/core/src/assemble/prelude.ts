import { basename, dirname } from "node:path";
import { ASSIGNED_EXPORT } from "../compiler/compiler.ts";
import type { Document } from "../model/document.ts";
import type { DocumentedSymbol } from "../model/example.ts";
import { getOrCreate } from "../base/collections.ts";
import { compilerPath } from "../base/files/compiler-path.ts";
import type { Package } from "../project/workspace/package.ts";
import { splitSpecifier } from "../base/files/paths.ts";
import { asCompiled, DECLARATION_FILE } from "../base/files/probe-file.ts";
import type { Resolver } from "../project/resolve/resolver.ts";
import { DECLARES_GLOBALS, type FreeName } from "../model/outline.ts";
import { learnAliases, namespaceNames, type Alias } from "./aliases.ts";
import { importLines } from "./import-lines.ts";
import { Providers, type Provider } from "./providers.ts";
import { specifierFor } from "./virtual-files.ts";

/** What only the compiler knows about names. */
export interface Scope {
  exportNames(file: string): Promise<ReadonlySet<string>>;
  isValueExport(file: string, name: string): Promise<boolean>;
  isGlobal(name: string, meaning: "value" | "type"): Promise<boolean>;
}

/** Where an example stands. */
export interface Site {
  document: string;
  symbol?: DocumentedSymbol | undefined;
  /** The folder of the module that the prelude goes into. */
  directory: string;
  javaScript: boolean;
  /** It has decorators, whose metadata may refer to a class that is named only as a type. */
  decorated?: boolean;
  /** The modules that it imports itself. */
  imported?: readonly string[];
  /** The path of a copy of the document that exports its symbol too. The document's names then come from there. */
  copy?: string | undefined;
}

/** What examples call a symbol's top-level declaration. A default export with no name goes by its file's. */
function ownName({ path: [name = "default"] }: DocumentedSymbol, document: string): string {
  if (name !== "default") return name;
  const stem = basename(document).replace(/\..*/, "");
  return stem === "index" ? basename(dirname(document)) : stem;
}

/** Decides which imports an example gets for the names that it uses and does not declare. */
export class Prelude {
  readonly #pkg: Package;
  readonly #namespaces: string[];
  readonly #resolver: Resolver;
  readonly #scope: Scope;
  readonly #documents: () => Iterable<Pick<Document, "text">>;
  readonly #providers: Providers;
  readonly #withGlobals = new Map<string, boolean>();
  #aliases: Map<string, Alias> | undefined;

  /** `documents` gives all of the package's documents, so that no verdict depends on which are selected. */
  constructor(pkg: Package, resolver: Resolver, scope: Scope, documents: () => Iterable<Pick<Document, "text">>) {
    this.#pkg = pkg;
    this.#resolver = resolver;
    this.#scope = scope;
    this.#documents = documents;
    this.#providers = new Providers(pkg, resolver);
    const { name, manifest } = this.#providers.subject;
    this.#namespaces = manifest.name
      ? [...(pkg.settings.alias ? [pkg.settings.alias] : []), ...namespaceNames(name)]
      : [];
  }

  /** The files whose exports a document's examples may ask for. */
  filesFor(document: string): string[] {
    return this.#providers.of(compilerPath(document)).flatMap(({ file, unless = [] }) => [file, ...unless]);
  }

  /** @internal Where a document's examples get names from: modules, in the order that they are tried, and aliases. */
  sourcesFor(document: string): { providers: Provider[]; aliases: string[] } {
    const aliases = [...this.#namespaces, ...this.#learnedAliases().keys()];
    return { providers: this.#providers.of(compilerPath(document)), aliases };
  }

  /** Whether an example uses its documented symbol, and can have it only from a copy of its file. */
  async needsCopy(free: readonly FreeName[], { document, symbol }: Site): Promise<boolean> {
    const name = symbol?.path[0];
    if (name === undefined || !free.some((use) => use.name === name)) return false;
    const documentProvides = this.#providers.of(document).some(({ file }) => file === document);
    if (!symbol?.unexported || !documentProvides) return false;
    // A declaration file may export what it does not say that it does.
    return !(await this.#scope.exportNames(document)).has(name);
  }

  /**
   * Whether any of these words would be injected, if it were a free name.
   *
   * @deprecated Use `importsFor`.
   */
  async mayInject(words: readonly string[], site: Site): Promise<boolean> {
    const uses = words.map((name) => ({ name, asValue: true, asType: true, called: false }));
    const unshadowed = new Set<string>();
    const imports = await this.importsFor(uses, site, unshadowed);
    return imports !== "" || unshadowed.size > 0;
  }

  /** A module can be augmented only in a Program that has it, as its readers' projects do. */
  importsForAugmenting(augmentations: readonly string[]): string {
    const specifiers = augmentations.flatMap((text) => /^declare\s+module\s*["']([^"']+)/.exec(text)?.[1] ?? []);
    const ours = specifiers.filter((specifier) =>
      this.#resolver.workspace.named(splitSpecifier(specifier).name, this.#pkg),
    );
    return ours.map((specifier) => `import type {} from ${JSON.stringify(specifier)};\n`).join("");
  }

  /** A document that declares globals is imported, since its examples may use those and name none of its exports. */
  importForGlobals({ document, directory, copy, javaScript }: Site): string {
    const isProvider = this.#providers
      .of(document)
      .some(({ file, specifier, unless }) => file === document && !specifier && !unless);
    if (copy || !isProvider || !this.#declaresGlobals(document)) return "";
    const specifier = JSON.stringify(specifierFor(document, directory));
    if (!DECLARATION_FILE.test(document)) return `import ${specifier};\n`;
    return javaScript ? "" : `import type {} from ${specifier};\n`;
  }

  /** Adds to `unshadowed` the exports that were not injected because a global has their name. */
  async importsFor(free: readonly FreeName[], site: Site, unshadowed: Set<string>): Promise<string> {
    const lines = await Promise.all(free.map((name) => this.#importFor(name, site, unshadowed)));
    return [...new Set(lines.flat())].map((line) => `${line};\n`).join("");
  }

  async #importFor(use: FreeName, site: Site, unshadowed: Set<string>): Promise<string[]> {
    const { name } = use;
    const providers = this.#providers.of(site.document);
    const documented = await this.#documented(use, site, providers);
    if (documented && !(await this.#wantsGlobal(use, site))) return documented;
    if (name === "assert") {
      const own = providers.filter(({ file }) => file === site.document);
      return (await this.#exported(use, name, own, site)) ?? ['import assert from "node:assert/strict"'];
    }
    const lines = await this.#fromPackage(use, providers, site);
    if (lines.length === 0 || !(await this.#yieldsToGlobal(use))) return lines;
    unshadowed.add(name);
    return [];
  }

  /** An example that imports from the library itself, and leaves out a name such as `Date`, means the global. */
  async #wantsGlobal({ name, asValue }: FreeName, { imported = [] }: Site): Promise<boolean> {
    const importsLibrary = imported.some((item) => splitSpecifier(item).name === this.#providers.subject.name);
    return importsLibrary && name in globalThis && this.#scope.isGlobal(name, asValue ? "value" : "type");
  }

  /** The import of one of the package's exports, or of the package itself. */
  async #fromPackage(use: FreeName, providers: readonly Provider[], site: Site): Promise<string[]> {
    const { name } = use;
    const isNamespace = this.#namespaces.includes(name);
    if (isNamespace && !use.called) return this.#aliased(name, isNamespace, site);
    const exported = await this.#exported(use, name, providers, site);
    if (exported) return exported;
    // Calling a namespace never works, so a package that is named for its function gets the function.
    const root = providers.filter(({ specifier }) => specifier === this.#providers.subject.name);
    const main = isNamespace ? await this.#exported(use, "default", root, site) : undefined;
    return main ?? this.#aliased(name, isNamespace, site);
  }

  async #yieldsToGlobal({ name, asValue }: FreeName): Promise<boolean> {
    if (name === this.#pkg.settings.alias) return false;
    // The DOM's declarations take many common words, such as `top` and `history`, that are no globals where examples run.
    if (this.#namespaces.includes(name) && !(name in globalThis)) return false;
    return this.#scope.isGlobal(name, asValue ? "value" : "type");
  }

  async #aliased(name: string, isNamespace: boolean, site: Site): Promise<string[]> {
    const alias = this.#learnedAliases().get(name);
    if (alias) return importLines(name, alias.imported, alias.specifier, "value");
    if (!isNamespace) return [];
    // The namespace of a CommonJS module holds only the names that Node can find without running it.
    const root = this.#resolver.find(this.#providers.subject, ".", "types");
    const { name: specifier } = this.#providers.subject;
    // JSON has only a default export, whatever names a compiler sees in it.
    if (typeof root === "string" && root.endsWith(".json")) {
      return importLines(name, "default", specifier, "value").map((line) => `${line} with { type: "json" }`);
    }
    const isWhole = typeof root === "string" && (await this.#isCommonJs(root, site.javaScript));
    return importLines(name, isWhole ? "default" : "*", specifier, "value");
  }

  /** Whether a module's default export is its `module.exports`. `byCode` looks past declarations that do not say so. */
  async #isCommonJs(file: string, byCode: boolean = true): Promise<boolean> {
    const names = await this.#scope.exportNames(file);
    if (names.has(ASSIGNED_EXPORT)) return this.#sourceHasDefault(file);
    if (!byCode || names.has("default") || !DECLARATION_FILE.test(file)) return false;
    const code = this.#resolver.disk.read(asCompiled(file)) ?? "";
    return /\bmodule\.exports\s*=/.test(code) && !/__esModule|^export\b/m.test(code);
  }

  /** Declarations may have `export =` for a CommonJS build, while the source that runs has only named exports. */
  async #sourceHasDefault(declarations: string): Promise<boolean> {
    const { subject, entries } = this.#providers;
    const entry = entries.find(({ file }) => file === declarations);
    const code = entry && this.#resolver.find(subject, entry.subpath, "import");
    if (typeof code !== "string" || !this.#resolver.isBuildInput(code)) return true;
    const names = await this.#scope.exportNames(code);
    return names.has(ASSIGNED_EXPORT) || names.has("default");
  }

  async #documented(use: FreeName, site: Site, providers: readonly Provider[]): Promise<string[] | undefined> {
    if (!site.symbol) return undefined;
    const { path, inNamespace } = site.symbol;
    const [declaredName = "default", ...members] = path;
    const topName = ownName(site.symbol, site.document);
    const exportedAs = site.symbol.exportedAs ?? declaredName;
    if (use.name === topName && site.copy) {
      return importLines(topName, topName, specifierFor(site.copy, site.directory), use.asValue ? "value" : "type");
    }
    // One module's default export is not another's.
    const sources = exportedAs === "default" ? providers.filter((item) => this.#isDocument(item, site)) : providers;
    if (use.name === topName) return this.#exported(use, exportedAs, sources, site);
    if (!inNamespace || use.name !== path.at(-1)) return undefined;

    const holder = `__${topName}`;
    const lines = await this.#exported({ ...use, name: holder, asValue: true }, exportedAs, sources, site, false);
    const keyword = site.javaScript ? "const" : "import";
    return lines && [...lines, `${keyword} ${use.name} = ${[holder, ...members].join(".")}`];
  }

  /** Whether a provider is the document, or the entry point that is built from it. */
  #isDocument({ file, specifier }: Provider, { document }: Site): boolean {
    const { entries } = this.#providers;
    return file === document || entries.some((entry) => entry.specifier === specifier && entry.file === document);
  }

  async #serves({ file, unless = [] }: Provider, name: string): Promise<boolean> {
    const [own, ...others] = await Promise.all([
      this.#scope.exportNames(file),
      ...unless.map((path) => this.#scope.exportNames(path)),
    ]);
    return own.has(name) && !others.some((names) => names.has(name));
  }

  /** Imports an export from the first provider that has it. Without `typesAsTypes`, it is never an `import type`. */
  async #exported(
    use: FreeName,
    imported: string,
    providers: readonly Provider[],
    site: Site,
    typesAsTypes: boolean = true,
  ): Promise<string[] | undefined> {
    for (const provider of providers) {
      if (!(await this.#serves(provider, imported))) continue;
      const { file, specifier } = provider;
      const asValue = (use.asValue || site.decorated) && (await this.#scope.isValueExport(file, imported));
      const asType = !asValue && typesAsTypes;
      if (asType && site.javaScript && use.asValue) continue;
      // The copy of a CommonJS file has no export but the documented symbol.
      const copy = file === site.document && !site.symbol?.commonjs ? site.copy : undefined;
      const from = specifier || specifierFor(copy ?? file, site.directory);
      if (asType) return importLines(use.name, imported, from, site.javaScript ? "jsdoc" : "type");
      const isMember = site.javaScript && (await this.#isCommonJs(file));
      return importLines(use.name, imported, from, isMember ? "member" : "value");
    }
    return undefined;
  }

  #declaresGlobals(document: string): boolean {
    return getOrCreate(this.#withGlobals, document, () =>
      DECLARES_GLOBALS.test(this.#resolver.disk.read(document) ?? ""),
    );
  }

  #learnedAliases(): Map<string, Alias> {
    const { packages } = this.#resolver.workspace;
    this.#aliases ??= learnAliases(
      this.#documents(),
      new Set([this.#providers.subject, ...packages].map(({ name }) => name)),
    );
    return this.#aliases;
  }
}
