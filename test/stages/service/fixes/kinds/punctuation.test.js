import test from "ava";
import { fence } from "../../../../support/project.js";
import { assertFixed, fixesFor } from "../_fixing.js";

test("a missing or stray comma, bracket or quote is mended", (t) =>
  assertFixed(t, [
    ["area({ width: 1 height: 2 });", "area({ width: 1, height: 2 });"],
    ["area({\n  width: 1 // wide\n  height: 2,\n});", "area({\n  width: 1, // wide\n  height: 2,\n});"],
    ["area({ width: 1; height: 2 });", "area({ width: 1, height: 2 });"],
    ["measure(square(1),, {});", "measure(square(1), {});"],
    ["double(2));", "double(2);"],
    ["area({ width: 1, height: 2 );", "area({ width: 1, height: 2 });"],
    ["area({\n  width: 1,\n  height: 2,\n);", "area({\n  width: 1,\n  height: 2,\n});"],
    ['console.log("one two);', 'console.log("one two");'],
    ["double(1;\nconst sides = [1 2];", "double(1);\nconst sides = [1, 2];"],
  ]));

test("the types tell where a bracket belongs", (t) =>
  assertFixed(t, [
    ["measure(square(1, {});", "measure(square(1), {});"],
    ["console.log(measure(square(1), {});"],
    ["double(1 2);"],
  ]));

test("an arrow function gets the parenthesis that its parameter lacks, and no spare pair", (t) => {
  const right = "const sizes = [1].map((side) => ({\n  side,\n}));";
  return assertFixed(t, [
    [right.replace("}))", "})))"), right],
    [right.replace("(side)", "(side"), right],
    [right.replace("(side)", "side)"), right],
  ]);
});

test("what one mark would only make parse is left", (t) =>
  assertFixed(t, [
    ["const next = { ...state, state[key]: 1 };"],
    ["load()\n  .then((size) => send(area(size))\n  .catch((error) => send(error);"],
    ["double(1);\n>>> 2"],
    ["doublearea(square(1)));"],
  ]));

test("each place that would do is offered", async (t) => {
  const fixes = await fixesFor(t, fence("const n = double(1 + 2;"));
  t.deepEqual(
    fixes.map(({ page, safe }) => [page, safe]),
    [
      [fence("const n = double(1 + 2);"), false],
      [fence("const n = double(1) + 2;"), false],
    ],
  );
});
