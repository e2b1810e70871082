import { dirname, join, resolve } from "node:path";
import { isObject, type JsonObject } from "../../base/files/json.ts";
import { isRelative, relativePath, splitSpecifier, typesPackageOf } from "../../base/files/paths.ts";
import { DECLARATION_FILE, probeFile, type Purpose } from "../../base/files/probe-file.ts";
import { allTargets, matchSubpath, selectTarget, type Target } from "../workspace/exports-map.ts";
import { DEPENDENCY_FIELDS, type Package } from "../workspace/package.ts";
import { packedFiles, publishedDirectory } from "./pack-list.ts";
import { CONDITIONS, declaredTarget, hasExports, namedFor } from "./published.ts";
import type { FileOrRefusal } from "./refusal.ts";

/** The fields that bear on resolution, and that pnpm and Yarn replace with those of `publishConfig`. */
const OVERRIDDEN_FIELDS = ["exports", "imports", "main", "module", "types", "typings", "type"];

/** A package as its consumers would get it. */
export class Tarball {
  /** Absolute paths in the checkout. */
  readonly files: ReadonlySet<string>;
  readonly manifest: JsonObject;
  readonly #pkg: Package;
  readonly #directory: string;
  readonly #exists: (path: string) => boolean;

  /** `files` are relative to `directory`. `exists` tells whether a file is in the checkout, packed or not. */
  constructor(pkg: Package, directory: string, files: readonly string[], exists: (path: string) => boolean) {
    this.files = new Set(files.map((file) => resolve(directory, file)));
    this.manifest = publishedManifest(pkg.manifest);
    this.#pkg = pkg;
    this.#directory = directory;
    this.#exists = exists;
  }

  /** What a consumer gets for a subpath. */
  find(subpath: string, purpose: Purpose): FileOrRefusal {
    const target = declaredTarget(this.manifest, subpath);
    const wantsTypes = purpose === "types" || this.#hasOnlyTypes(subpath, target);
    const named = wantsTypes ? namedFor(target, "types") : selectTarget(target, CONDITIONS[purpose]);
    if (!named) {
      return { refused: `The published "exports" of ${this.#pkg.name} do not list "${subpath}" for ${purpose}.` };
    }
    // Node adds an extension only to `main`, and for `require`, and only where there are no `exports`.
    const isImportedSubpath = subpath !== "." && purpose === "import";
    const isExact = hasExports(this.manifest) || isImportedSubpath || DECLARATION_FILE.test(named);
    return this.#packedFile(join(this.#directory, named), purpose, isExact);
  }

  /** What a packed file gets for a specifier; `undefined` for a dependency that a consumer would have. */
  resolveFrom(importer: string, specifier: string, purpose: Purpose): FileOrRefusal | undefined {
    if (isRelative(specifier)) {
      return this.#packedFile(resolve(dirname(importer), specifier), purpose, purpose === "import");
    }
    if (specifier.startsWith("#")) return this.#fromImportsField(importer, specifier, purpose);
    const { name } = splitSpecifier(specifier);
    const isUrl = specifier.includes(":");
    if (isUrl || this.#consumersHave(name, purpose)) return undefined;
    const isDevDependency = lists(this.manifest.devDependencies, name);
    const fault = isDevDependency ? "is only a dev dependency" : "is not a declared dependency";
    return {
      refused: `${relativePath(this.#directory, importer)} imports "${specifier}", but ${name} ${fault} of ${this.#pkg.name}, so consumers will not have it. Add it to "dependencies".`,
    };
  }

  #hasOnlyTypes(subpath: string, target: Target): boolean {
    if (allTargets(target).every(({ path }) => DECLARATION_FILE.test(path))) return true;
    const defaultsToIndex = subpath === "." && !hasExports(this.manifest) && !this.manifest.main;
    return defaultsToIndex && !this.files.has(join(this.#directory, "index.js"));
  }

  #consumersHave(name: string, purpose: Purpose): boolean {
    if (name === this.#pkg.name) return true;
    const providers = purpose === "types" ? [name, typesPackageOf(name)] : [name];
    return providers.some((provider) => DEPENDENCY_FIELDS.some((field) => lists(this.manifest[field], provider)));
  }

  #fromImportsField(importer: string, specifier: string, purpose: Purpose): FileOrRefusal | undefined {
    const named = namedFor(matchSubpath(this.manifest.imports, specifier), purpose);
    if (!named) return { refused: `The published "imports" of ${this.#pkg.name} do not list "${specifier}".` };
    if (isRelative(named)) return this.#packedFile(join(this.#directory, named), purpose, true);
    return this.resolveFrom(importer, named, purpose);
  }

  /** Unless `isExact`, the path may lack its extension or name a folder, as with `require`. */
  #packedFile(path: string, purpose: Purpose, isExact: boolean): FileOrRefusal {
    const candidates = isExact ? [path] : [path, `${path}.js`, `${path}.json`, join(path, "index.js")];
    const types = purpose === "types" && !DECLARATION_FILE.test(path) ? this.#typesFor(path) : undefined;
    const file = types ?? candidates.find((item) => this.files.has(item)) ?? candidates.find(this.#exists) ?? path;
    if (this.files.has(file)) return file;
    const fault = this.#exists(file)
      ? 'would not be packed. Add it to "files" in package.json'
      : "does not exist. Build the package, or correct the path";
    return { tried: true, refused: `${relativePath(this.#directory, file)} in ${this.#pkg.name} ${fault}.` };
  }

  /** Declarations are found even if they are not packed, so that leaving them out is reported. */
  #typesFor(path: string): string | undefined {
    const counts = (file: string): boolean =>
      this.files.has(file) || (DECLARATION_FILE.test(file) && this.#exists(file));
    return probeFile(path, "types", counts);
  }
}

/** Works out what a package would publish. Nothing is written, and none of its scripts is run. */
export async function packTarball(pkg: Package, exists: (path: string) => boolean): Promise<Tarball> {
  const directory = publishedDirectory(pkg);
  return new Tarball(pkg, directory, await packedFiles(pkg, directory), exists);
}

function publishedManifest(manifest: JsonObject): JsonObject {
  const { publishConfig } = manifest;
  if (!isObject(publishConfig)) return manifest;
  const overrides = Object.entries(publishConfig).filter(([field]) => OVERRIDDEN_FIELDS.includes(field));
  return { ...manifest, ...Object.fromEntries(overrides) };
}

function lists(dependencies: unknown, name: string): boolean {
  return isObject(dependencies) && Object.hasOwn(dependencies, name);
}
