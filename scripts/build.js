// Builds dist/.
//   --js        stops after the JavaScript, for a quick edit loop
//   --coverage  bundles the instrumented source that scripts/coverage/run.js has written
import { rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { bundle } from "./build/bundle.js";
import { writeDeclarations } from "./build/declarations.js";
import { copyNodeTypes } from "./build/node-types.js";
import { writeNotices } from "./build/notices.js";
import { instrumentedSource } from "./coverage/esbuild-plugin.js";

const { values: flags } = parseArgs({ options: { js: { type: "boolean" }, coverage: { type: "boolean" } } });

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const bundled = await bundle(flags.coverage ? [instrumentedSource] : []);
const copied = copyNodeTypes();
if (!flags.js) {
  const { settingsSchema } = await import("../dist/index.js");
  writeFileSync("dist/schema.json", `${JSON.stringify(settingsSchema(), null, 2)}\n`);
  writeDeclarations();
  writeNotices([...bundled, ...copied]);
}
