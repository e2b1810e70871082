// Runs the tests on instrumented source, and fails if they do or if too few lines ran. Arguments go to AVA.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import spawn from "cross-spawn";
import { globSync } from "tinyglobby";
import { instrument } from "./instrument.js";
import { HITS_FILE, instrumentedPath, isMeasured, OUTPUT, ROOT } from "./paths.js";
import { coverageMapOf, formatSummary, writeReports } from "./report.js";

const MINIMUM_PERCENT_OF_LINES = 90;

/** Writes an instrumented copy of every source file, so that one which is never loaded counts as uncovered. */
function instrumentSource() {
  const paths = globSync("packages/*/src/**").map((path) => resolve(path));
  const files = [];
  let offset = 0;
  for (const path of paths.filter(isMeasured).sort()) {
    const { code, statements } = instrument(readFileSync(path, "utf8"), { path, hitsFile: HITS_FILE, offset });
    const copy = instrumentedPath(path);
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, code);
    files.push({ path, offset, statements });
    offset += statements.length;
  }
  return { files, statementCount: offset };
}

function succeeds(program, args, env) {
  const { status, error } = spawn.sync(program, args, { stdio: "inherit", env: { ...process.env, ...env } });
  if (error) throw error;
  return status === 0;
}

function build(...flags) {
  if (!succeeds(process.execPath, ["scripts/build.js", ...flags])) throw new Error("The build failed.");
}

/** Returns whether the tests passed. It leaves the ordinary build in dist/. */
function runTests(statementCount) {
  const clearHits = () => writeFileSync(HITS_FILE, new Uint8Array(statementCount));
  try {
    clearHits();
    build("--coverage");
    // The build runs the bundle to write the schema, which is not a test.
    clearHits();
    return succeeds(resolve("node_modules/.bin/ava"), process.argv.slice(2), { TSKEPTIC_TEST_COVERAGE: "1" });
  } finally {
    build();
  }
}

process.chdir(ROOT);
// Ctrl-C reaches AVA too. This process outlives it, to put the ordinary build back.
process.on("SIGINT", () => {});
rmSync(OUTPUT, { recursive: true, force: true });

const { files, statementCount } = instrumentSource();
const passed = runTests(statementCount);

const coverageMap = coverageMapOf(files, readFileSync(HITS_FILE));
writeReports(coverageMap);
console.log(formatSummary(coverageMap));

const isCovered = coverageMap.getCoverageSummary().lines.pct >= MINIMUM_PERCENT_OF_LINES;
if (!isCovered) console.error(`Line coverage is under ${MINIMUM_PERCENT_OF_LINES}%.`);
if (!passed) console.error("The tests failed: see AVA's results above.");
process.exitCode = passed && isCovered ? 0 : 1;
