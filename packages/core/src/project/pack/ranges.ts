// Finds the dependencies that can be installed only in the checkout.
import { isAbsolute, join, resolve } from "node:path";
import { isObject } from "../../base/files/json.ts";
import { DEPENDENCY_FIELDS } from "../workspace/package.ts";
import { PackError } from "./pack-command.ts";
import type { Tarball } from "./tarball.ts";

/** pnpm, Yarn and Bun replace the first two when they pack, and npm does not. No manager replaces the rest. */
const LOCAL_PROTOCOL = /^(?:workspace|catalog|link|portal|patch|exec|git\+file):/i;
/** What npm takes for a path: after `file:`, with a start such as `../`, `~/` or `C:`, or with an archive's name. */
const LOCAL_PATH = /^(?:file:|[./\\]|~[/\\]|[a-z]:|[^:]+\.(?:tgz|tar|tar\.gz)$)/i;

/** Throws if the packed package.json has a dependency whose range leads nowhere for a consumer. */
export function checkRanges(tarball: Tarball, manager: string): void {
  const ranges = DEPENDENCY_FIELDS.map((field) => tarball.manifest[field])
    .filter(isObject)
    .flatMap(Object.entries<unknown>);
  for (const [name, range] of ranges) {
    if (typeof range !== "string" || isInstallable(name, range, tarball)) continue;
    const fault = `${manager} leaves "${name}": "${range}" in its package.json, which no consumer can install.`;
    throw new PackError(`${fault} Give ${name} a version range, or list it in "bundleDependencies".`);
  }
}

function isInstallable(name: string, range: string, { origin, files }: Tarball): boolean {
  const holdsPackage = (folder: string): boolean => files.has(resolve(origin, folder, "package.json"));
  const isBundled = holdsPackage(join("node_modules", name));
  if (isBundled) return true;
  if (!LOCAL_PATH.test(range)) return !LOCAL_PROTOCOL.test(range);
  // npm links to a folder of the tarball. It looks for an archive before it has unpacked that, and so finds none.
  const path = range.replace(/^file:/i, "");
  return !isAbsolute(path) && holdsPackage(path);
}
