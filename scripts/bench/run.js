// Times the built `doctest` beside the compiler alone and other tools. The figures go to stdout, as Markdown for
// docs/speed.md. Progress and the targets go to stderr.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { formatFigures } from "./markdown.js";
import { measure, PARTS } from "./measure.js";
import { timeStages } from "./stages.js";
import { formatTargets } from "./targets.js";
import { DOCTEST } from "./tools.js";

const OPTIONS = {
  only: { type: "string", default: PARTS.join(",") },
  "no-peers": { type: "boolean" },
  sizes: { type: "string", default: "10,100,1000,10000" },
  runs: { type: "string", default: "3" },
  project: { type: "string" },
  help: { type: "boolean" },
};

const USAGE = `Usage: npm run bench -- [options]

  --only PARTS   some of ${OPTIONS.only.default}
  --no-peers     leave out the other tools, which are installed on first use
  --sizes SIZES  numbers of examples (default: ${OPTIONS.sizes.default})
  --runs N       keep the best of N runs (default: ${OPTIONS.runs.default})
  --project DIR  time an existing project by stage instead; what follows a further -- goes to doctest`;

function positiveInteger(text, flag) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${flag}: "${text}" is not a positive whole number.`);
  return Number(text);
}

function readOptions() {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const parts = new Set(values.only.split(","));
  const unknown = [...parts].find((part) => !PARTS.includes(part));
  if (unknown !== undefined) throw new Error(`--only: "${unknown}" is not one of ${PARTS.join(", ")}.`);
  if (values["no-peers"]) parts.delete("peers");

  // npm runs scripts from the repository's root, and keeps the caller's folder in INIT_CWD.
  const project = values.project && resolve(process.env.INIT_CWD ?? ".", values.project);
  if (project && !existsSync(project)) throw new Error(`--project: ${project} does not exist.`);
  if (!project && positionals.length > 0) throw new Error(`Unexpected argument "${positionals[0]}".`);

  const sizes = values.sizes.split(",").map((size) => positiveInteger(size, "--sizes"));
  const runs = positiveInteger(values.runs, "--runs");
  return { help: values.help, parts, sizes, runs, project, positionals };
}

async function main() {
  const options = readOptions();
  if (options.help) return console.log(USAGE);
  if (!existsSync(DOCTEST)) throw new Error("There is no build to time. Run `npm run build` first.");
  if (options.project) return console.log(await timeStages(options.project, options.positionals, options.runs));

  const scratch = mkdtempSync(join(tmpdir(), "tskeptic-bench-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
  process.on("SIGINT", () => process.exit(130));

  const figures = await measure(options, scratch);
  console.log(formatFigures(figures, options.runs));
  console.error(`\n${formatTargets(figures)}`);
  if (figures.errors.length > 0) throw new Error(`\nNot measured:\n\n${figures.errors.join("\n\n")}`);
}

await main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
