import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { getOrCreate } from "../../base/collections.ts";
import { isSystemError } from "../../base/errors.ts";
import { temporaryFolderError } from "../../base/files/temporary-folder.ts";
import { forEachLimited } from "../../base/scheduling.ts";
import type { Package } from "../workspace/package.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { dependenciesOf, linkDependencies } from "./dependencies.ts";
import type { Tarball } from "./tarball.ts";

const PACKS_AT_ONCE = 4;
const SCRATCH_PREFIX = "tskeptic-packed-";

/** Whether a path lies in the scratch folder of this run or of an earlier one. */
export function isInPackScratch(path: string): boolean {
  return path.includes(sep + SCRATCH_PREFIX);
}

/** Packs each of a workspace's packages at most once, and installs it in a scratch folder. */
export class Packer {
  readonly workspace: Workspace;
  readonly #tarballs = new Map<Package, Promise<Tarball>>();
  readonly #stop = new AbortController();
  #scratch: string | undefined;
  #isKept = false;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  /**
   * Installs what a package's examples can reach: itself, the members that it or its `documentTexts` name, and those
   * that they depend on. Without the texts, that is every member.
   */
  async install(pkg: Package, documentTexts?: readonly string[]): Promise<Map<Package, Tarball>> {
    const named = this.#namedBy(pkg, documentTexts);
    try {
      return await this.#installWithDependencies(named);
    } catch (error) {
      throw isSystemError(error) ? temporaryFolderError(error) : error;
    }
  }

  async #installWithDependencies(named: Package[]): Promise<Map<Package, Tarball>> {
    const tarballs = new Map<Package, Tarball>();
    let wanted = named;
    while (wanted.length > 0) {
      await forEachLimited(wanted, PACKS_AT_ONCE, async (member) => {
        tarballs.set(member, await getOrCreate(this.#tarballs, member, () => this.#pack(member)));
      });
      const members = [...tarballs.values()]
        .flatMap((tarball) => dependenciesOf(tarball, this.workspace))
        .flatMap(({ member }) => member ?? []);
      wanted = [...new Set(members)].filter((member) => this.#isPublished(member) && !tarballs.has(member));
    }
    for (const tarball of tarballs.values()) linkDependencies(tarball, tarballs, this.workspace);
    return tarballs;
  }

  /** Leaves the scratch folder on disk, for programs that outlive the run. */
  keep(): void {
    this.#isKept = true;
  }

  /** Stops any packing, and removes the scratch folder. */
  async close(): Promise<void> {
    this.#stop.abort();
    // Their failures are for those who called `install`.
    await Promise.allSettled(this.#tarballs.values());
    process.off("exit", this.#removeScratch);
    this.#removeScratch();
  }

  readonly #removeScratch = (): void => {
    if (this.#scratch && !this.#isKept) rmSync(this.#scratch, { recursive: true, force: true, maxRetries: 3 });
  };

  #namedBy(pkg: Package, documentTexts: readonly string[] | undefined): Package[] {
    const published = [...new Set([pkg, ...this.workspace.packages])].filter((member) => this.#isPublished(member));
    // The examples of a root or a docs site may have any member's exports injected.
    if (!documentTexts || pkg === this.workspace.root || !published.includes(pkg)) return published;
    const texts = [JSON.stringify(pkg.manifest), ...documentTexts];
    return published.filter(({ name }) => texts.some((text) => text.includes(name)));
  }

  /** A workspace's private packages, and a root with no version, are never packed. There is only their source to test. */
  #isPublished(pkg: Package): boolean {
    const { name, version, files } = pkg.manifest;
    const { root, packages } = this.workspace;
    if (packages.length === 1) return Boolean(name);
    if (pkg.manifest.private) return Boolean(name && version && files);
    return Boolean(name) && (pkg !== root || Boolean(version));
  }

  async #pack(pkg: Package): Promise<Tarball> {
    // Loaded on demand, so that other runs do not load the libraries behind it.
    const { packAndUnpack } = await import("./unpack.ts");
    const { signal } = this.#stop;
    signal.throwIfAborted();
    return packAndUnpack(pkg, this.workspace, this.#newFolder(), signal);
  }

  /** It lies outside the checkout, whose node_modules would otherwise be found from it. */
  #newFolder(): string {
    if (this.#scratch === undefined) {
      this.#scratch = realpathSync.native(mkdtempSync(join(tmpdir(), SCRATCH_PREFIX)));
      process.once("exit", this.#removeScratch);
    }
    return mkdtempSync(join(this.#scratch, "package-"));
  }
}
