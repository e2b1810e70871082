import { join, resolve } from "node:path";
import type { Disk } from "../workspace/disk.ts";
import { isObject, parseConfig, stringsOf } from "../../base/files/json.ts";
import type { Package } from "../workspace/package.ts";
import { isWithin, relativePath } from "../../base/files/paths.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import { SOURCE_FOLDERS } from "../tsconfig/select.ts";
import { UsageError } from "../../base/errors.ts";
import { pathsCandidates } from "./aliases.ts";
import { allTargets, matchSubpath, selectTarget, type Target } from "../workspace/exports-map.ts";
import {
  CODE_EXTENSION,
  DECLARATION_FILE,
  isTypeScriptSource,
  probeFile,
  type Purpose,
} from "../../base/files/probe-file.ts";
import { builtFile, CONDITIONS, declaredTarget, hasExports, namedFor } from "./published.ts";

/** The first folder of a built file's path, and the folders for each format that may follow it. */
export const BUILD_FOLDER =
  /^(?:(?:dist|distribution|build|out|output|lib|esm?|es\d+|cjs|mjs|umd|commonjs|types|typings|dts)(?:[-.]\w+)?)$/;

const SOURCE_CONDITION = /(?:^|[/:_-])(?:source|src|typescript|ts)$/;
const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** A file, or why there is none. `tried` is set where there should be one, and it was looked for in vain. */
export type Found = string | { refused: string; tried?: true };

/** Finds the source behind one package's name and subpaths, with no build. */
export class SourceFinder {
  readonly #pkg: Package;
  readonly #configs: readonly Tsconfig[];
  readonly #disk: Disk;

  constructor(pkg: Package, configs: readonly Tsconfig[], disk: Disk) {
    [this.#pkg, this.#configs, this.#disk] = [pkg, configs, disk];
  }

  find(subpath: string, purpose: Purpose): Found {
    const { manifest, name } = this.#pkg;
    const chosen = this.#fromSettings(subpath, purpose);
    if (chosen) return chosen;
    const declared = declaredTarget(manifest, subpath);
    const target =
      declared === undefined && isObject(manifest.publishConfig)
        ? matchSubpath(manifest.publishConfig.exports, subpath)
        : declared;
    if (allTargets(target).length === 0 || selectTarget(target, CONDITIONS[purpose]) === null) {
      return { refused: `The "exports" of ${name} do not list "${subpath}".` };
    }
    const tried = new Set(allTargets(target).map(({ path }) => join(this.#pkg.directory, path)));
    const file = this.fromTarget(target, subpath, purpose, tried);
    if (file) return file;
    const places = [...tried].map((path) => relativePath(this.#pkg.directory, path));
    const entry = JSON.stringify(subpath === "." ? "path/to/index.ts" : { [subpath]: "path/to/file.ts" });
    const specifier = name + subpath.slice(1);
    return {
      tried: true,
      refused: `No source or built file was found for "${specifier}". Tried ${places.join(", ")}. Name the source in package.json: "doctest": { "entry": ${entry} }.`,
    };
  }

  /** The source behind a target of `exports`, `main` or `imports`, or else the built file. */
  fromTarget(target: Target, subpath: string, purpose: Purpose, tried: Set<string> = new Set()): string | undefined {
    const { directory } = this.#pkg;
    const isFile = (path: string): boolean => this.#disk.isFile(path);
    const built = builtFile(directory, target, purpose, isFile);
    // Declarations or JavaScript that exist outside any build folder were written by hand, unless TypeScript is found.
    const handWritten = built !== undefined && !this.#isInBuildFolder(built);
    for (const [candidate, explicit] of this.#candidates(target, subpath, purpose)) {
      tried.add(`${candidate.replace(CODE_EXTENSION, "")}.*`);
      const file = this.#sourceAt(candidate);
      if (file && (isTypeScriptSource(file) || explicit || !handWritten)) return probeFile(file, purpose, isFile);
    }
    return built;
  }

  #fromSettings(subpath: string, purpose: Purpose): string | undefined {
    const { settings, settingOrigins, directory } = this.#pkg;
    const entry = selectTarget(matchSubpath(settings.entry, subpath), []);
    if (!entry) return undefined;
    const file = probeFile(resolve(directory, entry), purpose, (path) => this.#disk.isFile(path));
    const isPattern = typeof settings.entry === "object" && !Object.hasOwn(settings.entry, subpath);
    // An inherited entry is a convention, which not every package need follow.
    if (file || isPattern || settingOrigins.entry !== directory || this.#pkg.manifest.private) return file;
    throw new UsageError(
      `The "entry" setting in ${join(directory, "package.json")} names ${entry}, which does not exist. Correct the path.`,
    );
  }

  /** Each place to look, in order, and whether the project itself calls it source. */
  *#candidates(target: Target, subpath: string, purpose: Purpose): Generator<[path: string, explicit: boolean]> {
    const { directory, manifest, name } = this.#pkg;
    const custom = this.#configs.flatMap(({ options }) => stringsOf(options.customConditions));
    const isSource = (condition: string): boolean => custom.includes(condition) || SOURCE_CONDITION.test(condition);
    const all = allTargets(target).filter(
      ({ conditions }) => !conditions.some((key) => /^(browser|react-native|worker|workerd)$/.test(key)),
    );
    const preferred = [namedFor(target, purpose === "types" ? "import" : purpose), ...all.map(({ path }) => path)];
    const targets = [...new Set(stringsOf(preferred))].map((path) => join(directory, path));

    for (const { path, conditions } of all) if (conditions.some(isSource)) yield [join(directory, path), true];
    for (const path of targets) if (isTypeScriptSource(path) || !this.#isInBuildFolder(path)) yield [path, false];
    for (const config of this.#configs) {
      const specifier = subpath.startsWith("#") ? subpath : name + subpath.slice(1);
      for (const path of pathsCandidates(config, specifier))
        if (!this.#isInBuildFolder(path) || this.#isTypeScriptAt(path)) yield [path, true];
    }
    for (const path of targets) for (const source of this.#beforeBuild(path)) yield [source, false];
    if (subpath === ".") for (const path of stringsOf(manifest.source)) yield [join(directory, path), true];
    for (const path of this.#registryTargets(subpath)) yield [join(directory, path), true];
    for (const path of this.#byConvention(targets, subpath)) yield [path, false];
  }

  #isTypeScriptAt(path: string): boolean {
    return isTypeScriptSource(this.#sourceAt(path) ?? "");
  }

  #sourceAt(path: string): string | undefined {
    if (isTypeScriptSource(path) && this.#disk.isFile(path)) return path;
    const stem = path.replace(CODE_EXTENSION, "");
    const files = [stem, join(stem, "index")].flatMap((base) => SOURCE_EXTENSIONS.map((extension) => base + extension));
    // Of a.mjs and a.cjs, or their sources, the one that was named.
    const named = CODE_EXTENSION.test(path) && !DECLARATION_FILE.test(path) ? [path] : [];
    const format = CODE_EXTENSION.exec(path)?.[1];
    return [...(format ? [`${stem}.${format}ts`] : []), ...files.slice(0, 4), ...named, ...files.slice(4)].find(
      (file) => this.#disk.isFile(file),
    );
  }

  #outDirs(): [outDir: string, config: Tsconfig][] {
    return this.#configs.flatMap((config) =>
      stringsOf([config.options.outDir, config.options.declarationDir]).map((outDir): [string, Tsconfig] => [
        outDir,
        config,
      ]),
    );
  }

  #isInBuildFolder(path: string): boolean {
    const [first = "", second] = relativePath(this.#pkg.directory, path).split("/");
    return (
      (second !== undefined && BUILD_FOLDER.test(first)) ||
      this.#outDirs().some(([outDir]) => outDir !== this.#pkg.directory && isWithin(outDir, path))
    );
  }

  /** A built file's path, with `outDir` put back to `rootDir`. Unset, that is the folder that the inputs share. */
  #beforeBuild(path: string): string[] {
    return this.#outDirs().flatMap(([outDir, { options, include = [] }]) => {
      if (!isWithin(outDir, path)) return [];
      const inferred = [...include.map((pattern) => pattern.replace(/[\\/][^\\/]*\*.*/, "")), this.#pkg.directory];
      return (options.rootDir ? stringsOf(options.rootDir) : inferred).map((root) =>
        join(root, relativePath(outDir, path)),
      );
    });
  }

  #registryTargets(subpath: string): string[] {
    return ["jsr.json", "jsr.jsonc", "deno.json", "deno.jsonc"].flatMap((name) => {
      const path = join(this.#pkg.directory, name);
      const text = this.#disk.read(path);
      return text === undefined
        ? []
        : stringsOf(selectTarget(matchSubpath(parseConfig(text, path).exports, subpath), []));
    });
  }

  #byConvention(targets: readonly string[], subpath: string): string[] {
    const { directory, name, manifest } = this.#pkg;
    const stems = targets.flatMap((path) => {
      const parts = relativePath(directory, path)
        .replace(CODE_EXTENSION, "")
        .replace(/\.(?:esm?|cjs|umd|min|modern|module)$/, "")
        .split("/");
      const folders = parts.findIndex(
        (part, index) => index === parts.length - 1 || !(BUILD_FOLDER.test(part) || part === "src"),
      );
      const format = CODE_EXTENSION.exec(path)?.[1];
      const extension = format ? `.${format}js` : "";
      return Array.from({ length: folders + 1 }, (_, skipped) => parts.slice(skipped).join("/") + extension).slice(
        folders > 0 ? 1 : 0,
      );
    });
    const own =
      subpath === "." ? ["index", "main", "mod", name.replace(/^@.*\//, "")] : hasExports(manifest) ? [subpath] : [];
    const folders = [...SOURCE_FOLDERS.filter((folder) => this.#disk.isDirectory(join(directory, folder))), "."];
    const paths = folders.flatMap((folder) => [...stems, ...own].map((stem) => join(directory, folder, stem)));
    // In `lib`, and beside package.json, JavaScript may be built, or something else altogether.
    return paths.filter((path) => /^(src|source)\//.test(relativePath(directory, path)) || this.#isTypeScriptAt(path));
  }
}
