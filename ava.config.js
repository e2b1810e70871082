import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { bundleForTests } from "./scripts/build/for-tests.js";
import { groupedFiles } from "./test/support/groups.js";

/** Each run of AVA bundles the source into a folder of its own, so no test sees a copy that is old or half written. */
async function bundleSource() {
  const cache = join(import.meta.dirname, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "tskeptic-tests-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  await bundleForTests(folder, { instrumented: process.env.TSKEPTIC_TEST_COVERAGE !== undefined });
  return folder;
}

const isGrouped = process.argv.slice(2).every((word) => word.startsWith("-") || word.startsWith("test/groups/"));
const files = isGrouped ? groupedFiles() : ["test/**/*.test.js"];
const placeOf = (path) => files.findIndex((file) => join(import.meta.dirname, file) === path);

export default async () => ({
  files,
  sortTestFiles: (a, b) => placeOf(a) - placeOf(b),
  require: ["./test/support/set-up.js"],
  environmentVariables: { TSKEPTIC_TEST_BUNDLE: await bundleSource() },
  timeout: "5m",
  // Some files wait for a timer or for the registry.
  concurrency: availableParallelism() + 2,
  workerThreads: false,
});
