import { join } from "node:path";
import { getOrCreate } from "../base/collections.ts";
import { stringsOf } from "../base/files/json.ts";
import { isWithin, relativePath } from "../base/files/paths.ts";
import { CODE_EXTENSION, isTypeScriptSource } from "../base/files/probe-file.ts";
import { BUILD_FOLDER } from "../project/resolve/build-layout.ts";
import { sourceTsconfigs } from "../project/tsconfig/select.ts";
import { allTargets } from "../project/workspace/exports-map.ts";
import type { Package } from "../project/workspace/package.ts";
import type { Workspace } from "../project/workspace/workspace.ts";

const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];

/** Tells build output that has a source, whose examples would be tested twice, from files that are written by hand. */
export class BuildOutput {
  readonly #workspace: Workspace;
  readonly #folders = new Map<Package, string[]>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  includes(path: string, pkg: Package): boolean {
    if (isTypeScriptSource(path)) return false;
    const folders = getOrCreate(this.#folders, pkg, () => [...this.#outDirsOf(pkg), ...this.#namedFoldersOf(pkg)]);
    return folders.some((folder) => isWithin(folder, path)) || this.#hasSource(path, pkg);
  }

  /** Whether a folder inside a package is one that a build writes to. */
  isOutputFolder(directory: string): boolean {
    const pkg = this.#workspace.ownerOf(directory);
    return this.includes(join(directory, "index.js"), pkg) && directory !== pkg.directory;
  }

  /** Whether a TypeScript file of the same name is beside this one, or at the matching place under `src`. */
  #hasSource(path: string, { directory }: Package): boolean {
    if (!CODE_EXTENSION.test(path)) return false;
    const stem = relativePath(directory, path).replace(CODE_EXTENSION, "");
    const stems = [stem, join("src", stem)];
    const top = firstSegment(stem);
    if (BUILD_FOLDER.test(top)) stems.push(join("src", stem.slice(top.length)));
    const sources = stems.flatMap((name) => SOURCE_EXTENSIONS.map((extension) => join(directory, name) + extension));
    return sources.some((source) => this.#workspace.disk.isFile(source));
  }

  /** The folders that the package's tsconfigs emit to, unless that is where its source is. */
  #outDirsOf(pkg: Package): string[] {
    return sourceTsconfigs(pkg, this.#workspace)
      .flatMap(({ options }) => stringsOf([options.outDir, options.declarationDir]))
      .filter((outDir) => !isWithin(outDir, pkg.directory) && outDir !== join(pkg.directory, "src"));
  }

  /** In a package that has a folder of source: `dist`, and the folders like it that the manifest points into. */
  #namedFoldersOf({ directory, manifest }: Package): string[] {
    const hasSourceFolder = ["src", "source"].some((name) => this.#workspace.disk.isDirectory(join(directory, name)));
    if (!hasSourceFolder) return [];
    const pointedInto = allTargets([manifest.exports, manifest.main, manifest.module])
      .filter(({ path }) => /\.[cm]?js$/.test(path))
      .map(({ path }) => firstSegment(path.replace(/^\.\//, "")));
    return ["dist", ...pointedInto].filter((name) => BUILD_FOLDER.test(name)).map((name) => join(directory, name));
  }
}

function firstSegment(path: string): string {
  const slash = path.indexOf("/");
  return slash < 0 ? path : path.slice(0, slash);
}
