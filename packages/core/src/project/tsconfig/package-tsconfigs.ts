import { dirname } from "node:path";
import { getOrCreate } from "../../base/collections.ts";
import { stringsOf } from "../../base/files/json.ts";
import { typeScriptMajor } from "../workspace/installed.ts";
import type { Package } from "../workspace/package.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { includesFile } from "./globs.ts";
import type { Tsconfig } from "./read.ts";
import { referencedTsconfigs, sourceTsconfigs } from "./select.ts";
import { ignoresExports, usesNodeRules } from "./translate.ts";

/** Says which tsconfigs apply to the workspace's packages and files, while one package is under test. */
export class PackageTsconfigs {
  readonly #pkg: Package;
  readonly #workspace: Workspace;
  readonly #examples: Tsconfig | undefined;
  readonly #ofPackage = new Map<Package, Tsconfig[]>();
  readonly #projects = new Map<Package, Tsconfig[]>();
  #readsExports: boolean | undefined;

  constructor(pkg: Package, workspace: Workspace, examples: Tsconfig | undefined) {
    this.#pkg = pkg;
    this.#workspace = workspace;
    this.#examples = examples;
  }

  /** Whether the examples are checked by Node's rules for ES modules. */
  get hasNodeRules(): boolean {
    return this.#pkg.manifest.type === "module" && usesNodeRules(this.#examples?.options ?? {});
  }

  /** Whether the compiler reads `exports` as it checks the examples. */
  get readsExports(): boolean {
    this.#readsExports ??= !ignoresExports(this.#examples?.options ?? {}, typeScriptMajor(this.#pkg, this.#workspace));
    return this.#readsExports;
  }

  /** The package whose runtime the examples' JSX imports. */
  get jsxImportSource(): string {
    return stringsOf(this.#examples?.options.jsxImportSource)[0] ?? "react";
  }

  /** The tsconfigs of a package's source, the owning one first. */
  ofPackage(pkg: Package): Tsconfig[] {
    return getOrCreate(this.#ofPackage, pkg, () => sourceTsconfigs(pkg, this.#workspace));
  }

  /** The tsconfig that a file is built with: that of the referenced project which includes it, or its package's. */
  ofFile(file: string): Tsconfig | undefined {
    const owner = this.#workspace.ownerOf(dirname(file));
    const [owning] = this.ofPackage(owner);
    if (!owning) return undefined;
    const projects = getOrCreate(this.#projects, owner, () => referencedTsconfigs(owner, owning, this.#workspace.disk));
    return projects.length === 1 ? owning : (projects.find((config) => includesFile(config, file)) ?? owning);
  }

  /**
   * A file has the aliases of its own tsconfig. Those of the examples' come first in the package under test, and in a
   * guest: an example of that package's which stands outside it.
   */
  forAliases(file: string, isGuest: boolean = false): Tsconfig[] {
    const isUnderTest = this.#workspace.ownerOf(dirname(file)) === this.#pkg;
    const own = this.ofFile(file);
    // The examples often have the package's tsconfig, whose aliases are not those of a project that it refers to.
    const hasOwnExamplesConfig = this.#examples?.path !== this.ofPackage(this.#pkg)[0]?.path;
    const takesExamples = isGuest || (isUnderTest && hasOwnExamplesConfig);
    return [takesExamples ? this.#examples : undefined, own].filter((item) => item !== undefined);
  }

  /** Those that may tell where a package's source is. */
  forFindingSource(pkg: Package): Tsconfig[] {
    const examples = pkg === this.#pkg && this.#examples ? [this.#examples] : [];
    return [...examples, ...this.ofPackage(pkg), ...this.ofPackage(this.#workspace.root).slice(0, 1)];
  }
}
