// Neither git nor a watcher sees these files, and the compiler does not say where it has looked for one in vain.
import test from "ava";
import { ProjectService } from "../../../../packages/service/src/index.ts";
import { doctest, fence, OPTIONS, project, verdictOf } from "../../../support/project.js";

const dependency = (name, more) => ({ name, version: "1.0.0", type: "module", main: "i.js", ...more });

const FILES = {
  "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "preserve", types: [] }, include: ["src"] },
  "README.md": [
    fence("const o: Opt = {};", "ts no_run"),
    fence('import { v } from "dep";\nconst n: number = v;', "ts no_run"),
    fence('import { v } from "dep";\nv; // => 1', "js"),
    fence('import type { S } from "dep/sub";\nconst s: S = 1;'),
  ].join(""),
  "src/env.d.ts": '/// <reference path="../.gen/hidden.d.ts" />\ninterface Opt {}',
  "node_modules/dep/package.json": dependency("dep", { exports: { ".": "./i.js", "./sub": "./deep/sub.js" } }),
  "node_modules/dep/i.js": 'export * from "./v.js";',
  "node_modules/dep/v.js": "export const v = 1;",
  "node_modules/dep/i.d.ts": 'import type { T } from "./t.js";\nexport const v: T;',
  "node_modules/dep/deep/sub.js": "",
};

/** Each edit, the example whose verdict it changes, and that verdict. */
const EDITS = [
  [{ ".gen/hidden.d.ts": "interface Opt { hidden: 1 }" }, 0, "compile-error TS2741"],
  [{ "node_modules/dep/t.d.ts": "export type T = string;" }, 1, "compile-error TS2322"],
  [{ "node_modules/dep/t.d.ts": 'export type { T } from "other";' }, 1, "passed"],
  [{ "node_modules/other/index.d.ts": "export type T = boolean;" }, 1, "compile-error TS2322"],
  [{ "node_modules/dep/v.js": "export const v = 2;" }, 2, "mismatch"],
  [{ "node_modules/dep/deep/sub.d.ts": "export type S = number;" }, 3, "passed"],
  [{ "node_modules/dep/package.json": dependency("dep") }, 3, "compile-error TS2307"],
];

test.serial("the cache and a service both notice a change to a dependency or a hidden file, unasked", async (t) => {
  const { root, write } = project(t, FILES);
  const service = new ProjectService({ cwd: root, noCache: true });
  t.teardown(() => service.close());
  await service.run();
  let before = (await doctest({ cwd: root })).examples.map(verdictOf);

  for (const [edit, index, verdict] of EDITS) {
    const message = JSON.stringify(edit);
    t.not(before[index], verdict, message);
    write(edit);
    before = (await doctest({ cwd: root })).examples.map(verdictOf);
    t.is(before[index], verdict, message);
    t.deepEqual((await service.rerun()).examples.map(verdictOf), before, message);
  }
});
