import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Disk } from "../workspace/disk.ts";
import { entriesOf } from "../../base/files/stat.ts";
import { stringsOf, type JsonObject } from "../../base/files/json.ts";
import { upFrom } from "../../base/files/paths.ts";
import { distUrl } from "../../base/built-files.ts";

/** The build copies Node's types here. */
const OWN_TYPE_ROOT = fileURLToPath(distUrl("node-types"));

/** `types` and `typeRoots` in full, with Node's types among them whether or not the project has any. */
export function globalTypes(
  given: JsonObject,
  directory: string,
  major: number,
  disk: Disk,
): { types: string[]; typeRoots: string[] } {
  const usual = upFrom(directory).map((folder) => join(folder, "node_modules", "@types"));
  const roots = (given.typeRoots ? stringsOf(given.typeRoots) : usual).filter((root) => disk.isDirectory(root));
  // Before TypeScript 6, every package in a type root was included unless `types` said otherwise.
  const byDefault = major < 6 ? ["*"] : [];
  const listed = given.types ? stringsOf(given.types) : byDefault;
  const expanded = listed.flatMap((name) => (name === "*" ? roots.flatMap((root) => packagesIn(root, disk)) : name));
  const nodeRoot = [...roots, ...usual].find((root) => disk.isFile(join(root, "node", "index.d.ts"))) ?? OWN_TYPE_ROOT;
  return { types: [...new Set([...expanded, "node"])], typeRoots: [...new Set([...roots, nodeRoot])] };
}

function packagesIn(typeRoot: string, disk: Disk): string[] {
  const isPackage = (name: string): boolean =>
    disk.isFile(join(typeRoot, name, "index.d.ts")) || disk.isFile(join(typeRoot, name, "package.json"));
  const names = entriesOf(typeRoot).map(({ name }) => name);
  return names.filter((name) => !name.startsWith(".") && isPackage(name));
}
