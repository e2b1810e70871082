import test from "ava";
import { fence } from "../../../../support/project.js";
import { assertFixed, fixesFor, LIBRARY } from "../_fixing.js";

test("a name is imported from the entry point that has it", (t) =>
  assertFixed(t, [
    ['import { cube, prism } from "flat-shapes";', 'import { cube, prism } from "flat-shapes/solids";'],
    ['import { cube } from "flat-shapes/dist/cube";', 'import { cube } from "flat-shapes/solids";'],
    [
      "import {cube, double, prism} from 'flat-shapes' // all\ndouble(cube(1))",
      "import {double} from 'flat-shapes' // all\nimport {cube, prism} from 'flat-shapes/solids'\ndouble(cube(1))",
    ],
    ['import { cube } from "three";'],
  ]));

test("a name that two other entry points have is left", (t) => {
  const manifest = LIBRARY["package.json"];
  const files = {
    "package.json": { ...manifest, exports: { ...manifest.exports, "./old": "./src/old.ts" } },
    "src/old.ts": "export const cube = (side: number): number => side;\n",
  };
  return assertFixed(t, [['import { cube } from "flat-shapes";']], { files });
});

test("an entry point that is gone may have meant something else by a name, so another is only offered", async (t) => {
  const fixes = await fixesFor(t, fence('import { double } from "flat-shapes/bigint";'));
  t.like(fixes, [{ title: 'Import from "flat-shapes"', safe: false }]);
});

test("nothing is offered for an entry point that the package lists and lacks", async (t) => {
  const manifest = LIBRARY["package.json"];
  const exports = { ...manifest.exports, "./solid": "./src/gone.ts", "./lib": "./lib/gone.js" };
  for (const info of ["ts", "js"]) {
    for (const code of ['import { cube } from "flat-shapes/solid";', 'import { double } from "flat-shapes/lib";']) {
      t.deepEqual(await fixesFor(t, fence(code, info), { "package.json": { ...manifest, exports } }), []);
    }
  }
});
