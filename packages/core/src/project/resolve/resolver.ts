import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { Disk } from "../workspace/disk.ts";
import type { Package } from "../workspace/package.ts";
import { isRelative, relativePath, splitSpecifier } from "../../base/files/paths.ts";
import { manifestIfValid, type Workspace } from "../workspace/workspace.ts";
import { installed } from "../workspace/installed.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import { sourceTsconfigs } from "../tsconfig/select.ts";
import { aliasCandidates } from "./aliases.ts";
import { matchSubpath } from "../workspace/exports-map.ts";
import { isTypeScriptSource, probeFile, TYPESCRIPT_FILE, type Purpose } from "../../base/files/probe-file.ts";
import { hasExports, namedFor } from "./published.ts";
import { SourceFinder, type Found } from "./source-finder.ts";
import type { Tarball } from "./tarball.ts";

/**
 * The one resolution that checker and runner share, for the examples of one package. It answers for what lies in
 * the workspace; `undefined` leaves a specifier to the compiler's own rules, or Node's.
 */
export class Resolver {
  /** Everything that an answer depended on. */
  readonly disk: Disk;
  readonly workspace: Workspace;
  readonly #pkg: Package;
  readonly #examplesConfig: Tsconfig | undefined;
  readonly #tarballs: ReadonlyMap<Package, Tarball>;
  readonly #configs = new Map<Package, Tsconfig[]>();
  readonly #found = new Map<string, Found>();

  /** The packages in `tarballs` resolve as they would be published. */
  constructor(
    pkg: Package,
    workspace: Workspace,
    examplesConfig: Tsconfig | undefined,
    tarballs: ReadonlyMap<Package, Tarball> = new Map(),
  ) {
    [this.#pkg, this.workspace, this.#examplesConfig, this.#tarballs] = [pkg, workspace, examplesConfig, tarballs];
    this.disk = workspace.disk.fork();
  }

  resolve(specifier: string, importer: string, purpose: Purpose): Found | undefined {
    if (isBuiltin(specifier) || this.isInstalled(importer)) return undefined;
    const owner = this.ownerOf(importer);
    const tarball = this.#tarballs.get(owner);
    const packed = tarball?.files.has(importer) ? tarball : undefined;
    const { name, subpath } = splitSpecifier(specifier);
    const answer = packed?.resolveFrom(importer, specifier, purpose);
    if (answer) return answer;
    if (isRelative(specifier))
      return this.#isRunAsWritten(importer, owner, purpose)
        ? undefined
        : this.#probe(resolve(dirname(importer), specifier), purpose);

    const member = this.workspace.named(name, owner);
    const found = member && this.find(member, subpath, purpose);
    // A member with nothing to import, such as a docs site, may well share its name with a dependency.
    if (found && (member === this.#pkg || typeof found === "string" || !installed(name, dirname(importer), this.disk)))
      return found;
    if (packed) return undefined;
    return (
      this.#imported(specifier, owner, purpose) ??
      this.#aliased(specifier, owner, purpose) ??
      this.#inDependency(specifier, importer, purpose)
    );
  }

  /** What a subpath of one of the workspace's packages resolves to. */
  find(pkg: Package, subpath: string, purpose: Purpose): Found {
    return this.#tarballs.get(pkg)?.find(subpath, purpose) ?? this.findSource(pkg, subpath, purpose);
  }

  findSource(pkg: Package, subpath: string, purpose: Purpose): Found {
    const key = `${pkg.directory}\0${subpath}\0${purpose}`;
    if (!this.#found.has(key)) this.#found.set(key, this.#finder(pkg).find(subpath, purpose));
    return this.#found.get(key)!;
  }

  isPublished(pkg: Package): boolean {
    return this.#tarballs.has(pkg);
  }

  isPacked(path: string): boolean {
    return this.#tarballs.get(this.ownerOf(path))?.files.has(path) ?? false;
  }

  isInstalled(path: string): boolean {
    return (
      path.includes("node_modules") &&
      relativePath(this.workspace.root.directory, path).split("/").includes("node_modules")
    );
  }

  ownerOf(file: string): Package {
    return this.workspace.ownerOf(dirname(file));
  }

  /** The tsconfigs of a package's source, the owning one first. */
  configsOf(pkg: Package): Tsconfig[] {
    if (!this.#configs.has(pkg)) this.#configs.set(pkg, sourceTsconfigs(pkg, this.workspace));
    return this.#configs.get(pkg)!;
  }

  #finder(pkg: Package): SourceFinder {
    return new SourceFinder(
      pkg,
      [...this.#configsFor(pkg), ...this.configsOf(this.workspace.root).slice(0, 1)],
      this.disk,
    );
  }

  #configsFor(pkg: Package): Tsconfig[] {
    return [...(pkg === this.#pkg && this.#examplesConfig ? [this.#examplesConfig] : []), ...this.configsOf(pkg)];
  }

  #probe(path: string, purpose: Purpose): string | undefined {
    return probeFile(path, purpose, (file) => this.disk.isFile(file));
  }

  /** JavaScript that is published as it stands gets no bundler's leniency, which would hide its faults. */
  #isRunAsWritten(importer: string, owner: Package, purpose: Purpose): boolean {
    if (purpose === "types" || TYPESCRIPT_FILE.test(importer)) return false;
    const entry = this.findSource(owner, ".", "import");
    const declared = namedFor(matchSubpath(owner.manifest.exports ?? owner.manifest.main ?? "index.js", "."), "import");
    return typeof entry === "string" && !isTypeScriptSource(entry) && entry === join(owner.directory, declared ?? "");
  }

  #imported(specifier: string, owner: Package, purpose: Purpose): string | undefined {
    const target = specifier.startsWith("#") ? matchSubpath(owner.manifest.imports, specifier) : undefined;
    return isRelative(namedFor(target, purpose) ?? "")
      ? this.#finder(owner).fromTarget(target, specifier, purpose)
      : undefined;
  }

  #aliased(specifier: string, owner: Package, purpose: Purpose): string | undefined {
    const configs = this.#configsFor(owner).slice(0, owner === this.#pkg ? 2 : 1);
    for (const path of configs.flatMap((config) => aliasCandidates(config, specifier))) {
      const file = this.#probe(path, purpose);
      // An alias for declarations alone says nothing of where the code is.
      if (
        file &&
        (purpose === "types" ||
          !file.endsWith(".d.ts") ||
          !installed(splitSpecifier(specifier).name, owner.directory, this.disk))
      )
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
