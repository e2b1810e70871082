import { dirname, join, resolve } from "node:path";
import { isObject, stringsOf, type JsonObject } from "../../base/files/json.ts";
import { DEPENDENCY_FIELDS, type Package } from "../workspace/package.ts";
import { isRelative, relativePath, splitSpecifier, typesPackageOf } from "../../base/files/paths.ts";
import { allTargets, matchSubpath, selectTarget, type Target } from "../workspace/exports-map.ts";
import { DECLARATION_FILE, probeFile, type Purpose } from "../../base/files/probe-file.ts";
import { CONDITIONS, declaredTarget, hasExports, namedFor } from "./published.ts";
import type { Found } from "./source-finder.ts";

const OVERRIDDEN = ["exports", "imports", "main", "module", "types", "typings", "type"];

/** A package as its consumers would get it. */
export class Tarball {
  readonly files: ReadonlySet<string>;
  readonly manifest: JsonObject;
  readonly #pkg: Package;
  readonly #directory: string;
  readonly #exists: (path: string) => boolean;

  constructor(pkg: Package, directory: string, files: readonly string[], exists: (path: string) => boolean) {
    const { publishConfig } = pkg.manifest;
    const overrides = Object.entries(isObject(publishConfig) ? publishConfig : {}).filter(([key]) =>
      OVERRIDDEN.includes(key),
    );
    this.manifest = { ...pkg.manifest, ...Object.fromEntries(overrides) };
    this.files = new Set(files.map((file) => resolve(directory, file)));
    [this.#pkg, this.#directory, this.#exists] = [pkg, directory, exists];
  }

  /** What a consumer gets for a subpath. */
  find(subpath: string, purpose: Purpose): Found {
    const target = declaredTarget(this.manifest, subpath);
    const typesAlone =
      allTargets(target).every(({ path }) => DECLARATION_FILE.test(path)) ||
      (!hasExports(this.manifest) &&
        subpath === "." &&
        !this.manifest.main &&
        !this.files.has(join(this.#directory, "index.js")));
    const named =
      purpose === "types" || typesAlone ? namedFor(target, "types") : selectTarget(target, CONDITIONS[purpose]);
    if (!named)
      return { refused: `The published "exports" of ${this.#pkg.name} do not list "${subpath}" for ${purpose}.` };
    const exact = hasExports(this.manifest) || (subpath !== "." && purpose === "import");
    return this.#file(join(this.#directory, named), purpose, exact || DECLARATION_FILE.test(named));
  }

  /** What a packed file gets for a specifier; `undefined` for a dependency that a consumer would have. */
  resolveFrom(importer: string, specifier: string, purpose: Purpose): Found | undefined {
    if (isRelative(specifier)) return this.#file(resolve(dirname(importer), specifier), purpose, purpose === "import");
    if (specifier.startsWith("#"))
      return this.#imported(matchSubpath(this.manifest.imports, specifier), importer, specifier, purpose);
    const { name } = splitSpecifier(specifier);
    const declares = (dependency: string): boolean =>
      DEPENDENCY_FIELDS.some((field) => Object.hasOwn(Object(this.manifest[field]) as object, dependency));
    if (
      name === this.#pkg.name ||
      specifier.includes(":") ||
      declares(name) ||
      (purpose === "types" && declares(typesPackageOf(name)))
    )
      return undefined;
    const how = Object.hasOwn(Object(this.manifest.devDependencies) as object, name)
      ? "is only a dev dependency"
      : "is not a declared dependency";
    return {
      refused: `${relativePath(this.#directory, importer)} imports "${specifier}", but ${name} ${how} of ${this.#pkg.name}, so consumers will not have it. Add it to "dependencies".`,
    };
  }

  #imported(target: Target, importer: string, specifier: string, purpose: Purpose): Found | undefined {
    const named = namedFor(target, purpose);
    if (!named) return { refused: `The published "imports" of ${this.#pkg.name} do not list "${specifier}".` };
    return isRelative(named)
      ? this.#file(join(this.#directory, named), purpose, true)
      : this.resolveFrom(importer, named, purpose);
  }

  #file(path: string, purpose: Purpose, exact: boolean): Found {
    const isPacked = (file: string): boolean => this.files.has(file);
    const loose = exact ? [path] : [path, `${path}.js`, `${path}.json`, join(path, "index.js")];
    const runs = loose.find(isPacked);
    // Declarations that lie beside a packed file, and are left out of the tarball, are missed by consumers.
    const typed =
      purpose === "types" && !DECLARATION_FILE.test(path)
        ? probeFile(path, purpose, (file) => isPacked(file) || (DECLARATION_FILE.test(file) && this.#exists(file)))
        : undefined;
    const file = typed ?? runs ?? loose.find(this.#exists) ?? path;
    if (isPacked(file)) return file;
    const name = relativePath(this.#directory, file);
    const cure = this.#exists(file)
      ? 'would not be packed. Add it to "files" in package.json'
      : "does not exist. Build the package, or correct the path";
    return { tried: true, refused: `${name} in ${this.#pkg.name} ${cure}.` };
  }
}

/** Asks npm's own library which files it would pack. */
export async function packTarball(pkg: Package, exists: (path: string) => boolean): Promise<Tarball> {
  const { default: packlist } = await import("npm-packlist");
  const { publishConfig } = pkg.manifest;
  const directory = resolve(pkg.directory, stringsOf(isObject(publishConfig) && publishConfig.directory)[0] ?? ".");
  const manifest = directory === pkg.directory ? pkg.manifest : {};
  const bin = typeof manifest.bin === "string" ? { [pkg.name]: manifest.bin } : manifest.bin;
  const tree = {
    path: directory,
    package: { ...manifest, bin, bundleDependencies: [] },
    isProjectRoot: true,
    edgesOut: new Map(),
  };
  const files = await packlist(tree as unknown as Parameters<typeof packlist>[0]).catch(() => []);
  return new Tarball(pkg, directory, files, exists);
}
