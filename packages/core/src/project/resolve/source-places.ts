import { basename, dirname, join } from "node:path";
import { targetFor } from "@tskeptic/resolve";
import { isObject, parseConfig, stringsOf } from "../../base/files/json.ts";
import { relativePath } from "../../base/files/paths.ts";
import { CODE_EXTENSION, DECLARATION_FILE, isTypeScriptSource } from "../../base/files/probe-file.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import { SOURCE_FOLDERS } from "../tsconfig/select.ts";
import type { Disk } from "../workspace/disk.ts";
import { hasExports } from "../workspace/exports-map.ts";
import type { Package } from "../workspace/package.ts";
import { pathsCandidates } from "./aliases.ts";
import { BuildLayout } from "./build-layout.ts";
import type { NamedFiles } from "./named-files.ts";

const TYPESCRIPT_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];
const JAVASCRIPT_EXTENSIONS = [".js", ".jsx", ".mjs", ".cjs"];

/** Where a SvelteKit project keeps what it publishes. */
const SVELTEKIT_LIBRARY = "src/lib";

/** JSR publishes source, so the `exports` in these name it. */
const JSR_MANIFESTS = ["jsr.json", "jsr.jsonc", "deno.json", "deno.jsonc"];

/** Where a project of JavaScript keeps the declarations that it writes by hand. */
const TYPES_FOLDERS = ["types", "typings", "@types", "type-definitions", "typedefs", "definitions", "src", "."];

/** A name without its extension, case or punctuation: `big-number.js` and `BigNumber` are one. */
const looseName = (name: string): string =>
  name
    .replace(CODE_EXTENSION, "")
    .toLowerCase()
    .replace(/[-_.]js$|[-_.]/g, "");

/** A place to look for source. */
interface Candidate {
  path: string;
  /** The project itself calls it source. Otherwise it is our guess. */
  isDeclared: boolean;
}

const declared = (path: string): Candidate => ({ path, isDeclared: true });
const guessed = (path: string): Candidate => ({ path, isDeclared: false });

/** Lists the places where the source of a package's built files may be. */
export class SourcePlaces {
  readonly layout: BuildLayout;
  readonly #pkg: Package;
  readonly #configs: readonly Tsconfig[];
  readonly #disk: Disk;
  readonly #isFile = (path: string): boolean => this.#disk.isFile(path);

  constructor(pkg: Package, configs: readonly Tsconfig[], disk: Disk) {
    this.layout = new BuildLayout(pkg.directory, configs);
    this.#pkg = pkg;
    this.#configs = configs;
    this.#disk = disk;
  }

  /** Each place to look, in order. Later ones are worked out only if needed, since that reads the disk. */
  *candidates({ code, types, source, otherFormats }: NamedFiles, subpath: string): Generator<Candidate> {
    const { layout } = this;
    const paths = [...new Set(stringsOf([code, types, ...otherFormats]))];
    const isOwnSource = (path: string): boolean =>
      isTypeScriptSource(path) || (!layout.isInBuildFolder(path) && this.#isTypeScriptAt(path));

    yield* source.map(declared);
    yield* paths.filter(isOwnSource).map(guessed);
    yield* this.#fromPathsOption(subpath).map(declared);
    yield* paths.flatMap((path) => layout.underRootDirs(path)).map(guessed);
    if (subpath === ".") yield* stringsOf(this.#pkg.manifest.source).map((path) => declared(this.#inPackage(path)));
    yield* this.#fromJsrManifests(subpath).map(declared);
    yield* this.#byConvention(paths, subpath).map(guessed);
  }

  /** The hand-written declarations that a build publishes as `types`: that very file, or one that it copies there. */
  declarationsFor(types: string): string | undefined {
    if (!DECLARATION_FILE.test(types) || this.layout.isGenerated(types)) return undefined;
    const names = this.layout.sourceNames(types).map((name) => join(dirname(name), basename(types)));
    const copied = TYPES_FOLDERS.flatMap((folder) => names.map((name) => join(this.#pkg.directory, folder, name)));
    return [...(this.layout.isInBuildFolder(types) ? [] : [types]), ...copied].find(this.#isFile);
  }

  #fromPathsOption(subpath: string): string[] {
    const specifier = subpath.startsWith("#") ? subpath : this.#pkg.name + subpath.slice(1);
    const paths = this.#configs.flatMap((config) => pathsCandidates(config, specifier));
    return paths.filter((path) => !this.layout.isInBuildFolder(path) || this.#isTypeScriptAt(path));
  }

  #fromJsrManifests(subpath: string): string[] {
    return JSR_MANIFESTS.flatMap((name) => {
      const manifestPath = this.#inPackage(name);
      const text = this.#disk.read(manifestPath);
      if (text === undefined) return [];
      return stringsOf(targetFor(parseConfig(text, manifestPath).exports, subpath, [])).map((path) =>
        this.#inPackage(path),
      );
    });
  }

  #byConvention(builtPaths: readonly string[], subpath: string): string[] {
    const builtNames = builtPaths.flatMap((path) => this.layout.sourceNames(path));
    const isConfined = builtNames.some((name) => this.#isInPatternFolder(name, subpath));
    const names = isConfined ? builtNames : [...builtNames, ...this.#usualNames(subpath)];
    const folders = [...this.#sourceFolders(), this.#pkg.directory];
    const paths = folders.flatMap((folder) => names.map((name) => join(folder, name)));
    return paths.filter((path) => this.#isSurelySource(path));
  }

  /** The source that is named for the package or its build in another case, as `src/BigNumber.js` for `big-number`. */
  spelledOtherwise({ code }: NamedFiles): string | undefined {
    const builtNames = stringsOf(code).flatMap((path) => this.layout.sourceNames(path));
    const paths = this.#sourceFolders().flatMap((folder) => this.#disk.list(folder).map((name) => join(folder, name)));
    return [...builtNames, basename(this.#pkg.name)]
      .flatMap((name) => paths.filter((path) => looseName(basename(path)) === looseName(name)))
      .filter((path) => this.#isSurelySource(path))
      .map((path) => this.sourceAt(path))
      .find(Boolean);
  }

  #sourceFolders(): string[] {
    const folders = [...SOURCE_FOLDERS, SVELTEKIT_LIBRARY].map((folder) => this.#inPackage(folder));
    return folders.filter((folder) => this.#disk.isDirectory(folder));
  }

  /** In `lib`, and beside package.json, JavaScript may be built, or something else altogether. */
  #isSurelySource(path: string): boolean {
    return /^(src|source)\//.test(relativePath(this.#pkg.directory, path)) || this.#isTypeScriptAt(path);
  }

  /** Whether a pattern leads a subpath into a folder that the source has too. Other source is then not exported by it. */
  #isInPatternFolder(builtName: string, subpath: string): boolean {
    const { exports } = this.#pkg.manifest;
    if (!isObject(exports) || Object.hasOwn(exports, subpath)) return false;
    const stem = builtName.replace(CODE_EXTENSION, "");
    const tail = subpath.slice(1).replace(CODE_EXTENSION, "");
    if (tail === "" || !stem.endsWith(tail)) return false;
    const folder = stem.slice(0, -tail.length);
    return SOURCE_FOLDERS.some((source) => this.#disk.isDirectory(this.#inPackage(join(source, folder))));
  }

  #usualNames(subpath: string): string[] {
    if (subpath === ".") return ["index", "main", "mod", this.#pkg.name.replace(/^@.*\//, "")];
    return hasExports(this.#pkg.manifest) ? [subpath] : [];
  }

  #isTypeScriptAt(path: string): boolean {
    const file = this.sourceAt(path);
    return file !== undefined && isTypeScriptSource(file);
  }

  /** The file of source that has a path's stem, or is the index of a folder that has. TypeScript is preferred. */
  sourceAt(path: string): string | undefined {
    if (isTypeScriptSource(path) && this.#isFile(path)) return path;
    const stem = path.replace(CODE_EXTENSION, "");
    // Of a.mjs and a.cjs, or of their sources, the one that was named comes first.
    const format = CODE_EXTENSION.exec(path)?.[1];
    const isScript = CODE_EXTENSION.test(path) && !DECLARATION_FILE.test(path);
    const files = [
      ...(format ? [`${stem}.${format}ts`] : []),
      ...TYPESCRIPT_EXTENSIONS.map((extension) => stem + extension),
      ...(isScript ? [path] : []),
      ...JAVASCRIPT_EXTENSIONS.map((extension) => stem + extension),
      ...[...TYPESCRIPT_EXTENSIONS, ...JAVASCRIPT_EXTENSIONS].map((extension) => join(stem, `index${extension}`)),
    ];
    return files.find(this.#isFile);
  }

  #inPackage(path: string): string {
    return join(this.#pkg.directory, path);
  }
}
