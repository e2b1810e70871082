import { join, resolve } from "node:path";
import { UsageError } from "../../base/errors.ts";
import { isObject, parseConfig, stringsOf } from "../../base/files/json.ts";
import { relativePath } from "../../base/files/paths.ts";
import {
  CODE_EXTENSION,
  DECLARATION_FILE,
  isTypeScriptSource,
  probeFile,
  type Purpose,
} from "../../base/files/probe-file.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import { SOURCE_FOLDERS } from "../tsconfig/select.ts";
import type { Disk } from "../workspace/disk.ts";
import { allTargets, matchSubpath, selectTarget, type Target } from "../workspace/exports-map.ts";
import type { Package } from "../workspace/package.ts";
import { pathsCandidates } from "./aliases.ts";
import { BuildLayout } from "./build-layout.ts";
import { builtFile, CONDITIONS, declaredTarget, hasExports, namedFor } from "./published.ts";
import type { FileOrRefusal } from "./refusal.ts";

const SOURCE_CONDITION = /(?:^|[/:_-])(?:source|src|typescript|ts)$/;
const OTHER_PLATFORM_CONDITION = /^(browser|react-native|worker|workerd)$/;
const TYPESCRIPT_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];
const JAVASCRIPT_EXTENSIONS = [".js", ".jsx", ".mjs", ".cjs"];

/** JSR publishes source, so the `exports` in these name it. */
const JSR_MANIFESTS = ["jsr.json", "jsr.jsonc", "deno.json", "deno.jsonc"];

/** A place to look for source. */
interface Candidate {
  path: string;
  /** The project itself calls it source. Otherwise it is our guess. */
  isDeclared: boolean;
}

const declared = (path: string): Candidate => ({ path, isDeclared: true });
const guessed = (path: string): Candidate => ({ path, isDeclared: false });

/** Finds the source behind one package's name and subpaths, with no build. */
export class SourceFinder {
  readonly #pkg: Package;
  readonly #configs: readonly Tsconfig[];
  readonly #disk: Disk;
  readonly #layout: BuildLayout;
  readonly #isFile = (path: string): boolean => this.#disk.isFile(path);

  constructor(pkg: Package, configs: readonly Tsconfig[], disk: Disk) {
    this.#pkg = pkg;
    this.#configs = configs;
    this.#disk = disk;
    this.#layout = new BuildLayout(pkg.directory, configs);
  }

  find(subpath: string, purpose: Purpose): FileOrRefusal {
    const fromSettings = this.#fromSettings(subpath, purpose);
    if (fromSettings) return fromSettings;
    const target = this.#targetOf(subpath);
    const targets = allTargets(target);
    const isHidden = targets.length === 0 || selectTarget(target, CONDITIONS[purpose]) === null;
    if (isHidden) return { refused: `The "exports" of ${this.#pkg.name} do not list "${subpath}".` };
    const tried = new Set(targets.map(({ path }) => this.#inPackage(path)));
    return this.fromTarget(target, subpath, purpose, tried) ?? this.#notFound(subpath, tried);
  }

  /** The source behind a target of `exports`, `main` or `imports`, or else the built file. It adds to `tried`. */
  fromTarget(target: Target, subpath: string, purpose: Purpose, tried: Set<string> = new Set()): string | undefined {
    const built = builtFile(this.#pkg.directory, target, purpose, this.#isFile);
    // A target that exists outside any build folder is probably source itself, so guessed JavaScript does not beat it.
    const mayBeSource = built !== undefined && !this.#layout.isInBuildFolder(built);
    for (const { path, isDeclared } of this.#candidates(target, subpath, purpose)) {
      tried.add(`${path.replace(CODE_EXTENSION, "")}.*`);
      const file = this.#sourceAt(path);
      if (!file) continue;
      if (isTypeScriptSource(file) || isDeclared || !mayBeSource) return probeFile(file, purpose, this.#isFile);
    }
    return built;
  }

  #targetOf(subpath: string): Target {
    const { manifest } = this.#pkg;
    const target = declaredTarget(manifest, subpath);
    if (target !== undefined || !isObject(manifest.publishConfig)) return target;
    return matchSubpath(manifest.publishConfig.exports, subpath);
  }

  #notFound(subpath: string, tried: ReadonlySet<string>): FileOrRefusal {
    const places = [...tried].map((path) => relativePath(this.#pkg.directory, path));
    const entry = JSON.stringify(subpath === "." ? "path/to/index.ts" : { [subpath]: "path/to/file.ts" });
    const specifier = this.#pkg.name + subpath.slice(1);
    return {
      tried: true,
      refused: `No source or built file was found for "${specifier}". Tried ${places.join(", ")}. Name the source in package.json: "doctest": { "entry": ${entry} }.`,
    };
  }

  #fromSettings(subpath: string, purpose: Purpose): string | undefined {
    const { settings, settingOrigins, directory, manifest } = this.#pkg;
    const entry = selectTarget(matchSubpath(settings.entry, subpath), []);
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

  /** Each place to look, in order. Later ones are worked out only if needed, since that reads the disk. */
  *#candidates(target: Target, subpath: string, purpose: Purpose): Generator<Candidate> {
    const layout = this.#layout;
    const forNode = allTargets(target).filter(({ conditions }) => !conditions.some(isOtherPlatform));
    const preferred = namedFor(target, purpose === "types" ? "import" : purpose);
    const named = new Set(stringsOf([preferred, ...forNode.map(({ path }) => path)]));
    const paths = [...named].map((path) => this.#inPackage(path));

    const underSourceCondition = forNode.filter(({ conditions }) => conditions.some((key) => this.#meansSource(key)));
    yield* underSourceCondition.map(({ path }) => declared(this.#inPackage(path)));
    yield* paths.filter((path) => isTypeScriptSource(path) || !layout.isInBuildFolder(path)).map(guessed);
    yield* this.#fromPathsOption(subpath).map(declared);
    yield* paths.flatMap((path) => layout.underRootDirs(path)).map(guessed);
    if (subpath === ".") yield* stringsOf(this.#pkg.manifest.source).map((path) => declared(this.#inPackage(path)));
    yield* this.#fromJsrManifests(subpath).map(declared);
    yield* this.#byConvention(paths, subpath).map(guessed);
  }

  #meansSource(condition: string): boolean {
    const isCustom = this.#configs.some(({ options }) => stringsOf(options.customConditions).includes(condition));
    return isCustom || SOURCE_CONDITION.test(condition);
  }

  #fromPathsOption(subpath: string): string[] {
    const specifier = subpath.startsWith("#") ? subpath : this.#pkg.name + subpath.slice(1);
    const paths = this.#configs.flatMap((config) => pathsCandidates(config, specifier));
    return paths.filter((path) => !this.#layout.isInBuildFolder(path) || this.#isTypeScriptAt(path));
  }

  #fromJsrManifests(subpath: string): string[] {
    return JSR_MANIFESTS.flatMap((name) => {
      const manifestPath = this.#inPackage(name);
      const text = this.#disk.read(manifestPath);
      if (text === undefined) return [];
      const target = matchSubpath(parseConfig(text, manifestPath).exports, subpath);
      return stringsOf(selectTarget(target, [])).map((path) => this.#inPackage(path));
    });
  }

  #byConvention(builtPaths: readonly string[], subpath: string): string[] {
    const names = [...builtPaths.flatMap((path) => this.#layout.sourceNames(path)), ...this.#usualNames(subpath)];
    const folders = SOURCE_FOLDERS.filter((folder) => this.#disk.isDirectory(this.#inPackage(folder)));
    const paths = [...folders, "."].flatMap((folder) => names.map((name) => join(this.#pkg.directory, folder, name)));
    // In `lib`, and beside package.json, JavaScript may be built, or something else altogether.
    const isSurelySource = (path: string): boolean => /^(src|source)\//.test(relativePath(this.#pkg.directory, path));
    return paths.filter((path) => isSurelySource(path) || this.#isTypeScriptAt(path));
  }

  #usualNames(subpath: string): string[] {
    if (subpath === ".") return ["index", "main", "mod", this.#pkg.name.replace(/^@.*\//, "")];
    return hasExports(this.#pkg.manifest) ? [subpath] : [];
  }

  #isTypeScriptAt(path: string): boolean {
    const file = this.#sourceAt(path);
    return file !== undefined && isTypeScriptSource(file);
  }

  /** The file of source that has a path's stem, or is the index of a folder that has. TypeScript is preferred. */
  #sourceAt(path: string): string | undefined {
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

function isOtherPlatform(condition: string): boolean {
  return OTHER_PLATFORM_CONDITION.test(condition);
}
