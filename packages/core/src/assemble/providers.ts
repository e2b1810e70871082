import { dirname } from "node:path";
import { getOrCreate } from "../base/collections.ts";
import { DECLARATION_FILE } from "../base/files/probe-file.ts";
import { SOURCE_FILE } from "../model/document.ts";
import type { Package } from "../project/workspace/package.ts";
import { entryPointsFor, listedEntryPoints, type EntryPoint } from "../project/resolve/entry-points.ts";
import type { Resolver } from "../project/resolve/resolver.ts";
import { versionedSubpaths } from "./types-versions.ts";
import { subjectOf } from "./subject.ts";

/** A module whose exports may be injected. With no specifier, it is imported by its path. */
export interface Provider {
  file: string;
  specifier?: string;
  /** It serves only the names that none of these exports. */
  unless?: string[];
}

/** Finds the modules that a package's documents take their names from. */
export class Providers {
  /** The package that the docs are about. */
  readonly subject: Package;
  readonly entries: EntryPoint[];
  readonly #autoImport: boolean;
  readonly #resolver: Resolver;
  readonly #found = new Map<string, Provider[]>();

  constructor(pkg: Package, resolver: Resolver) {
    this.#autoImport = pkg.settings.autoImport !== false;
    this.#resolver = resolver;
    this.subject = subjectOf(pkg, resolver);
    this.entries = listedEntryPoints(this.subject, resolver).map((entry) =>
      this.subject.manifest.name ? entry : { ...entry, specifier: "" },
    );
  }

  /** In the order that they are tried. */
  of(document: string): Provider[] {
    if (!this.#autoImport) return [];
    const isSource = SOURCE_FILE.test(document);
    const key = isSource ? document : dirname(document);
    return getOrCreate(this.#found, key, () => this.#find(document, isSource));
  }

  #find(document: string, isSource: boolean): Provider[] {
    const entries = entryPointsFor(document, this.entries);
    const reached = entries.flatMap(({ specifier, subpath }) => {
      const file = this.#resolver.find(this.subject, subpath, "types");
      return typeof file === "string" ? [{ file, specifier }] : [];
    });
    if (!isSource) return reached;
    const versioned = versionedSubpaths(this.subject, document).find(
      (subpath) => typeof this.#resolver.find(this.subject, subpath, "import") === "string",
    );
    if (versioned) return [{ file: document, specifier: this.subject.name + versioned.slice(1) }, ...reached];
    if (!this.#resolver.isPublished(this.subject)) {
      // The declarations of an entry point need not have its code beside them.
      const declaresEntry = DECLARATION_FILE.test(document) && entries.some(({ file }) => file === document);
      return declaresEntry ? [...reached, { file: document }] : [{ file: document }, ...reached];
    }
    // What is public must come from the tarball. What is internal has only its source.
    return [...reached, { file: document, unless: entries.map(({ file }) => file) }];
  }
}
