import test from "ava";
import { assertFixed } from "../_fixing.js";

test("the package and its entry points get the name that was meant, in the author's quotes", (t) =>
  assertFixed(t, [
    ["import * as all from 'flat-shaeps'\nall.double(1)", "import * as all from 'flat-shapes'\nall.double(1)"],
    [
      'import * as all from "flat-shapes/solid";\nall.cube(1);',
      'import * as all from "flat-shapes/solids";\nall.cube(1);',
    ],
    ['import { draw } from "round-shapes";\ndraw();'],
  ]));
