import test from "ava";
import { fence } from "../../../../support/project.js";
import { assertFixed, fixesFor } from "../_fixing.js";

test("a member, an option and a member of a namespace get the name that was meant", (t) =>
  assertFixed(t, [
    ["square(2).widht;", "square(2).width;"],
    ["new Ruler().extnd(1).getLength();", "new Ruler().extend(1).getLength();"],
    ["measure(square(1), { precison: 2 });", "measure(square(1), { precision: 2 });"],
    ["const { hieght } = square(1);\ndouble(hieght);", "const { height } = square(1);\ndouble(height);"],
    [
      'import * as shapes from "flat-shapes";\nshapes.sqare(1);',
      'import * as shapes from "flat-shapes";\nshapes.square(1);',
    ],
    ['"text".toUppercase();', '"text".toUpperCase();'],
  ]));

test("JavaScript that throws for a misspelt member is mended, and what passes is left", (t) =>
  assertFixed(t, [["new Ruler().makrs.length;", "new Ruler().marks.length;"], ["new Ruler().makrs = [];"]], {
    info: "js",
  }));

test("a member of another of the library's types is no misspelling", (t) => {
  const files = { "src/index.ts": "export interface Box { value: number }\nexport const boxes = () => [1];\n" };
  return assertFixed(t, [["boxes().value;"]], { files });
});

test("a name that is near, but another word, is only offered", async (t) => {
  t.deepEqual(await fixesFor(t, fence("new Ruler().setLength();")), [
    { title: "Change `setLength` to `getLength`", safe: false, page: fence("new Ruler().getLength();") },
  ]);
});
