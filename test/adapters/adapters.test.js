// Each adapter under its real test runner. What they have in common is tested in stages/cli/adapters.
import test from "ava";
import { doctest } from "../support/project.js";
import { createProject, fence, runAdapter, RUNNERS } from "./_project.js";

const PASSING = fence("ts", "assert.equal(1 + 1, 2);");
const MISTYPED = fence("ts", 'const n: number = "one";');
const MISSPELT = fence("ts no_rnu", "1;");
const THROWING = fence("ts", 'console.log("so" + "far"); throw new RangeError("too big");');
/** It outlasts the default time limit of each runner. */
const SLOW = fence("ts timeout=60000", "await new Promise((resolve) => setTimeout(resolve, 15_000));");

const title = (line) => `README.md - Guide (line ${line})`;
const readme = (...fences) => ({ "README.md": `# Guide\n\n${fences.join("")}` });

for (const runner of Object.keys(RUNNERS)) {
  // AVA's tests are declared in another way when the run is slow, so that has a test of its own.
  const first = runner === "ava" ? PASSING : SLOW;

  test(`${runner}: each example is a test, and so is whatever else fails the run`, async (t) => {
    const directory = createProject(t, {
      ...readme(first, MISTYPED, fence("ts ignore", "?"), THROWING, MISSPELT),
      "known.md": MISTYPED,
      "a  b.md": PASSING,
      "a b.md": fence("ts", "throw new Error();"),
      "package.json": JSON.stringify({ name: "sample", type: "module", exports: "./index.ts" }),
      "index.ts": "export const one = 1;",
    });
    await doctest({ cwd: directory, paths: ["known.md"], updateBaseline: true });
    const { code, outcomes, printed } = await runAdapter(runner, directory, { denyWarnings: true, minCoverage: 50 });
    t.deepEqual(outcomes, {
      [title(3)]: "pass",
      [title(7)]: "fail",
      [title(11)]: "skip",
      [title(15)]: "fail",
      [title(19)]: "pass",
      "known.md (line 1)": "skip",
      "a b.md (line 1)": "pass",
      "a b.md (line 1) (2)": "fail",
      "README.md - invalid-attribute (line 19)": "fail",
      "example coverage": "fail",
    });
    t.is(code, 1);
    t.regex(printed, /README\.md:8:7: TS2322/);
    t.regex(printed, /README\.md:16:\d+: .*too big/);
    t.regex(printed, /README\.md:19:7: .*invalid-attribute/s);
    t.regex(printed, /sofar/);
    t.regex(printed, /diagnosis: mistake/);
  });

  test(`${runner}: a run with nothing but a skipped test succeeds`, async (t) => {
    const allowed = await runAdapter(runner, createProject(t, readme()), { passWithNoTests: true });
    t.like(allowed, { code: 0, outcomes: { "examples found": "skip" } });
  });
}

test("ava: a run may outlast the runner's default time limit", async (t) => {
  const directory = createProject(t, readme(SLOW, MISTYPED, MISSPELT));
  const { outcomes, printed } = await runAdapter("ava", directory, { denyWarnings: true }, { keepsDeadlines: true });
  t.like(outcomes, { [title(3)]: "pass", [title(7)]: "fail", [title(11)]: "pass" });
  t.regex(printed, /README\.md:11:7: .*invalid-attribute/s);
});
