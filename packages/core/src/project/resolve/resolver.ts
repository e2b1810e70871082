import { isBuiltin } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { isValidImportsSpecifier, nodeConditions, targetFor } from "@tskeptic/resolve";
import { getOrCreate } from "../../base/collections.ts";
import { stringsOf } from "../../base/files/json.ts";
import { isRelative, isWithin, relativePath, splitSpecifier, typesPackageOf, upFrom } from "../../base/files/paths.ts";
import { asCompiled, CODE_EXTENSION, probeFile, TYPESCRIPT_FILE, type Purpose } from "../../base/files/probe-file.ts";
import { importerKind } from "../../model/importer-kind.ts";
import { PackageTsconfigs } from "../tsconfig/package-tsconfigs.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import type { Disk } from "../workspace/disk.ts";
import { hasExports } from "../workspace/exports-map.ts";
import { installed, isInstalledApart } from "../workspace/installed.ts";
import { manifestIfValid } from "../workspace/manifest.ts";
import type { Package } from "../workspace/package.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { aliasCandidates, rootDirsCandidates } from "./aliases.ts";
import { fromRegistry, ImportMap, type MappedImport } from "./import-map.ts";
import { NodeRules } from "./node-rules.ts";
import type { FileOrRefusal } from "./refusal.ts";
import { SourceFinder } from "./source-finder.ts";

/** A specifier that ends so names a folder, and never the file beside it. */
const FOLDER_SPECIFIER = /(?:^|\/)\.{0,2}$/;
const PLAIN_JAVASCRIPT_FILE = /\.[cm]?js$/;

/**
 * Takes the imports of one package's examples to the workspace's source, for both the checker and the runner.
 * `undefined` leaves a specifier to the compiler's own rules, or Node's.
 */
export class Resolver {
  /** Its own view of the disk, whose `seen` has every path that an answer depended on. */
  readonly disk: Disk;
  readonly workspace: Workspace;
  readonly tsconfigs: PackageTsconfigs;
  /** The conditions that apply besides Node's: the `customConditions` of the examples. */
  readonly conditions: readonly string[];
  readonly #pkg: Package;
  readonly #node: NodeRules;
  readonly #importMaps = new Map<Package, ImportMap>();
  readonly #finders = new Map<Package, SourceFinder>();

  constructor(pkg: Package, workspace: Workspace, examplesConfig: Tsconfig | undefined) {
    this.#pkg = pkg;
    this.workspace = workspace;
    this.disk = workspace.disk.fork();
    this.tsconfigs = new PackageTsconfigs(pkg, workspace, examplesConfig);
    this.conditions = stringsOf(examplesConfig?.options.customConditions);
    this.#node = new NodeRules(this.disk, this.conditions);
  }

  resolve(specifier: string, importer: string, purpose: Purpose): FileOrRefusal | undefined {
    if (isBuiltin(specifier) || this.isInstalled(importer)) return undefined;
    if (isRelative(specifier)) return this.#byPath(specifier, importer, purpose);
    return (
      this.#inWorkspace(specifier, importer, purpose) ??
      this.#byImportsField(specifier, importer, purpose) ??
      this.#aliased(specifier, importer, purpose) ??
      this.#byImportMap(specifier, importer, purpose) ??
      this.#inDependency(specifier, importer, purpose)
    );
  }

  /** As `resolve` for an import that runs, but it also finds a dependency's file, such as its style sheet. */
  resolveAnywhere(specifier: string, importer: string): FileOrRefusal | undefined {
    const own = this.resolve(specifier, importer, "import");
    const from = this.consumerOf(specifier, importer) ?? dirname(importer);
    return own ?? this.#node.imported(specifier, join(from, basename(importer)));
  }

  /** What a subpath of one of the workspace's packages resolves to. */
  find(pkg: Package, subpath: string, purpose: Purpose): FileOrRefusal {
    return this.findSource(pkg, subpath, purpose);
  }

  /** The source of a subpath, even where the package resolves as published. */
  findSource(pkg: Package, subpath: string, purpose: Purpose): FileOrRefusal {
    return this.#finder(pkg).find(subpath, purpose);
  }

  /** Whether a package resolves as it would be published, which it does only under `--packed`. */
  isPublished(_pkg: Package): boolean {
    return false;
  }

  /** @deprecated Look in the `files` of the Environment's `tarballs`. */
  isPacked(_path: string): boolean {
    return false;
  }

  /**
   * The folder from which Node and the compiler must resolve an import instead. That is the package's, for a dependency
   * of its that a page outside it imports. Under `--packed`, it is the scratch project for a packed package.
   */
  consumerOf(specifier: string, importer: string, purpose: Purpose = "import"): string | undefined {
    if (isRelative(specifier) || isBuiltin(specifier) || !this.#isGuest(importer)) return undefined;
    const { directory } = this.#pkg;
    const { name } = splitSpecifier(specifier);
    const names = purpose === "types" ? [name, typesPackageOf(name)] : [name];
    const isDependency = names.some((item) => installed(item, directory, this.disk));
    return isDependency && this.resolve(specifier, importer, purpose) === undefined ? directory : undefined;
  }

  /** The folder of the dependency that a document's examples get by a name: the package's, or else their own folder's. */
  installedFor(name: string, document: string): string | undefined {
    return installed(name, this.#pkg.directory, this.disk) ?? installed(name, dirname(document), this.disk);
  }

  /** Where no source stands in for a package's types, the compiler finds them itself: `from` its folder, `as` this. */
  compilerLookup(specifier: string, importer: string): { from: string; as: string } | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const member = this.memberNamed(name, importer);
    if (!member || this.#finder(member).hasSource(subpath)) return undefined;
    const from = member.directory;
    if (!hasExports(member.manifest)) return { from, as: subpath };
    // The examples of a CommonJS project are checked as ES modules, but may use what is only for `require`.
    const mayBeRequired = !this.tsconfigs.hasNodeRules && typeof this.find(member, subpath, "import") !== "string";
    return this.tsconfigs.readsExports && !mayBeRequired ? { from, as: member.name + subpath.slice(1) } : undefined;
  }

  /** The workspace's package that a file means by a name. A dependency from the registry is none. */
  memberNamed(name: string, importer: string): Package | undefined {
    const owner = this.#packageOf(importer);
    const member = this.workspace.named(name, owner);
    return member?.name === name && isInstalledApart(member, owner, this.disk) ? undefined : member;
  }

  /** Whether an example's `import` must give a file's whole name: it is JavaScript, or is checked by Node's rules. */
  needsExtensions(importer: string): boolean {
    const followsNode = PLAIN_JAVASCRIPT_FILE.test(importer) || this.tsconfigs.hasNodeRules;
    return followsNode && !this.#isSource(importer);
  }

  /** Whether a file is the workspace's source, and is compiled or bundled before it is published. */
  isBuildInput(file: string): boolean {
    return !this.isInstalled(file) && this.#isSource(file) && !this.#isRunAsWritten(file, "import");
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
    return this.tsconfigs.ofPackage(pkg);
  }

  #finder(pkg: Package): SourceFinder {
    const tools = { disk: this.disk, node: this.#node, conditions: this.conditions };
    return getOrCreate(this.#finders, pkg, () => new SourceFinder(pkg, this.tsconfigs.forFindingSource(pkg), tools));
  }

  #probe(path: string, purpose: Purpose): string | undefined {
    return probeFile(path, purpose, (file) => this.disk.isFile(file));
  }

  /** Whether a module is an example that belongs to the package, and stands outside it. An example is on no disk. */
  #isGuest(importer: string): boolean {
    const isElsewhere = isWithin(this.workspace.root.directory, importer) && !isWithin(this.#pkg.directory, importer);
    return isElsewhere && !this.isInstalled(importer) && !this.disk.isFile(importer);
  }

  #packageOf(importer: string): Package {
    return this.#isGuest(importer) ? this.#pkg : this.ownerOf(importer);
  }

  /** The folder of the dependency that any module gets by a name. */
  protected dependencyOf(importer: string, name: string): string | undefined {
    return this.#isGuest(importer) ? this.installedFor(name, importer) : installed(name, dirname(importer), this.disk);
  }

  #isSource(importer: string): boolean {
    return importerKind(importer, (path) => this.disk.isFile(path)) === "source";
  }

  /** JavaScript that is published as it stands gets no bundler's leniency, which would hide its faults. */
  #isRunAsWritten(importer: string, purpose: Purpose): boolean {
    if (purpose === "types" || TYPESCRIPT_FILE.test(importer)) return false;
    return this.#isSource(importer) && this.#finder(this.ownerOf(importer)).hasNoBuild();
  }

  #byPath(specifier: string, importer: string, purpose: Purpose): string | undefined {
    if (this.#isRunAsWritten(importer, purpose)) return undefined;
    const path = resolve(dirname(importer), specifier);
    const inRootDirs = (): string[] =>
      this.tsconfigs.forAliases(importer).flatMap((config) => rootDirsCandidates(config, path));
    const mustBeWhole = purpose === "import" && this.needsExtensions(importer);
    const fileAt = (place: string): string | undefined => {
      const file = this.#probe(FOLDER_SPECIFIER.test(specifier) ? join(place, "index") : place, purpose);
      const isWhole = file === place || (file !== undefined && asCompiled(file) === place);
      return isWhole || !mustBeWhole ? file : undefined;
    };
    const file = fileAt(path) ?? inRootDirs().map(fileAt).find(Boolean);
    return file ?? [`${path}.json`].find((json) => this.isBuildInput(importer) && this.disk.isFile(json));
  }

  #inWorkspace(specifier: string, importer: string, purpose: Purpose): FileOrRefusal | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    const member = this.memberNamed(name, importer);
    if (!member) return undefined;
    const target = this.find(member, subpath, purpose);
    if (typeof target !== "string") {
      // A member with nothing to import, such as a docs site, may well share its name with a dependency.
      return member !== this.#pkg && this.dependencyOf(importer, name) ? undefined : target;
    }
    const isPath = subpath !== "." && !hasExports(member.manifest) && this.#finder(member).isUnmapped(subpath);
    const lacksExtension = isPath && !CODE_EXTENSION.test(subpath) && target !== join(member.directory, subpath);
    if (purpose !== "import" || !lacksExtension || !this.needsExtensions(importer)) return target;
    const refused = `${name} has no "exports", so an import of "${specifier}" needs the file's whole name.`;
    return { refused, code: this.#node.errorCode(member, subpath, purpose) };
  }

  #byImportsField(specifier: string, importer: string, purpose: Purpose): FileOrRefusal | undefined {
    if (!specifier.startsWith("#")) return undefined;
    // The compiler and bundlers take `#/` whether or not this Node does.
    const followsNode = purpose !== "types" && this.needsExtensions(importer);
    if (followsNode && !isValidImportsSpecifier(specifier)) return undefined;
    const owner = this.ownerOf(importer);
    const importsIn = (folder: string): unknown => manifestIfValid(folder, this.disk)?.imports;
    const scope = upFrom(dirname(importer), owner.directory).find((folder) => importsIn(folder));
    if (scope === undefined) return undefined;
    const field = importsIn(scope);
    const conditions = [...nodeConditions(purpose === "types" ? "import" : purpose), ...this.conditions];
    const target = targetFor(field, specifier, conditions);
    if (target !== undefined && !target.startsWith("./")) return this.#inWorkspace(target, importer, purpose);
    if (this.#isRunAsWritten(importer, purpose)) return undefined;
    return this.#finder(owner).findImport(specifier, scope, field, purpose);
  }

  /** A member's import map comes before the root's. What is installed under the name comes before both. */
  #byImportMap(specifier: string, importer: string, purpose: Purpose): FileOrRefusal | undefined {
    const lookUp = (pkg: Package): MappedImport | undefined =>
      getOrCreate(this.#importMaps, pkg, () => ImportMap.in(pkg.directory, this.disk)).lookUp(specifier);
    const mapped = lookUp(this.#packageOf(importer)) ?? lookUp(this.workspace.root) ?? fromRegistry(specifier);
    if (!mapped || this.dependencyOf(importer, splitSpecifier(specifier).name)) return undefined;
    return "path" in mapped
      ? this.#probe(mapped.path, purpose)
      : this.#inWorkspace(mapped.specifier, importer, purpose);
  }

  #aliased(specifier: string, importer: string, purpose: Purpose): string | undefined {
    const configs = this.tsconfigs.forAliases(importer, this.#isGuest(importer));
    const paths = configs.flatMap((config) => aliasCandidates(config, specifier));
    if (paths.length === 0 || this.#isRunAsWritten(importer, purpose)) return undefined;
    for (const path of paths) {
      const file = this.#probe(path, purpose);
      if (!file) continue;
      // An alias may give only the types of a dependency, whose code is then still the installed one.
      const lacksCode = purpose !== "types" && file.endsWith(".d.ts");
      if (lacksCode && this.dependencyOf(importer, splitSpecifier(specifier).name)) continue;
      return file;
    }
    return undefined;
  }

  /** Code for a CommonJS build or a bundler may leave the extension off a dependency's file, as in `lodash/get`. */
  #inDependency(specifier: string, importer: string, purpose: Purpose): string | undefined {
    const { name, subpath } = splitSpecifier(specifier);
    if (purpose !== "import" || subpath === ".") return undefined;
    const isLenient = TYPESCRIPT_FILE.test(importer) ? !this.needsExtensions(importer) : this.isBuildInput(importer);
    if (!isLenient) return undefined;
    const directory = this.dependencyOf(importer, name);
    if (!directory || hasExports(manifestIfValid(directory, this.disk) ?? {})) return undefined;
    const file = this.#node.required(subpath, directory);
    return file && this.disk.realPath(file);
  }
}
