import { join, relative } from "node:path";
import type { JsonObject } from "../../base/files/json.ts";
import { isWithin, relativePath } from "../../base/files/paths.ts";
import { DECLARATION_FILE, type Purpose } from "../../base/files/probe-file.ts";
import { statOf } from "../../base/files/stat.ts";
import { builtFile, declaredTarget, namedFor } from "../resolve/published.ts";
import type { FileOrRefusal } from "../resolve/refusal.ts";
import type { Package } from "../workspace/package.ts";

type TarballFields = Pick<Tarball, "pkg" | "origin" | "consumer" | "directory" | "manifest" | "files">;

/** A package that has been packed, and installed in a scratch project. */
export class Tarball {
  readonly pkg: Package;
  /** The folder of the checkout that was packed. */
  readonly origin: string;
  /** The scratch project. */
  readonly consumer: string;
  /** The package's folder in the scratch project's node_modules. */
  readonly directory: string;
  /** As the package manager wrote it. */
  readonly manifest: JsonObject;
  /** Absolute paths in the checkout. */
  readonly files: ReadonlySet<string>;

  constructor(fields: TarballFields) {
    this.pkg = fields.pkg;
    this.origin = fields.origin;
    this.consumer = fields.consumer;
    this.directory = fields.directory;
    this.manifest = fields.manifest;
    this.files = fields.files;
  }

  /** Where a path of the checkout is installed. */
  installedPath(path: string): string {
    return join(this.directory, relative(this.origin, path));
  }

  /** Where an installed path came from; `undefined` if it is not this package's. */
  checkoutPath(path: string): string | undefined {
    return isWithin(this.directory, path) ? join(this.origin, relative(this.directory, path)) : undefined;
  }

  /**
   * The file behind a subpath, to list its exports or to explain why there is none. No import is resolved by this:
   * Node and the compiler do that from `consumer`.
   */
  find(subpath: string, purpose: Purpose): FileOrRefusal {
    const target = declaredTarget(this.manifest, subpath);
    const named = namedFor(target, purpose);
    if (!named) return { refused: `The published "exports" of ${this.pkg.name} do not list "${subpath}".` };
    const file = builtFile(this.origin, target, purpose, (path) => this.files.has(path));
    if (file === undefined) return { tried: true, refused: this.whyMissing(join(this.origin, named)) };
    // The compiler does not follow the imports of JavaScript in node_modules, so it is given the original.
    return DECLARATION_FILE.test(file) ? this.installedPath(file) : file;
  }

  /** Why a path of the checkout is not in the tarball, and the cure. */
  whyMissing(path: string): string {
    const fault = statOf(path)
      ? 'would not be packed. Add it to "files" in package.json'
      : "does not exist. Build the package, or correct the path";
    return `${relativePath(this.origin, path)} in ${this.pkg.name} ${fault}.`;
  }
}
