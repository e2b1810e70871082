import test from "ava";
import { repair } from "../../../../packages/core/src/fragments/repair/repair.ts";
import { parses } from "../../../../packages/core/src/syntax/parse.ts";

function repaired(text, language = "ts") {
  const result = repair({ text, runs: [[0, text.length, 0]] }, language);
  return {
    ...result,
    faults: result.faults.map(({ kind }) => kind),
    parses: parses(result.code.text, result.language),
  };
}

const CONVENTIONS = {
  "an ellipsis for an argument": "draw(1, ...);",
  "an ellipsis among members": "class Tile {\n  ...\n}",
  "a comment for a value": "const size = /* yours */;",
  "the inside of an object": "width: 1,\nheight: 2,",
  "the inside of a class": "async draw() {\n  return 1;\n}",
  "the end of a chain": ".draw(1)\n.clear();",
  "a case of a switch": 'case "round":\n  draw();',
  "an item of a list": "draw(1),",
  "brackets that are left open after an ellipsis": "draw({\n  width: 1,\n  ...",
};

for (const [name, code] of Object.entries(CONVENTIONS)) {
  test(`${name} is no fault`, (t) => t.like(repaired(code), { faults: [], parses: true }));
}

const FAULTS = [
  ["slip", "draw({ width: 1 height: 2 });"],
  ["slip", "draw(square(1);\nclear();"],
  ["slip", "draw(1));"],
  ["slip", 'draw("red);'],
  ["slip", "draw({ width: 1; height: 2 });"],
  ["cut-short", "function paint() {\n  draw(1);"],
  ["not-code", "npm install flat-shapes"],
  ["not-code", "Error: the width is negative\n    at draw (a.js:1:1)"],
];

for (const [kind, code] of FAULTS) {
  test(`${JSON.stringify(code)} is ${kind}`, (t) => t.deepEqual(repaired(code).faults, [kind]));
}

test("code that parses is left as it is", (t) => {
  const text = "draw(...sides);";
  t.like(repaired(text), { code: { text }, faults: [], isMislabelled: false });
});

test("a wrong label is noted, and the right one found", (t) => {
  t.like(repaired("const side: number = 1;", "js"), { language: "ts", isMislabelled: true, parses: true });
  t.like(repaired("const tile = <b>1</b>;", "ts"), { language: "tsx", isMislabelled: true, parses: true });
});

test("the number of ellipses makes no syntax error", (t) => {
  const lines = Array.from({ length: 101 }, (_, index) => `interface Tile${index} { ... }\ndraw(${index}, ...);`);
  t.like(repaired(lines.join("\n")), { faults: [], parses: true });
});
