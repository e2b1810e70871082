import { join, resolve } from "node:path";
import { nodeConditions, targetFor } from "@tskeptic/resolve";
import { getOrCreate } from "../../base/collections.ts";
import { UsageError } from "../../base/errors.ts";
import { isObject, stringsOf } from "../../base/files/json.ts";
import { relativePath } from "../../base/files/paths.ts";
import {
  CODE_EXTENSION,
  isTypeScriptSource,
  probeFile,
  TYPESCRIPT_FILE,
  type Purpose,
} from "../../base/files/probe-file.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import type { Package } from "../workspace/package.ts";
import { BuiltPackage, type SearchTools } from "./built-package.ts";
import type { NamedFiles } from "./named-files.ts";
import type { NodeRules } from "./node-rules.ts";
import type { FileOrRefusal } from "./refusal.ts";
import { SourcePlaces } from "./source-places.ts";

/** The step from what a package.json names, which is usually built, to its source. */
export class SourceFinder {
  readonly #pkg: Package;
  readonly #node: NodeRules;
  readonly #built: BuiltPackage;
  readonly #places: SourcePlaces;
  readonly #found = new Map<string, FileOrRefusal>();
  #hasNoBuild: boolean | undefined;
  readonly #isFile: (path: string) => boolean;

  constructor(pkg: Package, configs: readonly Tsconfig[], { disk, node, conditions }: SearchTools) {
    this.#pkg = pkg;
    this.#isFile = (path) => disk.isFile(path);
    this.#node = node;
    const ownConditions = stringsOf(configs[0]?.options.customConditions);
    this.#built = new BuiltPackage(pkg, { disk, node, conditions: [...conditions, ...ownConditions] });
    this.#places = new SourcePlaces(pkg, configs, disk);
  }

  find(subpath: string, purpose: Purpose): FileOrRefusal {
    return getOrCreate(this.#found, `${purpose} ${subpath}`, () => this.#search(subpath, purpose));
  }

  /** Whether the package's entry point is the very JavaScript that its manifest names. */
  hasNoBuild(): boolean {
    if (this.#hasNoBuild === undefined) {
      const entry = this.find(".", "import");
      const named = this.#built.named(".", "import");
      const isNamed = named !== undefined && entry === this.#built.codeFile(named);
      this.#hasNoBuild = isNamed && typeof entry === "string" && !isTypeScriptSource(entry);
    }
    return this.#hasNoBuild;
  }

  /** Whether neither the `entry` setting nor `publishConfig` gives a subpath its meaning. */
  isUnmapped(subpath: string): boolean {
    const { settings, manifest } = this.#pkg;
    const fields = [settings.entry, isObject(manifest.publishConfig) && manifest.publishConfig.exports];
    return fields.every((field) => targetFor(field, subpath, nodeConditions("import")) === undefined);
  }

  /** Whether source stands in for a subpath's types. */
  hasSource(subpath: string): boolean {
    if (!this.isUnmapped(subpath)) return true;
    const named = this.#built.named(subpath, "types");
    return named !== undefined && this.#sourceFor(named, subpath, new Set()) !== undefined;
  }

  /** The file behind a `#` specifier, by the `imports` of the package.json in `directory`. */
  findImport(specifier: string, directory: string, field: unknown, purpose: Purpose): string | undefined {
    return this.#fileFor(
      this.#built.namedByImports(specifier, directory, field, purpose),
      specifier,
      purpose,
      new Set(),
    );
  }

  #search(subpath: string, purpose: Purpose): FileOrRefusal {
    const fromSettings = this.#fromSettings(subpath, purpose);
    if (fromSettings) return fromSettings;
    const named = this.#built.named(subpath, purpose);
    if (!named) return this.#built.whyHidden(subpath, purpose);
    const tried = new Set(stringsOf([named.types, named.code]));
    return this.#fileFor(named, subpath, purpose, tried) ?? this.#notFound(subpath, purpose, tried);
  }

  /** The source, or else the built file. It adds to `tried`. */
  #fileFor(named: NamedFiles, subpath: string, purpose: Purpose, tried: Set<string>): string | undefined {
    const source = this.#sourceFor(named, subpath, tried);
    if (!source) return this.#built.file(named, purpose);
    const file = probeFile(source, purpose, this.#isFile);
    // What the compiler infers from JavaScript is not what readers get, if the package has declarations.
    const types = purpose === "types" && file && !TYPESCRIPT_FILE.test(file) ? named.types : undefined;
    return (types && this.#places.declarationsFor(types)) ?? file;
  }

  #sourceFor(named: NamedFiles, subpath: string, tried: Set<string>): string | undefined {
    // An exact path with no extension of code is a style sheet or the like, or a mistake. Nothing is compiled to it.
    const isCompiled = !named.isExact || named.code === undefined || CODE_EXTENSION.test(named.code);
    if (!isCompiled) return named.source.find(this.#isFile);
    for (const { path, isDeclared } of this.#places.candidates(named, subpath)) {
      tried.add(`${path.replace(CODE_EXTENSION, "")}.*`);
      const file = this.#places.sourceAt(path);
      if (file && (isTypeScriptSource(file) || isDeclared || this.#isBuilt(named))) return file;
    }
    // This is the loosest guess, so a built file comes before it.
    const lacksRoot = subpath === "." && this.#built.codeFile(named) === undefined;
    return lacksRoot ? this.#places.spelledOtherwise(named) : undefined;
  }

  /** Code that exists outside any build folder is probably source itself, so guessed JavaScript does not beat it. */
  #isBuilt(named: NamedFiles): boolean {
    const file = this.#built.codeFile(named);
    return file === undefined || this.#places.layout.isInBuildFolder(file);
  }

  #notFound(subpath: string, purpose: Purpose, tried: ReadonlySet<string>): FileOrRefusal {
    const places = [...tried].map((path) => relativePath(this.#pkg.directory, path));
    const entry = JSON.stringify(subpath === "." ? "path/to/index.ts" : { [subpath]: "path/to/file.ts" });
    const specifier = this.#pkg.name + subpath.slice(1);
    return {
      tried: true,
      code: purpose === "types" ? undefined : this.#node.errorCode(this.#pkg, subpath, purpose),
      refused: `No source or built file was found for "${specifier}". Tried ${places.join(", ")}. Name the source in package.json: "doctest": { "entry": ${entry} }.`,
    };
  }

  #fromSettings(subpath: string, purpose: Purpose): string | undefined {
    const { settings, settingOrigins, directory, manifest } = this.#pkg;
    const entry = targetFor(settings.entry, subpath, []);
    if (!entry) return undefined;
    const file = probeFile(resolve(directory, entry), purpose, this.#isFile);
    if (file) return file;
    const isPattern = typeof settings.entry === "object" && !Object.hasOwn(settings.entry, subpath);
    // An inherited entry is a convention, which not every package need follow.
    const isInherited = settingOrigins.entry !== directory;
    if (isPattern || isInherited || manifest.private) return undefined;
    throw new UsageError(
      `The "entry" setting in ${join(directory, "package.json")} names ${entry}, which does not exist. Correct the path.`,
    );
  }
}
