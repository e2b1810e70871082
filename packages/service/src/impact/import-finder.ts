import { dirname, extname, resolve } from "node:path";
import {
  examplesTsconfig,
  getOrCreate,
  isRelative,
  mentionsIn,
  probeFile,
  Resolver,
  splitQuery,
  upFrom,
  wasmImportsOf,
  type Package,
  type Workspace,
} from "@tskeptic/core";
import { asListed } from "./changes.ts";

export const PURPOSES = ["types", "import", "require"] as const;

/** By specifier: the file with the types, and the files that run. One that leads out of the workspace has none. */
export type Targets = ReadonlyMap<string, readonly string[]>;

/** Finds the workspace's files that one package's code imports. Its answers hold until a file comes or goes. */
export class ImportFinder {
  /** For entry points, aliases and all else that is not relative. It is apart, so that `missed` knows only of those. */
  readonly byName: Resolver;
  readonly #byPath: Resolver;
  readonly #listed = new Map<string, string>();
  readonly #found = new Map<string, string[]>();

  constructor(pkg: Package, workspace: Workspace) {
    const tsconfig = examplesTsconfig(pkg, workspace, undefined);
    this.byName = new Resolver(pkg, workspace, tsconfig);
    this.#byPath = new Resolver(pkg, workspace, tsconfig);
  }

  /** All that a text may import or refer to. It is the scan that finds the compiler's files, and needs no parser. */
  targetsIn(path: string, text: string): Targets {
    const { modules, paths } = path.endsWith(".wasm")
      ? { modules: wasmImportsOf(path), paths: [] }
      : mentionsIn(path, text);
    const references = paths.filter((file) => !this.#byPath.isInstalled(file));
    return new Map([
      ...modules.map((specifier) => [specifier, this.targetsOf(specifier, path)] as const),
      ...references.map((file) => [file, [this.asListed(file)]] as const),
    ]);
  }

  targetsOf(specifier: string, importer: string): readonly string[] {
    return getOrCreate(this.#found, [dirname(importer), extname(importer), specifier].join("\0"), () => {
      const { path } = splitQuery(specifier);
      const { disk } = this.#byPath;
      const files = PURPOSES.map((purpose) => {
        if (!isRelative(path)) return this.byName.resolve(path, importer, purpose);
        // The resolver leaves the imports of plain JavaScript to Node.
        const probe = (): string | undefined =>
          probeFile(resolve(dirname(importer), path), purpose, (file) => disk.isFile(file));
        return this.#byPath.resolve(path, importer, purpose) ?? probe();
      });
      if (path.startsWith("#")) files.push(this.byName.resolveAnywhere(path, importer));
      const own = files.filter((file) => typeof file === "string").filter((file) => !this.#byPath.isInstalled(file));
      return [...new Set(own)].map((file) => this.asListed(file));
    });
  }

  asListed(path: string): string {
    return asListed(path, this.#byPath.disk, this.#listed);
  }

  /** Whether an entry point or an alias was looked for at a path, or in a folder of it, and was not there. */
  missed(path: string): boolean {
    const { seen } = this.byName.disk;
    return upFrom(path).some((place) => seen.has(place) && !seen.get(place));
  }
}
