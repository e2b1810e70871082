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
  const all = (): string[] =>
    roots.flatMap((root) =>
      entriesOf(root)
        .map(({ name }) => name)
        .filter(
          (name) =>
            !name.startsWith(".") && ["index.d.ts", "package.json"].some((file) => disk.isFile(join(root, name, file))),
        ),
    );
  // Before TypeScript 6, every package in a type root was included unless `types` said otherwise.
  const listed = given.types ? stringsOf(given.types) : major < 6 ? ["*"] : [];
  const types = [...new Set([...listed.flatMap((name) => (name === "*" ? all() : name)), "node"])];
  const nodeRoot = [...roots, ...usual].find((root) => disk.isFile(join(root, "node", "index.d.ts"))) ?? OWN_TYPE_ROOT;
  return { types, typeRoots: [...new Set([...roots, nodeRoot])] };
}
