import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { bundleForTests } from "./scripts/build/for-tests.js";

/** Each run of AVA bundles the source into a folder of its own, so no test sees a copy that is old or half written. */
async function bundleSource() {
  const cache = join(import.meta.dirname, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "tskeptic-tests-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  await bundleForTests(folder, { instrumented: process.env.TSKEPTIC_TEST_COVERAGE !== undefined });
  return folder;
}

export default async () => ({
  files: ["test/**/*.test.js"],
  require: ["./test/support/set-up.js"],
  environmentVariables: { TSKEPTIC_TEST_BUNDLE: await bundleSource() },
  timeout: "5m",
  // Some files wait for a timer or for the registry.
  concurrency: availableParallelism() + 1,
  workerThreads: false,
});
