import { dirname, isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isRelative, splitSpecifier } from "../../base/files/paths.ts";
import { probeFile, type Purpose } from "../../base/files/probe-file.ts";
import { importerKind } from "../../model/importer-kind.ts";
import { specifiersIn } from "../resolve/import-graph.ts";
import type { FileOrRefusal } from "../resolve/refusal.ts";
import { Resolver } from "../resolve/resolver.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import type { Package } from "../workspace/package.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Tarball } from "./tarball.ts";

const PURPOSES: Purpose[] = ["types", "import", "require"];

interface Packing {
  tarballs: ReadonlyMap<Package, Tarball>;
  /** The code of the `setup` setting. It is part of each example, but no reader pastes it. */
  setups: readonly { file: string; code: { text: string } }[];
}

/** Resolves under `--packed`: a packed package is an installed dependency, and examples have no other way into it. */
export class PackedResolver extends Resolver {
  readonly #tarballs: ReadonlyMap<Package, Tarball>;
  readonly #setupImports = new Set<string>();

  constructor(pkg: Package, workspace: Workspace, examplesConfig: Tsconfig | undefined, { tarballs, setups }: Packing) {
    super(pkg, workspace, examplesConfig);
    this.#tarballs = tarballs;
    for (const { file, code } of setups) {
      for (const specifier of specifiersIn(code.text)) {
        const targets = PURPOSES.map((purpose) => super.resolve(specifier, file, purpose));
        for (const target of targets) if (typeof target === "string") this.#setupImports.add(target);
      }
    }
  }

  override consumerOf(specifier: string, importer: string, purpose?: Purpose): string | undefined {
    return this.#tarballNamed(specifier, importer)?.consumer ?? super.consumerOf(specifier, importer, purpose);
  }

  override find(pkg: Package, subpath: string, purpose: Purpose): FileOrRefusal {
    return this.#tarballs.get(pkg)?.find(subpath, purpose) ?? super.find(pkg, subpath, purpose);
  }

  override isPublished(pkg: Package): boolean {
    return this.#tarballs.has(pkg);
  }

  override isPacked(path: string): boolean {
    return this.#tarballs.get(this.ownerOf(path))?.files.has(path) ?? false;
  }

  override resolve(specifier: string, importer: string, purpose: Purpose): FileOrRefusal | undefined {
    const named = this.#tarballNamed(specifier, importer);
    if (named) return named.find(splitSpecifier(specifier).subpath, purpose);

    const usual = super.resolve(specifier, importer, purpose);
    const kind = importerKind(importer, (path) => this.disk.isFile(path));
    const isForSetup = typeof usual === "string" && this.#setupImports.has(usual);
    if (kind === "source" || isForSetup || this.isInstalled(importer)) return usual;

    const path = pathNamed(specifier, importer);
    if (path === undefined) return this.#withoutAliases(specifier, importer, usual);
    // An example in a comment may be about what is internal, which has only its source.
    if (kind === "comment-example") return usual;
    const file = typeof usual === "string" ? usual : probeFile(path, purpose, (item) => this.disk.isFile(item));
    return (file === undefined ? undefined : this.#asInstalled(file)) ?? usual;
  }

  #tarballNamed(specifier: string, importer: string): Tarball | undefined {
    if (this.isInstalled(importer)) return undefined;
    const member = this.memberNamed(splitSpecifier(specifier).name, importer);
    return member && this.#tarballs.get(member);
  }

  /** A packed package's file, from its tarball; `undefined` for any other file. */
  #asInstalled(file: string): FileOrRefusal | undefined {
    const tarball = this.isInstalled(file) ? undefined : this.#tarballs.get(this.ownerOf(file));
    if (!tarball) return undefined;
    return tarball.files.has(file) ? tarball.installedPath(file) : { refused: tarball.whyMissing(file) };
  }

  /** Refuses a name that only a tsconfig's `paths` or a package's `imports` give a meaning. */
  #withoutAliases(specifier: string, importer: string, usual: FileOrRefusal | undefined): FileOrRefusal | undefined {
    const { name } = splitSpecifier(specifier);
    const isAlias = specifier.startsWith("#") || typeof usual === "string";
    if (!isAlias || this.workspace.named(name, this.ownerOf(importer))) return usual;
    const isPackagesFile = typeof usual !== "string" || this.#asInstalled(usual) !== undefined;
    if (this.dependencyOf(importer, name)) return isPackagesFile ? undefined : usual;
    const isPrivateImport = specifier.startsWith("#") && !this.isPublished(this.ownerOf(importer));
    if (!isPackagesFile || isPrivateImport) return usual;
    return { refused: `"${specifier}" is an alias that consumers do not have. Import the package by its name.` };
  }
}

/** The path that a specifier is, if it is no name. */
function pathNamed(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith("file:///")) return fileURLToPath(specifier);
  return isRelative(specifier) || isAbsolute(specifier) ? resolve(dirname(importer), specifier) : undefined;
}
