// Builds dist/. `--js` stops after the JavaScript, for a quick edit loop.
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundle } from "./build/bundle.js";
import { writeDeclarations } from "./build/declarations.js";
import { copyNodeTypes } from "./build/node-types.js";
import { writeNotices } from "./build/notices.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const inputs = await bundle();
const copied = copyNodeTypes();
if (!process.argv.includes("--js")) {
  writeDeclarations();
  writeNotices([...inputs, ...copied]);
}
