import { basename, dirname } from "node:path";
import { ASSIGNED_EXPORT } from "../compiler/compiler.ts";
import type { DocumentedSymbol } from "../model/example.ts";
import { compilerPath } from "../base/files/compiler-path.ts";
import type { Package } from "../project/workspace/package.ts";
import { splitSpecifier } from "../base/files/paths.ts";
import { asCompiled, DECLARATION_FILE } from "../base/files/probe-file.ts";
import type { Resolver } from "../project/resolve/resolver.ts";
import type { FreeName } from "../model/outline.ts";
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
  /** The path of a copy of the document that exports its symbol too. The document's names then come from there. */
  copy?: string | undefined;
}

/** What examples call a symbol's top-level declaration. A default export with no name goes by its file's. */
function ownName({ path: [name] }: DocumentedSymbol, document: string): string {
  if (name !== "default") return name!;
  const [stem] = basename(document).split(".");
  return stem === "index" ? basename(dirname(document)) : stem!;
}

/** Decides which imports an example gets for the names that it uses and does not declare. */
export class Prelude {
  readonly #pkg: Package;
  readonly #namespaces: string[];
  readonly #resolver: Resolver;
  readonly #scope: Scope;
  readonly #documentTexts: () => Iterable<string>;
  readonly #providers: Providers;
  #aliases: Map<string, Alias> | undefined;

  /** `documentTexts` gives all of the package's documents, so that no verdict depends on which are selected. */
  constructor(pkg: Package, resolver: Resolver, scope: Scope, documentTexts: () => Iterable<string>) {
    [this.#pkg, this.#resolver, this.#scope, this.#documentTexts] = [pkg, resolver, scope, documentTexts];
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

  /** Whether an example uses its documented symbol, and can have it only from a copy of its file. */
  async needsCopy(free: readonly FreeName[], { document, symbol }: Site): Promise<boolean> {
    const name = symbol?.unexported && symbol.path[0];
    if (
      !name ||
      !free.some((use) => use.name === name) ||
      !this.#providers.of(document).some(({ file }) => file === document)
    )
      return false;
    // A declaration file may export what it does not say that it does.
    return !(await this.#scope.exportNames(document)).has(name);
  }

  /** Whether any of these words would be injected, if it were a free name. */
  async mayInject(words: readonly string[], { document, symbol }: Site): Promise<boolean> {
    const exports = await Promise.all(this.#providers.of(document).map(({ file }) => this.#scope.exportNames(file)));
    const special = ["assert", ...this.#namespaces, ...(symbol ? [...symbol.path, ownName(symbol, document)] : [])];
    const aliases = this.#learned();
    return words.some(
      (word) => special.includes(word) || aliases.has(word) || exports.some((names) => names.has(word)),
    );
  }

  /** A module can be augmented only in a Program that has it, as its readers' projects do. */
  importsForAugmenting(augmentations: readonly string[]): string {
    const specifiers = augmentations.flatMap((text) => /^declare\s+module\s*["']([^"']+)/.exec(text)?.[1] ?? []);
    const ours = specifiers.filter((specifier) =>
      this.#resolver.workspace.named(splitSpecifier(specifier).name, this.#pkg),
    );
    return ours.map((specifier) => `import type {} from ${JSON.stringify(specifier)};\n`).join("");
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
    if (documented) return documented;
    const own = providers.filter(({ file }) => file === site.document);
    if (name === "assert")
      return (await this.#exported(use, name, own, site)) ?? ['import assert from "node:assert/strict"'];

    const isNamespace = this.#namespaces.includes(name);
    const root = providers.filter(({ specifier }) => specifier === this.#providers.subject.name);
    // Calling a namespace never works, so a package that is named for its function gets the function.
    const exported = isNamespace && !use.called ? undefined : await this.#exported(use, name, providers, site);
    const lines =
      exported ??
      (isNamespace && use.called ? await this.#exported(use, "default", root, site) : undefined) ??
      (await this.#aliased(name, isNamespace, site));
    // The DOM's declarations take many common words, such as `top` and `history`, that are no globals where examples run.
    if (lines.length === 0 || name === this.#pkg.settings.alias || (isNamespace && !(name in globalThis))) return lines;
    if (!(await this.#scope.isGlobal(name, use.asValue ? "value" : "type"))) return lines;
    unshadowed.add(name);
    return [];
  }

  async #aliased(name: string, isNamespace: boolean, site: Site): Promise<string[]> {
    const alias = this.#learned().get(name);
    if (alias) return importLines(name, alias.imported, alias.specifier, "value");
    if (!isNamespace) return [];
    // The namespace of a CommonJS module holds only the names that Node can find without running it.
    const root = this.#resolver.find(this.#providers.subject, ".", "types");
    const isWhole = typeof root === "string" && (await this.#isCommonJs(root, site.javaScript));
    return importLines(name, isWhole ? "default" : "*", this.#providers.subject.name, "value");
  }

  /** Whether a module's default export is its `module.exports`. `byCode` looks past declarations that do not say so. */
  async #isCommonJs(file: string, byCode: boolean = true): Promise<boolean> {
    const names = await this.#scope.exportNames(file);
    if (names.has(ASSIGNED_EXPORT)) return true;
    if (!byCode || names.has("default") || !DECLARATION_FILE.test(file)) return false;
    const code = this.#resolver.disk.read(asCompiled(file)) ?? "";
    return /\bmodule\.exports\s*=/.test(code) && !/__esModule|^export\b/m.test(code);
  }

  async #documented(use: FreeName, site: Site, providers: readonly Provider[]): Promise<string[] | undefined> {
    if (!site.symbol) return undefined;
    const { path, inNamespace } = site.symbol;
    const [top, exportedAs] = [ownName(site.symbol, site.document), site.symbol.exportedAs ?? path[0]!];
    if (use.name === top && site.copy)
      return importLines(top, top, specifierFor(site.copy, site.directory), use.asValue ? "value" : "type");
    // One module's default export is not another's.
    const sources = providers.filter(
      ({ file, specifier }) =>
        exportedAs !== "default" ||
        file === site.document ||
        this.#providers.entries.some((entry) => entry.specifier === specifier && entry.file === site.document),
    );
    if (use.name === top) return this.#exported(use, exportedAs, sources, site);
    if (!inNamespace || use.name !== path.at(-1)) return undefined;
    const holder = `__${top}`;
    const lines = await this.#exported({ ...use, name: holder, asValue: true }, exportedAs, sources, site, false);
    return (
      lines && [
        ...lines,
        `${site.javaScript ? "const" : "import"} ${use.name} = ${[holder, ...path.slice(1)].join(".")}`,
      ]
    );
  }

  async #exported(
    use: FreeName,
    imported: string,
    providers: readonly Provider[],
    site: Site,
    typesAsTypes: boolean = true,
  ): Promise<string[] | undefined> {
    for (const { file, specifier, unless = [] } of providers) {
      const [names, ...others] = await Promise.all([file, ...unless].map((path) => this.#scope.exportNames(path)));
      if (!names!.has(imported) || others.some((other) => other.has(imported))) continue;
      const asValue = (use.asValue || site.decorated) && (await this.#scope.isValueExport(file, imported));
      if (!asValue && typesAsTypes && site.javaScript) continue;
      // The copy of a CommonJS file has no export but the documented symbol.
      const copy = file === site.document && !site.symbol?.commonjs ? site.copy : undefined;
      const from = specifier || specifierFor(copy ?? file, site.directory);
      const isMember = site.javaScript && (await this.#isCommonJs(file));
      const form = !asValue && typesAsTypes ? "type" : isMember ? "member" : "value";
      return importLines(use.name, imported, from, form);
    }
    return undefined;
  }

  #learned(): Map<string, Alias> {
    const { packages } = this.#resolver.workspace;
    this.#aliases ??= learnAliases(
      this.#documentTexts(),
      new Set([this.#providers.subject, ...packages].map(({ name }) => name)),
    );
    return this.#aliases;
  }
}
