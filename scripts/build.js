// Builds dist/. `--js` stops after the JavaScript, for a quick edit loop.
import { rmSync, writeFileSync } from "node:fs";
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
  const { settingsSchema } = await import("../dist/index.js");
  writeFileSync("dist/schema.json", `${JSON.stringify(settingsSchema(), null, 2)}\n`);
  writeDeclarations();
  writeNotices([...inputs, ...copied]);
}
