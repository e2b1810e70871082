import test from "ava";
import { register as registerWithAva } from "../../../../packages/cli/src/adapters/ava.ts";
import { register as registerWithNode } from "../../../../packages/cli/src/adapters/node-test.ts";
import { runSuite } from "../../../../packages/cli/src/adapters/suite.ts";
import { register as registerWithVitest } from "../../../../packages/cli/src/adapters/vitest.ts";
import { fence, project } from "../../../support/project.js";

test("finding no example is a test that fails", async (t) => {
  const [only, ...others] = await runSuite({ cwd: project(t).root });
  t.like(only, { title: "examples found", skip: undefined });
  t.true(only.error instanceof Error);
  t.deepEqual(others, []);
});

test("options reach the run", async (t) => {
  const { root } = project(t, { "README.md": fence("throw new Error();") });
  const passes = { title: "README.md (line 1)", skip: undefined, error: undefined };
  t.deepEqual(await runSuite({ cwd: root, noRun: true }), [passes]);
});

test("bad configuration is thrown with its message, and no test is declared", async (t) => {
  const options = { cwd: project(t).root, paths: ["missing.md"] };
  for (const register of [registerWithAva, registerWithNode, registerWithVitest]) {
    await t.throwsAsync(register(t.fail, options), { name: "UsageError", message: /missing\.md/ });
  }
});
