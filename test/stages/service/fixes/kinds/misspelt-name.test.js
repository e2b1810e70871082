import test from "ava";
import { fence } from "../../../../support/project.js";
import { assertFixed, fixesFor } from "../_fixing.js";

test("a variable, an export, a type, a global and an import get the name that was meant", (t) =>
  assertFixed(t, [
    ["const length = 2;\ndouble(lenght);", "const length = 2;\ndouble(length);"],
    ["doubel(2);\ndoubel(3);", "double(2);\ndouble(3);"],
    ["const options: Optoins = {};", "const options: Options = {};"],
    ["consle.log(double(2));", "console.log(double(2));"],
    ["const radius = 2;\nconsole.log({ raduis });", "const radius = 2;\nconsole.log({ raduis: radius });"],
    [
      'import { sqaure } from "flat-shapes";\nconsole.log(sqaure(2), "sqaure");',
      'import { square } from "flat-shapes";\nconsole.log(square(2), "sqaure");',
    ],
    [
      'import { sqaure as make } from "flat-shapes";\nmake(2);',
      'import { square as make } from "flat-shapes";\nmake(2);',
    ],
  ]));

test("a name is left if its fix would bring another problem, or if it is the reader's own", (t) =>
  assertFixed(t, [['doubel("2");'], ["double(myNumber);"], ['import { double, doubel } from "flat-shapes";']]));

test("a variable of an earlier block is a rival to an export", async (t) => {
  const files = { "src/index.ts": "export const combineReducers = () => 1;\n" };
  const fixes = await fixesFor(t, fence("const combinedReducer = 1;") + fence("console.log(combinedReducers);"), files);
  t.deepEqual(
    fixes.map(({ safe }) => safe),
    [false, false],
  );
});

test("two names that fit equally are both offered, and neither is safe", async (t) => {
  const files = { "src/index.ts": "export const parseDate = () => 1;\nexport const parseData = () => 2;\n" };
  const fixes = await fixesFor(t, fence("parseDat();"), files);
  t.deepEqual(fixes.map(({ page, safe }) => [page, safe]).sort(), [
    [fence("parseData();"), false],
    [fence("parseDate();"), false],
  ]);
});

test("a variable of a block that is continued is in scope", async (t) => {
  const page = (name) => fence("const price = double(1);") + fence(`double(${name});`, "ts continue");
  t.like(await fixesFor(t, page("prcie")), [{ safe: true, page: page("price") }]);
});
