// A file that comes or goes can change what an import means. Imports can be resolved only as they are now, so any
// that might have led to such a file counts as redirected.
import { basename, dirname, join, resolve } from "node:path";
import {
  examplesTsconfig,
  isRelative,
  listedEntryPoints,
  Resolver,
  specifiersIn,
  splitQuery,
  statOf,
} from "@tskeptic/core";
import { PURPOSES, type DependencyGraph } from "../impact/dependency-graph.ts";
import type { Project } from "../project/project.ts";
import type { Changes } from "./changes.ts";
import type { Code, PackageDocs } from "./package-docs.ts";

const EXTENSION = /(?:\.d)?\.\w+$/;

/** The files that were added or deleted. */
export class MovedFiles {
  readonly #paths: string[];
  /** Each as a relative import may name it: without an extension, or by its folder. */
  readonly #stems = new Set<string>();

  constructor(changes: Changes) {
    this.#paths = [...changes.values()].filter(({ kind }) => kind !== "edited").map(({ path }) => path);
    for (const path of this.#paths) {
      const stem = basename(path).replace(EXTENSION, "");
      this.#stems.add(stem);
      if (stem === "index") this.#stems.add(basename(dirname(path)));
    }
  }

  /** Whether a relative import or reference in some code may lead to one. Folders are not compared, for `rootDirs`. */
  redirects({ text, folders }: Code): boolean {
    if (this.#paths.length === 0) return false;
    const references = text.match(/(?<=<reference\s+path\s*=\s*["'])[^"'\n]+/g) ?? [];
    const paths = [...specifiersIn(text).filter(isRelative), ...references].map((item) => splitQuery(item).path);
    const names = folders.flatMap((folder) => paths.map((path) => basename(resolve(folder, path))));
    return names.some((name) => this.#stems.has(name) || this.#stems.has(name.replace(EXTENSION, "")));
  }

  /** One that is looked for by an entry point, an alias or any other import that is not relative. */
  soughtByName(docs: PackageDocs, graph: DependencyGraph, { workspace, cwd, flags }: Project): string | undefined {
    if (this.#paths.length === 0) return undefined;
    const { pkg } = docs.environment;
    // A new resolver, whose record of the disk has only what these imports looked for.
    const tsconfig = examplesTsconfig(pkg, workspace, flags.tsconfig && resolve(cwd, flags.tsconfig));
    const resolver = new Resolver(pkg, workspace, tsconfig);
    for (const member of workspace.packages) listedEntryPoints(member, resolver);
    const importers = [
      ...docs.code().flatMap(({ text, folders }) => folders.map((to) => ({ path: join(to, "example.tsx"), text }))),
      ...graph.files(),
    ];
    for (const { path, text } of importers) {
      for (const specifier of new Set(specifiersIn(text).filter((item) => !isRelative(item)))) {
        for (const purpose of PURPOSES) resolver.resolve(splitQuery(specifier).path, path, purpose);
      }
    }
    const { seen } = resolver.disk;
    const isInLostFolder = (path: string): boolean =>
      [...seen.keys()].some((folder) => path.startsWith(join(folder, "/")) && !statOf(folder));
    return this.#paths.find((path) => seen.has(path) || (!statOf(dirname(path)) && isInLostFolder(path)));
  }
}
