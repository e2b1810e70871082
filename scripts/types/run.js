// Compares the built declarations with the record of them, and fails if they differ.
//   --record  rewrites the record instead
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";

const RECORD = "scripts/types/published.api.txt";
/** Inside the package, so that its entry points can be imported by name. */
const SCRATCH = "dist/.types-report";

/** API Extractor takes one entry point, so this one exports each of ours as a namespace. */
function allEntryPoints({ name, exports }) {
  const typed = Object.keys(exports).filter((subpath) => exports[subpath].types);
  const lines = typed.map((subpath) => {
    const specifier = posix.join(name, subpath);
    const namespace = specifier.replace(/\W/g, "_");
    return `import * as ${namespace} from "${specifier}";\nexport { ${namespace} };\n`;
  });
  return lines.join("");
}

/** API Extractor's report, less its notes on doc comments, which are no part of a type. */
function reportOfTypes() {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const folder = resolve(SCRATCH);
  const entry = join(folder, "all.d.ts");
  writeFileSync(entry, allEntryPoints(manifest));
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: entry,
      bundledPackages: [manifest.name],
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: { compilerOptions: { module: "nodenext", strict: true, types: ["node"] }, files: [entry] },
      },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: "all",
        reportFolder: folder,
        reportTempFolder: folder,
      },
      messages: { compilerMessageReporting: { default: { logLevel: "error" } } },
    },
  });
  const messageCallback = (message) => {
    message.handled = message.logLevel !== "error";
  };
  const { succeeded } = Extractor.invoke(config, { localBuild: true, messageCallback });
  if (!succeeded) throw new Error("API Extractor could not read the declarations.");
  return readFileSync(join(folder, "all.api.md"), "utf8").replace(/^ *\/\/ (?:@public|\(undocumented\)).*\n/gm, "");
}

function compareWithRecord(report) {
  if (report === readFileSync(RECORD, "utf8")) return;
  const built = join(SCRATCH, "built.txt");
  writeFileSync(built, report);
  spawnSync("git", ["--no-pager", "diff", "--no-index", RECORD, built], { stdio: "inherit" });
  console.error(`The published types differ from ${RECORD}.`);
  console.error("If code that was written for a release still compiles, run `npm run types:record`.");
  process.exitCode = 1;
}

const { values: flags } = parseArgs({ options: { record: { type: "boolean" } } });

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));
mkdirSync(SCRATCH, { recursive: true });
try {
  const report = reportOfTypes();
  if (flags.record) writeFileSync(RECORD, report);
  else compareWithRecord(report);
} finally {
  rmSync(SCRATCH, { recursive: true, force: true });
}
