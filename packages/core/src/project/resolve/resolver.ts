import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { Disk } from "../workspace/disk.ts";
import type { Package } from "../workspace/package.ts";
import { isRelative, relativePath, splitSpecifier } from "../../base/files/paths.ts";
import { getOrCreate } from "../../base/collections.ts";
import { manifestIfValid } from "../workspace/manifest.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { installed } from "../workspace/installed.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import { sourceTsconfigs } from "../tsconfig/select.ts";
import { aliasCandidates } from "./aliases.ts";
import { matchSubpath } from "../workspace/exports-map.ts";
import { isTypeScriptSource, probeFile, TYPESCRIPT_FILE, type Purpose } from "../../base/files/probe-file.ts";
import { hasExports, namedFor } from "./published.ts";
import type { FileOrRefusal } from "./refusal.ts";
import { SourceFinder } from "./source-finder.ts";

/**
 * Resolves imports for the examples of one package, for both the checker and the runner. It answers only for what
 * lies in the workspace: `undefined` leaves a specifier to the compiler's own rules, or Node's.
 */
export class Resolver {
  /** Its own view of the disk, whose `seen` has every path that an answer depended on. */
  readonly disk: Disk;
  readonly workspace: Workspace;
  readonly #pkg: Package;
  readonly #examplesConfig: Tsconfig | undefined;
  readonly #configs = new Map<Package, Tsconfig[]>();
  readonly #sources = new Map<string, FileOrRefusal>();

  constructor(pkg: Package, workspace: Workspace, examplesConfig: Tsconfig | undefined) {
    this.#pkg = pkg;
    this.workspace = workspace;
    this.#examplesConfig = examplesConfig;
    this.disk = workspace.disk.fork();
  }

  resolve(specifier: string, importer: string, purpose: Purpose): FileOrRefusal | undefined {
    if (isBuiltin(specifier) || this.isInstalled(importer)) return undefined;
    const owner = this.ownerOf(importer);
    if (isRelative(specifier)) {
      if (this.#isRunAsWritten(importer, owner, purpose)) return undefined;
      return this.#probe(resolve(dirname(importer), specifier), purpose);
    }
    return (
      this.#inWorkspace(specifier, importer, purpose) ??
      this.#fromImportsField(specifier, owner, purpose) ??
      this.#aliased(specifier, owner, purpose) ??
      this.#inDependency(specifier, importer, purpose)
    );
  }

  /** What a subpath of one of the workspace's packages resolves to. */
  find(pkg: Package, subpath: string, purpose: Purpose): FileOrRefusal {
    return this.findSource(pkg, subpath, purpose);
  }

  /** The source of a subpath, even where the package resolves as published. */
  findSource(pkg: Package, subpath: string, purpose: Purpose): FileOrRefusal {
    const key = `${pkg.directory}\0${subpath}\0${purpose}`;
    return getOrCreate(this.#sources, key, () => this.#finder(pkg).find(subpath, purpose));
  }

  /** Whether a package resolves as it would be published, which it does only under `--packed`. */
  isPublished(_pkg: Package): boolean {
    return false;
  }

  /** Under `--packed`, the scratch project from which Node and the compiler must resolve an import instead. */
  consumerOf(_specifier: string, _importer: string): string | undefined {
    return undefined;
  }

  /** Whether a path is a dependency's. The workspace itself may lie in a node_modules. */
  isInstalled(path: string): boolean {
    if (!path.includes("node_modules")) return false;
    return relativePath(this.workspace.root.directory, path).split("/").includes("node_modules");
  }

  ownerOf(file: string): Package {
    return this.workspace.ownerOf(dirname(file));
  }

  /** The tsconfigs of a package's source, the owning one first. */
  configsOf(pkg: Package): Tsconfig[] {
    return getOrCreate(this.#configs, pkg, () => sourceTsconfigs(pkg, this.workspace));
  }

  #finder(pkg: Package): SourceFinder {
    const rootConfig = this.configsOf(this.workspace.root).slice(0, 1);
    return new SourceFinder(pkg, [...this.#configsFor(pkg), ...rootConfig], this.disk);
  }

  /** As `configsOf`, after the examples' tsconfig if the package is the one under test. */
  #configsFor(pkg: Package): Tsconfig[] {
    const configs = this.configsOf(pkg);
    return pkg === this.#pkg && this.#examplesConfig ? [this.#examplesConfig, ...configs] : configs;
  }

  #probe(path: string, purpose: Purpose): string | undefined {
    return probeFile(path, purpose, (file) => this.disk.isFile(file));
  }

  /** JavaScript that is published as it stands gets no bundler's leniency, which would hide its faults. */
  #isRunAsWritten(importer: string, owner: Package, purpose: Purpose): boolean {
    if (purpose === "types" || TYPESCRIPT_FILE.test(importer)) return false;
    const entry = this.findSource(owner, ".", "import");
    const declared = namedFor(matchSubpath(owner.manifest.exports ?? owner.manifest.main ?? "index.js", "."), "import");
    if (typeof entry !== "string" || declared === undefined) return false;
    return !isTypeScriptSource(entry) && entry === join(owner.directory, declared);
  }

  #inWorkspace(specifier: string, importer: string, purpose: Purpose): FileOrRefusal | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const member = this.workspace.named(name, this.ownerOf(importer));
    if (!member) return undefined;
    const target = this.find(member, subpath, purpose);
    if (typeof target === "string" || member === this.#pkg) return target;
    // A member with nothing to import, such as a docs site, may well share its name with a dependency.
    return installed(name, dirname(importer), this.disk) ? undefined : target;
  }

  #fromImportsField(specifier: string, owner: Package, purpose: Purpose): string | undefined {
    if (!specifier.startsWith("#")) return undefined;
    const target = matchSubpath(owner.manifest.imports, specifier);
    const named = namedFor(target, purpose);
    if (named === undefined || !isRelative(named)) return undefined;
    return this.#finder(owner).fromTarget(target, specifier, purpose);
  }

  #aliased(specifier: string, owner: Package, purpose: Purpose): string | undefined {
    // The package under test has the aliases of its examples' tsconfig, and then of its source's.
    const configs = this.#configsFor(owner).slice(0, owner === this.#pkg ? 2 : 1);
    for (const path of configs.flatMap((config) => aliasCandidates(config, specifier))) {
      const file = this.#probe(path, purpose);
      if (!file) continue;
      // An alias may give only the types of a dependency, whose code is then still the installed one.
      const lacksCode = purpose !== "types" && file.endsWith(".d.ts");
      if (lacksCode && installed(splitSpecifier(specifier).name, owner.directory, this.disk)) continue;
      return file;
    }
    return undefined;
  }

  /** Source for a CommonJS build or a bundler may leave the extension off a dependency's file, as in `lodash/get`. */
  #inDependency(specifier: string, importer: string, purpose: Purpose): string | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    if (purpose !== "import" || subpath === "." || !TYPESCRIPT_FILE.test(importer)) return undefined;
    const directory = installed(name, dirname(importer), this.disk);
    if (!directory || hasExports(manifestIfValid(directory, this.disk) ?? {})) return undefined;
    const main = manifestIfValid(join(directory, subpath), this.disk)?.main;
    const path = join(directory, subpath, typeof main === "string" ? main : "");
    const file = [path, `${path}.js`, join(path, "index.js")].find((candidate) => this.disk.isFile(candidate));
    return file && this.disk.realPath(file);
  }
}
