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
  "UMD, with declarations in the form of an ES module": [
    {
      "index.js": "(function (make) { module.exports = make(); })(() => ({ six: () => 6 }));",
      "index.d.ts": "export function six(): number;",
      "README.md": fence("oldStyle.six() + six(); // => 12", "js") + fence("oldStyle.six(); // => 6"),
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

const BUILT_TO_COMMONJS = {
  "package.json": { name: "old-style", main: "lib/index.js", devDependencies: { typescript: "5" } },
  "tsconfig.json": { compilerOptions: { module: "commonjs", strict: true, outDir: "lib" }, include: ["src"] },
};

test("`export =` works beside imports, and `import * as` is `require` without esModuleInterop", async (t) => {
  const p = project(t, {
    ...BUILT_TO_COMMONJS,
    "src/index.ts": [
      'import * as Emitter from "events";\nimport { sep } from "path";\nimport * as count from "./count";',
      "class Bus extends Emitter { static size = count(sep); }\nexport = Bus;",
    ].join("\n"),
    "src/count.ts": "export = (text: string) => text.length;",
    "README.md":
      fence('"emit" in new oldStyle(); // => true') +
      fence('import Bus = require("old-style");\nBus.size; // => 1') +
      fence('import { size } from "old-style";\nsize; // => 2'),
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed", "mismatch"]);
});

test("a class that is injected for a decorated example is there for its metadata", async (t) => {
  const p = project(t, {
    ...BUILT_TO_COMMONJS,
    "tsconfig.json": { compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } },
    "src/index.ts": [
      "export class Logger {}\nexport const seen: string[] = [];\nexport const service: ClassDecorator = () => {};",
      "Object.assign(Reflect, { metadata: (_: string, [type]: Function[]) => void seen.push(type.name) });",
    ].join("\n"),
    "README.md": fence('@service\nclass App { constructor(logger: Logger) {} }\nseen; // => ["Logger"]'),
  });
  t.deepEqual(await p.verdicts(), ["passed"]);
});

test("`require` and `import` each get the source of their own condition", async (t) => {
  const p = project(t, {
    "package.json": { name: "dual", exports: { import: "./dist/index.mjs", require: "./dist/index.cjs" } },
    "src/index.ts": null,
    "src/index.mts": 'export const kind = "esm";',
    "src/index.cts": 'export const kind = "cjs";',
    "README.md": fence('require("dual").kind; // => "cjs"', "cjs") + fence('kind; // => "esm"', "mjs"),
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed"]);
});

test("examples are run under a jsconfig.json by the project's compiler too", async (t) => {
  const p = project(t, {
    "tsconfig.json": null,
    "jsconfig.json": {},
    "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript-5") },
    "README.md": fence('throw new Error("reached");'),
  });
  t.deepEqual(await p.verdicts(["--compiler", "project"]), ["thrown"]);
});
