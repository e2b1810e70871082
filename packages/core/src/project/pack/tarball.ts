import { dirname, join, relative, resolve } from "node:path";
import { nodeConditions, targetFor } from "@tskeptic/resolve";
import { stringsOf, type JsonObject } from "../../base/files/json.ts";
import { isRelative, isWithin, relativePath, splitSpecifier, typesPackageOf } from "../../base/files/paths.ts";
import { DECLARATION_FILE, probeFile, type Purpose } from "../../base/files/probe-file.ts";
import { statOf } from "../../base/files/stat.ts";
import { namedByMain, namedByMap } from "../resolve/named-files.ts";
import type { FileOrRefusal, Refusal } from "../resolve/refusal.ts";
import { hasExports } from "../workspace/exports-map.ts";
import { dependencyNames, type Package } from "../workspace/package.ts";

type TarballFields = Pick<Tarball, "pkg" | "origin" | "consumer" | "directory" | "manifest" | "files">;

/** A package that has been packed, and installed in a scratch project. */
export class Tarball {
  readonly pkg: Package;
  /** The folder of the checkout that was packed. */
  readonly origin: string;
  /** The scratch project. */
  readonly consumer: string;
  /** The package's folder in the scratch project's node_modules. */
  readonly directory: string;
  /** As the package manager wrote it. */
  readonly manifest: JsonObject;
  /** Absolute paths in the checkout. */
  readonly files: ReadonlySet<string>;

  constructor(fields: TarballFields) {
    this.pkg = fields.pkg;
    this.origin = fields.origin;
    this.consumer = fields.consumer;
    this.directory = fields.directory;
    this.manifest = fields.manifest;
    this.files = fields.files;
  }

  /** Where a path of the checkout is installed. */
  installedPath(path: string): string {
    return join(this.directory, relative(this.origin, path));
  }

  /** Where an installed path came from; `undefined` if it is not this package's. */
  checkoutPath(path: string): string | undefined {
    return isWithin(this.directory, path) ? join(this.origin, relative(this.directory, path)) : undefined;
  }

  /** Whether an installed path is the package's own, and not that of a dependency which it bundles. */
  owns(path: string): boolean {
    return isWithin(this.directory, path) && !relativePath(this.directory, path).split("/").includes("node_modules");
  }

  /**
   * The file behind a subpath, to list its exports or to explain why there is none. No import is resolved by this:
   * Node and the compiler do that from `consumer`.
   */
  find(subpath: string, purpose: Purpose): FileOrRefusal {
    const paths = this.pathsOf(subpath, purpose);
    const [named] = paths;
    if (!named) return { refused: `The published "exports" of ${this.pkg.name} do not list "${subpath}".` };
    const file = paths.map((path) => probeFile(path, purpose, (item) => this.files.has(item))).find(Boolean);
    if (file === undefined) return { tried: true, refused: this.whyMissing(named) };
    // The compiler does not follow the imports of JavaScript in node_modules, so it is given the original.
    return DECLARATION_FILE.test(file) ? this.installedPath(file) : file;
  }

  /**
   * What a packed file gets for a specifier, as a path in the checkout; `undefined` for a dependency that a consumer has.
   *
   * @deprecated Resolve from the file's `installedPath`, by Node's rules or the compiler's.
   */
  resolveFrom(importer: string, specifier: string, purpose: Purpose): FileOrRefusal | undefined {
    if (isRelative(specifier)) return this.#packedFile(resolve(dirname(importer), specifier), purpose);
    if (!specifier.startsWith("#")) return this.#refusalOfDependency(importer, specifier, purpose);
    const conditions = purpose === "types" ? ["types", ...nodeConditions("import")] : nodeConditions(purpose);
    const target = targetFor(this.manifest.imports, specifier, conditions);
    if (target === undefined) {
      return { refused: `The published "imports" of ${this.pkg.name} do not list "${specifier}".` };
    }
    if (isRelative(target)) return this.#packedFile(join(this.origin, target), purpose);
    return this.#refusalOfDependency(importer, target, purpose);
  }

  #packedFile(path: string, purpose: Purpose): FileOrRefusal {
    const isPacked = (file: string): boolean => this.files.has(file);
    const candidates = purpose === "require" ? [path, `${path}.js`, `${path}.json`, join(path, "index.js")] : [path];
    const file = purpose === "types" ? probeFile(path, purpose, isPacked) : candidates.find(isPacked);
    return file ?? { tried: true, refused: this.whyMissing(candidates.find((item) => statOf(item)?.isFile()) ?? path) };
  }

  #refusalOfDependency(importer: string, specifier: string, purpose: Purpose): Refusal | undefined {
    const { name } = splitSpecifier(specifier);
    if (name === this.pkg.name || specifier.includes(":")) return undefined;
    const names = purpose === "types" ? [name, typesPackageOf(name)] : [name];
    if (dependencyNames(this.manifest).some((item) => names.includes(item))) return undefined;
    const fault = `${relativePath(this.origin, importer)} imports "${specifier}", which consumers will not have.`;
    return { refused: `${fault} Add ${name} to the "dependencies" of ${this.pkg.name}.` };
  }

  /** The paths in the checkout that the manifest names for a subpath, the best for the purpose first. */
  pathsOf(subpath: string, purpose: Purpose): string[] {
    const { manifest, origin } = this;
    const kind = purpose === "require" ? purpose : "import";
    const { code, types, otherFormats } = hasExports(manifest)
      ? namedByMap(origin, { field: manifest.exports, subpath, kind, conditions: [] })
      : namedByMain(join(origin, subpath), subpath === "." ? manifest : {}, subpath === ".");
    return stringsOf(purpose === "types" ? [types, code ?? otherFormats[0]] : [code, types]);
  }

  /** Why a path of the checkout is not in the tarball, and the cure. */
  whyMissing(path: string): string {
    const fault = statOf(path)
      ? 'would not be packed. Add it to "files" in package.json'
      : "does not exist. Build the package, or correct the path";
    return `${relativePath(this.origin, path)} in ${this.pkg.name} ${fault}.`;
  }
}
