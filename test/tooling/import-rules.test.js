// The rules in .dependency-cruiser.js, on a made-up source tree.
import { join } from "node:path";
import test from "ava";
import { launch, project, REPOSITORY } from "../support/project.js";

const DEPCRUISE = join(REPOSITORY, "node_modules/.bin/depcruise");
const CONFIG = join(REPOSITORY, ".dependency-cruiser.js");

const LEAF = "export type T = 1;";
const importing = (specifier) => `import "${specifier}";\n${LEAF}`;
const importingType = (specifier) => `import type { T as U } from "${specifier}";\nexport type T = U[];`;

/** Paths are relative to packages/. Each violation is given as "rule importer". */
async function lint(t, sources) {
  const files = Object.entries(sources).map(([path, text]) => [`packages/${path}`, text]);
  const { root } = project(t, Object.fromEntries(files));
  const args = ["--config", CONFIG, "--output-type", "err-long", "packages"];
  const { code, stdout } = await launch(DEPCRUISE, args, { cwd: root }).ended;
  const errors = stdout.matchAll(/error ([a-z-]+)\S*: packages\/(\S+)/g);
  const violations = Array.from(errors, ([, rule, importer]) => `${rule} ${importer}`);
  return { code, stdout, violations: violations.sort() };
}

test("imports from lower layers are allowed", async (t) => {
  const { code, stdout } = await lint(t, {
    "core/src/base/a.ts": importing("node:fs"),
    "core/src/model/b.ts": importing("../base/a.ts"),
    "service/src/judge/c.ts": importing("../../../core/src/model/b.ts"),
  });
  t.is(code, 0, stdout);
});

test("cycles, imports from higher layers and unlisted folders are refused", async (t) => {
  const { code, stdout, violations } = await lint(t, {
    "core/src/model/cycle-a.ts": importingType("./cycle-b.ts"),
    "core/src/model/cycle-b.ts": `void import("./cycle-a.ts");\n${LEAF}`,
    "core/src/base/upward.ts": importingType("../project/resolve/leaf.ts"),
    "core/src/project/resolve/leaf.ts": LEAF,
    "core/src/project/workspace/nested.ts": 'void import("../resolve/leaf.ts");',
    "core/src/model/to-runner.ts": importing("../../../runner/src/parent/leaf.ts"),
    "core/src/model/new/unlisted.ts": importing("node:path"),
    "runner/src/parent/leaf.ts": LEAF,
    "runner/src/parent/to-worker.ts": importing("../worker/leaf.ts"),
    "runner/src/worker/leaf.ts": LEAF,
    "runner/src/worker/to-parent.ts": importing("../parent/leaf.ts"),
    "service/src/judge/impure.ts": importing("node:fs"),
  });
  t.not(code, 0);
  t.deepEqual(violations, [
    "cycle core/src/model/cycle-a.ts",
    "layer-order core/src/base/upward.ts",
    "layer-order core/src/model/to-runner.ts",
    "layer-order core/src/project/workspace/nested.ts",
    "layer-order runner/src/parent/to-worker.ts",
    "layer-order runner/src/worker/to-parent.ts",
    "pure-judge service/src/judge/impure.ts",
    "unlisted-folder core/src/model/new/unlisted.ts",
  ]);
  t.regex(stdout, /Add this folder to LAYERS/);
});
