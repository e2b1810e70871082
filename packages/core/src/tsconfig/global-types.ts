import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { entriesOf, type Disk } from "../project/disk.ts";
import { stringsOf, type JsonObject } from "../project/json.ts";
import { upFrom } from "../project/paths.ts";

/** The build copies Node's types here. */
const OWN_TYPE_ROOT = fileURLToPath(new URL("node-types", import.meta.url));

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
