import { join } from "node:path";
import test from "ava";
import {
  chooseCompiler,
  environmentOf,
  extract,
  loadWorkspace,
  PackageStages,
  startCompiler,
} from "../../../../packages/core/src/index.ts";
import { LibraryApi } from "../../../../packages/core/src/semantics/library-api.ts";
import { Memo } from "../../../../packages/core/src/base/cache/memo.ts";
import { CANVAS_FILES } from "../../../support/canvas.js";
import { fence, project, REPOSITORY } from "../../../support/project.js";

async function setUp(t, kind) {
  const link = { link: join(REPOSITORY, "node_modules/typescript-5") };
  const { root } = project(t, { ...CANVAS_FILES, "node_modules/typescript": link });
  const workspace = await loadWorkspace(root);
  const choice = chooseCompiler(kind, workspace.root, workspace.disk);
  const compiler = await startCompiler(choice, root);
  t.teardown(() => compiler.close());
  const environment = await environmentOf(workspace.root, workspace);
  return { root, stages: new PackageStages(environment, { choice, compiler: async () => compiler }) };
}

/** Each example, and the facts of its type error. */
const CASES = {
  "new Canvas().erase();": { member: { name: "erase", owner: "library", use: "called" }, involvesLibrary: true },
  '"text".erase();': { member: { owner: "other" }, involvesLibrary: false },
  'import * as all from "flat-shapes";\nall.erase;': { member: { owner: "module", use: "read" } },
  'const side = "2";\ndouble(side);': { involvesLibrary: true, names: ["double", "side"], hasGap: false },
  "area({ width: 1 /* ... */ });": { hasGap: true },
  "hold(someSide).halve();": { inferredFromHole: "actual" },
  "square(someSide).halve();": { inferredFromHole: undefined },
  "const value: unknown = 1;\nvalue.width;": { looseType: "unknown" },
};

for (const kind of ["native", "project"]) {
  test.serial(`the ${kind} compiler gives the facts of an error`, async (t) => {
    const { root, stages } = await setUp(t, kind);
    const path = join(root, "a.md");
    const codes = Object.keys(CASES);
    const extraction = await extract({ path, text: codes.map((code) => fence(code)).join("") });
    const checks = extraction.examples.map(async (example, index) => {
      const { diagnostics } = await stages.check(await stages.assemble({ path, extraction, example }));
      t.like(diagnostics.find(({ facts }) => facts)?.facts, CASES[codes[index]], codes[index]);
    });
    await Promise.all(checks);
  });

  test.serial(`the ${kind} compiler tells the library's exports and members from its other words`, async (t) => {
    const { stages } = await setUp(t, kind);
    const api = new LibraryApi({ ...stages.environment, checker: stages.library, memo: new Memo(), specifiers: [] });
    t.like((await api.exports()).get("circle"), [{ specifier: "flat-shapes/round" }]);
    const names = ["square", "draw", "colour", "made", "negative"];
    t.deepEqual(await Promise.all(names.map((name) => api.has(name))), [true, true, true, false, false]);
    t.deepEqual(await Promise.all(names.map((name) => api.mentions(name))), [true, true, true, true, false]);
  });
}
