import { join } from "node:path";
import { stringsOf } from "../base/files/json.ts";
import type { Package } from "../project/workspace/package.ts";
import { isWithin, relativePath } from "../base/files/paths.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { allTargets } from "../project/workspace/exports-map.ts";
import { CODE_EXTENSION, isTypeScriptSource } from "../base/files/probe-file.ts";
import { BUILD_FOLDER } from "../project/resolve/source-finder.ts";
import { sourceTsconfigs } from "../project/tsconfig/select.ts";
import { TEST_FILE, TEST_FOLDER } from "../project/workspace/test-paths.ts";

const NOT_DOCS = /^(?:change-?log|changes|history)(?:[-_.].*)?\.(?:md|markdown|mdx)$|\.skt\.md$/i;

/** Whether a file or folder of this name is passed over unless it is asked for. */
export function isExcludedName(name: string, isFolder: boolean, amongDocs: boolean): boolean {
  if (name.startsWith(".") || name === "node_modules") return true;
  // docs/api/test/ is about testing, and holds no tests; docs/history.md may be about the History API.
  if (isFolder) return TEST_FOLDER.test(name) && !(amongDocs && !name.startsWith("__"));
  return TEST_FILE.test(name) || (NOT_DOCS.test(name) && !(amongDocs && /^(history|changes)/i.test(name)));
}

/** Tells build output that has a source, whose examples would be tested twice, from files that are written by hand. */
export class BuildOutput {
  readonly #workspace: Workspace;
  readonly #folders = new Map<Package, string[]>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  includes(path: string, pkg: Package): boolean {
    if (isTypeScriptSource(path)) return false;
    if (this.#foldersOf(pkg).some((folder) => isWithin(folder, path))) return true;
    if (!CODE_EXTENSION.test(path)) return false;
    const parts = relativePath(pkg.directory, path).replace(CODE_EXTENSION, "").split("/");
    const stems = [parts, ["src", ...parts], ...(BUILD_FOLDER.test(parts[0]!) ? [["src", ...parts.slice(1)]] : [])];
    return stems.some((stem) =>
      [".ts", ".tsx", ".mts", ".cts"].some((extension) =>
        this.#workspace.disk.isFile(join(pkg.directory, ...stem) + extension),
      ),
    );
  }

  #foldersOf(pkg: Package): string[] {
    if (!this.#folders.has(pkg)) this.#folders.set(pkg, this.#find(pkg));
    return this.#folders.get(pkg)!;
  }

  #find(pkg: Package): string[] {
    const { directory, manifest } = pkg;
    const { disk } = this.#workspace;
    const outDirs = sourceTsconfigs(pkg, this.#workspace)
      .flatMap(({ options }) => stringsOf([options.outDir, options.declarationDir]))
      .filter((outDir) => !isWithin(outDir, directory) && outDir !== join(directory, "src"));
    if (!["src", "source"].some((folder) => disk.isDirectory(join(directory, folder)))) return outDirs;
    const targets = allTargets([manifest.exports, manifest.main, manifest.module]).filter(({ path }) =>
      /\.[cm]?js$/.test(path),
    );
    const named = ["dist", ...targets.map(({ path }) => path.replace(/^\.\//, "").split("/")[0]!)].filter((name) =>
      BUILD_FOLDER.test(name),
    );
    return [...outDirs, ...named.map((name) => join(directory, name))];
  }
}
