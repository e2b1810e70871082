import { join } from "node:path";
import test from "ava";
import { docComment, fence, project, REPOSITORY } from "../support/project.js";

const example = (code) => docComment(`@example\n${code}`);

/** Each library's files, and the verdicts on its examples. */
const LIBRARIES = {
  "an object of exports": [
    {
      "index.js": [
        `${example("one(); // => 1")}function one() { return 1; }`,
        `${example("hidden() + one(); // => 6")}function hidden() { return require("node:path").sep.length * 5; }`,
        `module.exports = {\none,\n${example("two(); // => 2")}two() { return 2; },\nthree: () => 3,\n};`,
      ].join("\n"),
      "README.md":
        fence("oldStyle.three() + three(); // => 6", "js") + fence("three(); // => 4") + fence("four();", "js"),
    },
    ["passed", "mismatch", "thrown", "passed", "passed", "passed"],
  ],
  "a class": [
    {
      "index.js": `class Queue {\n${example("new Queue().size(); // => 0")}size() { return 0; }\n}\nmodule.exports = Queue;`,
    },
    ["passed"],
  ],
  "a function with members": [
    {
      "index.js": `${example('lower("A"); // => "a"')}module.exports = function lower(s) { return s.toLowerCase(); };\nmodule.exports.upper = (s) => s.toUpperCase();`,
      "README.md": fence('oldStyle("A") + oldStyle.upper("b") + upper("c"); // => "aBC"', "js"),
    },
    ["passed", "passed"],
  ],
  "declarations with `export =`": [
    {
      "index.js": "module.exports = Object.assign((n) => n + 1, { zero: 0 });",
      "index.d.ts":
        "declare function next(n: number): number;\ndeclare namespace next { const zero: 0; type Step = 1; }\nexport = next;",
      "README.md": fence("const step: Step = 1;\noldStyle(zero + step); // => 2") + fence('oldStyle("1");'),
    },
    ["passed", "compile-error TS2345"],
  ],
};

for (const [name, [files, expected]] of Object.entries(LIBRARIES)) {
  test.serial(`the prelude serves CommonJS: ${name}`, async (t) => {
    const p = project(t, {
      "package.json": { name: "old-style", main: "index.js" },
      "tsconfig.json": null,
      "src/index.ts": null,
      "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript-5") },
      ...files,
    });
    t.deepEqual(await p.verdicts(), expected);
    t.deepEqual(await p.verdicts(["--compiler", "project"]), expected);
  });
}
