import test from "ava";
import { assertFixed } from "../_fixing.js";

test("an import gets the extension that it lacks", (t) =>
  assertFixed(t, [
    ['import { cube } from "./src/solids";\ncube(1);', 'import { cube } from "./src/solids.js";\ncube(1);'],
    ['import { double } from "./src";\ndouble(1);', 'import { double } from "./src/index.js";\ndouble(1);'],
    ['import { mine } from "./my-own";\nmine();'],
  ]));
