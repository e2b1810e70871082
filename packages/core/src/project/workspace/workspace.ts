import { basename, dirname, join } from "node:path";
import { getOrCreate } from "../../base/collections.ts";
import { UsageError } from "../../base/errors.ts";
import { isObject, stringsOf, type JsonObject } from "../../base/files/json.ts";
import { isWithin, upFrom } from "../../base/files/paths.ts";
import { Disk } from "./disk.ts";
import { manifestIfValid, manifestIn } from "./manifest.ts";
import { memberDirectories } from "./members.ts";
import type { Package, PackageSettings } from "./package.ts";

/** Checks the `doctest` field of the package.json at `path`, and returns it in its normal form. */
export type SettingsReader = (field: JsonObject, path: string) => PackageSettings;

/** A workspace, or a single package. */
export class Workspace {
  readonly root: Package;
  /** The root, then the members. */
  readonly packages: readonly Package[];
  readonly disk: Disk;
  readonly #readSettings: SettingsReader;
  readonly #owners = new Map<string, Package>();

  constructor(directory: string, members: readonly string[], disk: Disk, readSettings: SettingsReader) {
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

  /** The package that code in `from` means by a name. A member is preferred to a root that only shares its name. */
  named(name: string, from: Package): Package | undefined {
    return [...this.packages.slice(1), from, this.root].find((pkg) => pkg.manifest.name === name);
  }

  #load(directory: string, root: Package | undefined): Package {
    const manifest = manifestIn(directory, this.disk) ?? {};
    const path = join(directory, "package.json");
    const field = manifest.doctest ?? {};
    if (!isObject(field)) throw new UsageError(`"doctest" in ${path} must be an object of settings.`);
    const own = this.#readSettings(field, path);
    const settings: JsonObject = { ...root?.settings };
    const settingOrigins = { ...root?.settingOrigins };
    for (const [key, value] of Object.entries<unknown>({ ...own })) {
      // A package's setting replaces the root's, but `lints` is merged rule by rule.
      settings[key] = key === "lints" ? Object.assign({}, settings[key], value) : value;
      settingOrigins[key] = directory;
    }
    const [name = basename(directory)] = stringsOf(manifest.name);
    return { name, directory, manifest, settings, settingOrigins };
  }
}

/** Whether a folder that no workspace lists holds a package that is meant to be imported. */
function isLibrary(directory: string, disk: Disk): boolean {
  const manifest = manifestIfValid(directory, disk);
  if (!manifest?.name) return false;
  if (manifest.doctest ?? manifest.exports) return true;
  const [main] = stringsOf([manifest.main, manifest.types, manifest.module]);
  if (main === undefined || manifest.private) return false;
  return disk.isFile(join(directory, main)) || disk.isDirectory(join(directory, "src"));
}

/** Whether a folder holds a docs site. A run that starts in one tests the package around it. */
function isSite(directory: string, disk: Disk): boolean {
  return !isLibrary(directory, disk) && /^(docs?|documentation|(web)?site|www)$/.test(basename(directory));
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
): Promise<Workspace> {
  const disk = new Disk();
  let nearest: string | undefined;
  for (const folder of upFrom(directory)) {
    const hasManifest = disk.isFile(join(folder, "package.json"));
    if (hasManifest && (nearest === undefined || isSite(nearest, disk))) nearest = folder;
    const members = await memberDirectories(folder, hasManifest ? manifestIfValid(folder, disk) : undefined, disk);
    if (members) {
      const isInWorkspace = nearest === undefined || nearest === folder || members.includes(nearest);
      if (isInWorkspace) return new Workspace(folder, members, disk, readSettings);
    }
    // A site that is a repository of its own belongs to no package around it.
    const isRepositoryRoot = disk.stat(join(folder, ".git")) !== undefined;
    if (isRepositoryRoot && nearest !== undefined && isSite(nearest, disk)) break;
  }
  return new Workspace(nearest ?? directory, [], disk, readSettings);
}
