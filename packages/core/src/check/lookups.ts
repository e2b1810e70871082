import { dirname, join, resolve, sep } from "node:path";
import { isBuiltin } from "node:module";
import { fileURLToPath } from "node:url";
import { distUrl } from "../base/built-files.ts";
import { listingOf } from "../base/cache/stamp.ts";
import { isRelative, isWithin, splitSpecifier, typesPackageOf, upFrom } from "../base/files/paths.ts";
import { probeFile } from "../base/files/probe-file.ts";
import { entriesOf } from "../base/files/stat.ts";
import type { Disk } from "../project/workspace/disk.ts";
import { mentionsIn } from "./mentions.ts";

/** The standard libraries import nothing, and are large. */
const STANDARD_LIBRARY = /[\\/]libs?[\\/]lib\.[\w.]*d\.ts$/;
const OWN_FILES = fileURLToPath(distUrl("node-types"));

/**
 * Where the imports and references of some files are looked for. A file that appears at one of these paths may change
 * what they mean, and no compiler tells where it has looked in vain.
 */
export class Lookups {
  readonly #disk: Disk;
  /** What has been looked up, so that nothing is twice. */
  readonly #done = new Set<string>();
  readonly #listings: string[] = [];

  /** It takes `disk` for its own. */
  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** With the files that were added from disk. */
  get paths(): string[] {
    return [...this.#disk.seen.keys(), ...this.#listings];
  }

  /** `text` is given for a file that is on no disk. */
  add(file: string, text?: string): void {
    if (STANDARD_LIBRARY.test(file) || isWithin(OWN_FILES, file)) return;
    const directory = dirname(file);
    const { modules, types, paths } = mentionsIn(file, text ?? this.#disk.read(file) ?? "");
    if (this.#isNew(directory)) {
      for (const folder of upFrom(directory)) this.#disk.stat(join(folder, "package.json"));
    }
    for (const path of paths) this.#probe(path);
    for (const specifier of [...modules, ...types]) {
      if (isBuiltin(specifier) || !this.#isNew(`${directory}\0${specifier}`)) continue;
      if (isRelative(specifier)) this.#probe(resolve(directory, specifier));
      else this.#addPackage(specifier, directory);
    }
  }

  #isNew(key: string): boolean {
    if (this.#done.has(key)) return false;
    this.#done.add(key);
    return true;
  }

  #probe(path: string): void {
    probeFile(path, "types", (candidate) => this.#disk.isFile(candidate));
  }

  #addPackage(specifier: string, directory: string): void {
    const { name } = splitSpecifier(specifier);
    const folders = upFrom(directory).flatMap((above) =>
      [name, typesPackageOf(name)].map((item) => join(above, "node_modules", item)),
    );
    for (const folder of folders.filter((item) => this.#isNew(`package\0${item}`))) {
      if (!this.#disk.isDirectory(folder)) continue;
      this.#disk.stat(join(folder, "package.json"));
      const real = this.#disk.realPath(folder);
      // A link to one of the workspace's packages is followed by the Resolver, which keeps a record of its own.
      if (real.split(sep).includes("node_modules") && this.#isNew(`listing\0${real}`)) this.#addListings(real);
    }
  }

  /** Its `exports` may name any file of a package, so all of its folders count. */
  #addListings(folder: string): void {
    this.#listings.push(listingOf(folder));
    for (const entry of entriesOf(folder)) {
      const isOwnFolder = entry.isDirectory() && entry.name !== "node_modules" && !entry.name.startsWith(".");
      if (isOwnFolder) this.#addListings(join(folder, entry.name));
    }
  }
}
