// Builds the VS Code extension: `npm run package:vscode [-- FILE]` writes tskeptic.vsix, or FILE.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { COMMON } from "../build/bundle.js";
import { writeNotices } from "../build/notices.js";

const SOURCE = "packages/vscode";
const [given] = process.argv.slice(2);
const target = given && resolve(process.env.INIT_CWD ?? ".", given);
process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const stage = mkdtempSync(join(tmpdir(), "tskeptic-vscode-"));
process.on("exit", () => rmSync(stage, { recursive: true, force: true }));

const { metafile } = await build({
  ...COMMON,
  entryPoints: [`${SOURCE}/src/extension.ts`],
  outdir: stage,
  outExtension: { ".js": ".cjs" },
  format: "cjs",
  external: ["vscode"],
});
writeNotices(Object.keys(metafile.inputs), stage);
for (const name of ["README.md", "syntaxes"]) cpSync(join(SOURCE, name), join(stage, name), { recursive: true });
cpSync("LICENSE", join(stage, "LICENSE"));

const readManifest = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const files = ["extension.cjs", "syntaxes", "LICENSE", "THIRD-PARTY-NOTICES.txt"];
const manifest = { ...readManifest(SOURCE), version: readManifest(".").version, devDependencies: undefined, files };
writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));

const packagePath = target ?? resolve("tskeptic.vsix");
await createVSIX({ cwd: stage, packagePath, dependencies: false, allowMissingRepository: true });
