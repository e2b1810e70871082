// Node's types, for projects that have none. As a dependency they would be hoisted into the user's own compilation.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import { globSync } from "tinyglobby";

const TARGET = "dist/node-types";

/** Returns a path inside each package that was copied. */
export function copyNodeTypes() {
  cpSync("node_modules/@types/node", `${TARGET}/node`, { recursive: true });
  cpSync("node_modules/undici-types", `${TARGET}/undici-types`, { recursive: true });
  // npm packs no nested node_modules, so the one package finds the other by a relative path.
  for (const path of globSync(`${TARGET}/node/**/*.d.ts`)) {
    const undici = posix.relative(dirname(path), `${TARGET}/undici-types/index.js`);
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(/["']undici-types["']/g, `"${undici}"`));
  }
  return ["node_modules/@types/node/index.d.ts", "node_modules/undici-types/index.d.ts"];
}
