// Node's types, for projects that have none. As a dependency they would be hoisted into the user's own compilation.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, posix, resolve } from "node:path";
import { globSync } from "tinyglobby";

const TARGET = "dist/node-types";

/** Returns a path inside each package that was copied. */
export function copyNodeTypes() {
  const node = resolve("node_modules/node-types/package.json");
  const undici = createRequire(node).resolve("undici-types/package.json");
  cpSync(dirname(node), `${TARGET}/node`, { recursive: true, filter: (path) => basename(path) !== "node_modules" });
  cpSync(dirname(undici), `${TARGET}/undici-types`, { recursive: true });
  // npm packs no nested node_modules, so the one package finds the other by a relative path.
  for (const path of globSync(`${TARGET}/node/**/*.d.ts`)) {
    const specifier = posix.relative(dirname(path), `${TARGET}/undici-types/index.js`);
    const text = readFileSync(path, "utf8");
    writeFileSync(path, text.replaceAll(/["']undici-types["']/g, `"${specifier}"`));
  }
  return [node, undici].map((path) => path.replaceAll("\\", "/"));
}
