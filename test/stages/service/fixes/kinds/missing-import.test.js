import test from "ava";
import { assertFixed, LIBRARY } from "../_fixing.js";

test("a name joins the list of imports in that list's style", (t) =>
  assertFixed(t, [
    [
      'import { area, square } from "flat-shapes";\ndouble(area(square(1)));',
      'import { area, double, square } from "flat-shapes";\ndouble(area(square(1)));',
    ],
    [
      'import {\n  square,\n  area,\n} from "flat-shapes";\nconst size: Size = square(double(1));\narea(size);',
      'import {\n  square,\n  area,\n  double,\n  type Size,\n} from "flat-shapes";\nconst size: Size = square(double(1));\narea(size);',
    ],
    [
      "import { cube } from 'flat-shapes/solids'\ndouble(cube(1))",
      "import { cube } from 'flat-shapes/solids'\nimport { double } from 'flat-shapes'\ndouble(cube(1))",
    ],
    [
      'import type { Size } from "flat-shapes";\nconst size: Size = square(1);',
      'import type { Size } from "flat-shapes";\nimport { square } from "flat-shapes";\nconst size: Size = square(1);',
    ],
    ["double(1);"],
    ['import { area } from "flat-shapes";\ndouble(1);'],
    ['import * as shapes from "flat-shapes";\nshapes.area(square(1));'],
  ]));

test("with no prelude, an example gets its first import", (t) => {
  const files = { "package.json": { ...LIBRARY["package.json"], doctest: { autoImport: false } } };
  const after = 'import { area, square } from "flat-shapes";\narea(square(1));';
  return assertFixed(t, [["area(square(1));", after]], { files });
});
