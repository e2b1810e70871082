// AVA loads this before each test file. Only the stage tests import TypeScript, so only they pay for tsx. It is
// registered here and not by a flag, which the processes and threads that a test starts would inherit.
import { register } from "node:module";
import test from "ava";

const STAGE_TESTS = new URL("../stages/", import.meta.url).href;

if (test.meta.file.startsWith(STAGE_TESTS)) {
  // The hook that is registered first runs last, so tsx gets its source from this one.
  if (process.env.TSKEPTIC_TEST_COVERAGE) register("../../scripts/coverage/module-hooks.js", import.meta.url);
  await import("tsx");
}
