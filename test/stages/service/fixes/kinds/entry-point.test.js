import test from "ava";
import { assertFixed, LIBRARY } from "../_fixing.js";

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
