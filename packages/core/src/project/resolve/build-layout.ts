import { join } from "node:path";
import { stringsOf } from "../../base/files/json.ts";
import { isWithin, relativePath } from "../../base/files/paths.ts";
import { CODE_EXTENSION } from "../../base/files/probe-file.ts";
import type { Tsconfig } from "../tsconfig/read.ts";

/** The first folder of a built file's path, and the folders for each format that may follow it. */
export const BUILD_FOLDER =
  /^(?:(?:dist|distribution|build|out|output|lib|esm?|es\d+|cjs|mjs|umd|commonjs|types|typings|dts)(?:[-.]\w+)?)$/;

/** What a bundler puts before the extension, as in `index.esm.js`. */
const BUNDLE_SUFFIX = /\.(?:esm?|cjs|umd|min|modern|module)$/;

/** Where a package's build puts its files, and so where they may have come from. */
export class BuildLayout {
  readonly #directory: string;
  readonly #outputs: { outDir: string; config: Tsconfig }[];

  constructor(directory: string, configs: readonly Tsconfig[]) {
    this.#directory = directory;
    this.#outputs = configs.flatMap((config) => {
      const outDirs = stringsOf([config.options.outDir, config.options.declarationDir]);
      return outDirs.map((outDir) => ({ outDir, config }));
    });
  }

  isInBuildFolder(path: string): boolean {
    const [topFolder] = relativePath(this.#directory, path).split("/").slice(0, -1);
    if (topFolder !== undefined && BUILD_FOLDER.test(topFolder)) return true;
    return this.#outputs.some(({ outDir }) => outDir !== this.#directory && isWithin(outDir, path));
  }

  /** Whether the compiler writes declarations at this path. */
  isGenerated(path: string): boolean {
    return this.#outputs.some(
      ({ outDir, config: { options } }) => Boolean(options.declaration ?? options.composite) && isWithin(outDir, path),
    );
  }

  /** A built file's path, with each `outDir` that holds it replaced by the `rootDir` of the same tsconfig. */
  underRootDirs(path: string): string[] {
    return this.#outputs
      .filter(({ outDir }) => isWithin(outDir, path))
      .flatMap(({ outDir, config }) => this.#rootDirsOf(config).map((root) => join(root, relativePath(outDir, path))));
  }

  /** What a built file's source may be called within a source folder: `dist/esm/a.min.js` gives `esm/a` and `a`. */
  sourceNames(path: string): string[] {
    const stem = relativePath(this.#directory, path).replace(CODE_EXTENSION, "").replace(BUNDLE_SUFFIX, "");
    const parts = stem.split("/");
    // `.mjs` and `.cjs` are kept, since they tell `.mts` from `.cts`.
    const format = CODE_EXTENSION.exec(path)?.[1];
    const extension = format ? `.${format}js` : "";
    const names: string[] = [];
    for (const [index, folder] of parts.slice(0, -1).entries()) {
      if (!BUILD_FOLDER.test(folder) && folder !== "src") break;
      names.push(parts.slice(index + 1).join("/") + extension);
    }
    return names.length > 0 ? names : [stem + extension];
  }

  /** With no `rootDir`, the compiler takes the folder that its inputs share. These are the likely ones. */
  #rootDirsOf({ options, include = [] }: Tsconfig): string[] {
    if (options.rootDir) return stringsOf(options.rootDir);
    const beforeWildcards = include.map((pattern) => pattern.replace(/[\\/][^\\/]*\*.*/, ""));
    return [...beforeWildcards, this.#directory];
  }
}
