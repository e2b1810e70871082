import { basename, dirname, join } from "node:path";
import { nodeRefusal } from "@tskeptic/code";
import { getOrCreate } from "../../base/collections.ts";
import { UsageError } from "../../base/errors.ts";
import { isObject, stringsOf, type JsonObject } from "../../base/files/json.ts";
import { isWithin } from "../../base/files/paths.ts";
import type { Document } from "../../model/document.ts";
import { denoConfigPathIn, denoManifests } from "./deno.ts";
import { Disk } from "./disk.ts";
import { findLayout, isLibrary } from "./layout.ts";
import { manifestIn } from "./manifest.ts";
import { aliasedMember } from "./member-alias.ts";
import { declaredRange, dependsOn, type Package, type PackageSettings } from "./package.ts";
import { refusePlugAndPlay } from "./plug-n-play.ts";
import { manifestPathIn, pnpmManifests } from "./pnpm-files.ts";

/** Checks the `doctest` field of the package.json at `path`, and returns it in its normal form. */
export type SettingsReader = (field: JsonObject, path: string) => PackageSettings;

interface WorkspaceOptions {
  /** Settings that win over every package's own, as flags do. Paths in them must be absolute. */
  overrides?: PackageSettings;
  /** By path: texts that are taken in place of the disk's. Each file that is read is added. */
  documents?: Map<string, Document>;
}

/** A workspace, or a single package. */
export class Workspace {
  readonly root: Package;
  /** The root, then the members. */
  readonly packages: readonly Package[];
  readonly disk: Disk;
  readonly #readSettings: SettingsReader;
  readonly #manifests: ReadonlyMap<string, JsonObject>;
  readonly #overrides: PackageSettings;
  readonly #owners = new Map<string, Package>();

  /** `manifests` holds, by folder, those that are not in a package.json. */
  constructor(
    directory: string,
    members: readonly string[],
    disk: Disk,
    readSettings: SettingsReader,
    manifests: ReadonlyMap<string, JsonObject> = new Map(),
    overrides: PackageSettings = {},
  ) {
    this.#overrides = overrides;
    this.#manifests = manifests;
    this.disk = disk;
    this.#readSettings = readSettings;
    this.root = this.#load(directory, undefined);
    this.packages = [this.root, ...members.map((member) => this.#load(member, this.root))];
    for (const pkg of this.packages) this.#owners.set(pkg.directory, pkg);
  }

  /** The package that a folder belongs to. A docs site's package.json makes it no package of its own. */
  ownerOf(directory: string): Package {
    if (!isWithin(this.root.directory, directory)) return this.root;
    return getOrCreate(this.#owners, directory, () =>
      isLibrary(directory, this.disk) ? this.#load(directory, this.root) : this.ownerOf(dirname(directory)),
    );
  }

  /**
   * The package that code in `from` means by a name, which may be an alias among its dependencies or the root's. A
   * member is preferred to a root that only shares its name.
   */
  named(name: string, from: Package): Package | undefined {
    const declarer = dependsOn(from, name) ? from : this.root;
    const aliased = aliasedMember(declaredRange(declarer, name), declarer, this.root, this.packages);
    return aliased ?? [...this.packages.slice(1), from, this.root].find((pkg) => pkg.manifest.name === name);
  }

  #load(directory: string, root: Package | undefined): Package {
    const manifest = this.#manifests.get(directory) ?? manifestIn(directory, this.disk) ?? {};
    const path =
      manifestPathIn(directory, this.disk) ?? denoConfigPathIn(directory, this.disk) ?? join(directory, "package.json");
    const field = manifest.doctest ?? {};
    if (!isObject(field)) throw new UsageError(`"doctest" in ${path} must be an object of settings.`);
    const own = this.#readSettings(field, path);
    const settings: JsonObject = { ...root?.settings };
    const origins = { ...root?.settingOrigins };
    for (const [key, value] of Object.entries<unknown>({ ...own })) {
      // A package's setting replaces the root's, but `lints` is merged rule by rule.
      settings[key] = key === "lints" ? Object.assign({}, settings[key], value) : value;
      origins[key] = directory;
    }
    const overrides = { ...this.#overrides };
    Object.assign(settings, overrides);
    // What the command line gives comes from no package's folder.
    const settingOrigins = Object.fromEntries(Object.entries(origins).filter(([key]) => !(key in overrides)));
    const [name = basename(directory)] = stringsOf(manifest.name);
    return { name, directory, manifest, settings, settingOrigins };
  }
}

/**
 * Finds the workspace or package that a folder lies in.
 *
 * @example
 * ```ts
 * import { loadWorkspace } from "tskeptic/core";
 *
 * const workspace = await loadWorkspace(process.cwd());
 * workspace.root.name; // => "tskeptic"
 * ```
 */
export async function loadWorkspace(
  directory: string,
  readSettings: SettingsReader = (field) => field,
  { overrides, documents }: WorkspaceOptions = {},
): Promise<Workspace> {
  // Every use of the API begins here.
  const refusal = nodeRefusal();
  if (refusal) throw new UsageError(refusal);
  const disk = new Disk(documents);
  const { root, members } = await findLayout(directory, disk);
  const directories = [root, ...members];
  const manifests = new Map([...denoManifests(directories, disk), ...(await pnpmManifests(directories, disk))]);
  const workspace = new Workspace(root, members, disk, readSettings, manifests, overrides);
  refusePlugAndPlay(workspace.root, workspace.packages, disk);
  return workspace;
}
