// No verdict depends on another example, on which modules are skipped, or on the cache.
import { join } from "node:path";
import test from "ava";
import { docComment, fence, MANIFEST, OPTIONS, project, REPOSITORY } from "../support/project.js";

const dependency = (name, types, more = {}) => ({
  [`node_modules/${name}/package.json`]: { name, version: "1.0.0", type: "module", main: "i.js" },
  [`node_modules/${name}/i.js`]: "export const v = 1;",
  [`node_modules/${name}/i.d.ts`]: `${types}\nexport const v: 1;`,
  ...Object.fromEntries(Object.entries(more).map(([file, text]) => [`node_modules/${name}/${file}`, text])),
});

const DEPENDENCIES = {
  ...dependency("host", "export interface App {}"),
  ...dependency("plug", 'import "host";\ndeclare module "host" { interface App { extra?: 1 } }'),
  ...dependency("global", "declare global { type Added = 1 }"),
  ...dependency("indirect", 'import "global";'),
  ...dependency("by-path", '/// <reference path="./script.d.ts" />', { "script.d.ts": "type Scripted = 1;" }),
  ...dependency("by-types", '/// <reference types="typed" />'),
  ...dependency("by-lib", '/// <reference lib="dom" />'),
  ...dependency("umd", "export as namespace Umd;\nexport type T = 1;"),
  ...dependency("jsx", "", {
    "jsx-runtime.d.ts":
      "declare global { type FromJsx = 1 }\nexport namespace JSX { interface IntrinsicElements { a: {} } }",
    "package.json": { name: "jsx", exports: { "./jsx-runtime": "./jsx-runtime.js" } },
  }),
  "node_modules/@types/typed/package.json": { name: "@types/typed", types: "index.d.ts" },
  "node_modules/@types/typed/index.d.ts": "declare namespace Typed {\nexport type T = 1;\n}",
};

/** What a module brings in, and the error of an example that uses it without the import. */
const LEAKS = [
  ["plug", 'import type { App } from "host";\ntype T = App["extra"];', "TS2339"],
  ["global", "type T = Added;", "TS2304"],
  ["indirect", "type T = Added;", "TS2304"],
  ["by-path", "type T = Scripted;", "TS2304"],
  ["by-types", "type T = Typed.T;", "TS2503"],
  ["by-lib", "type T = HTMLElement;", "TS2304"],
  ["umd", "type T = Umd.T;", "TS2503"],
];

const COMPILERS = [undefined, "typescript-5", "typescript"];
const compilerFiles = (installed) =>
  installed && { "node_modules/typescript": { link: join(REPOSITORY, "node_modules", installed) } };

for (const installed of COMPILERS) {
  const args = ["--compiler", installed ? "project" : "native"];
  const under = `under ${installed ?? "the bundled compiler"}`;

  test.serial(`an example has the globals that it brings in, and no other's, ${under}`, async (t) => {
    const pairs = LEAKS.map(([name, use]) => fence(`import { v } from "${name}";\n${use}`) + fence(use));
    const jsx =
      fence("/** @jsxImportSource jsx */\ntype T = FromJsx;\n<a />;", "tsx no_run") + fence("type T = FromJsx;");
    const assigned = fence("settings.debug = true;", "js no_run") + fence("settings.debug;", "ts no_run");
    const { verdicts } = project(t, {
      ...DEPENDENCIES,
      ...compilerFiles(installed),
      "tsconfig.json": { compilerOptions: { ...OPTIONS, jsx: "react-jsx", types: [] }, include: ["src"] },
      "README.md": pairs.join("") + jsx + assigned,
    });
    const expected = [...LEAKS.map(([, , code]) => code), "TS2304", "TS2304"];
    t.deepEqual(
      await verdicts(args),
      expected.flatMap((code) => ["passed", `compile-error ${code}`]),
    );
  });
}

test.serial("a second reading has no other example's augmentation", async (t) => {
  const use = 'import type { App } from "host";\nconst app: App = make();\napp.extra;';
  const { report } = project(t, {
    ...DEPENDENCIES,
    "README.md": fence(`import { v } from "plug";\n${use}\nrun(...);`) + fence(`${use}\nrun(...);`),
  });
  const { examples } = await report();
  t.deepEqual(
    examples.map(({ diagnosis }) => diagnosis),
    ["fragment", "mistake"],
  );
});

test.serial("the prelude does not yield to a global that only another document brings in", async (t) => {
  const { verdicts } = project(t, {
    ...dependency("global", "declare global { function double(text: string): string }"),
    "src/other.ts": `import "global";\n${docComment("@example\nother;")}export const other = 1;`,
    "README.md": fence("double(2); // => 4"),
  });
  t.deepEqual(await verdicts(), ["passed", "passed"]);
});

const REGISTRY = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "src/index.ts": 'export * from "./registry.ts";\nexport * from "./usd.ts";',
  "src/registry.ts": "export const all: string[] = [];",
  "src/usd.ts": 'import { all } from "./registry.ts";\nexport const usd = all.push("USD");',
};

test.serial("a failure is confirmed with no module skipped", async (t) => {
  const { verdicts } = project(t, {
    ...REGISTRY,
    "README.md": fence('all; // => ["USD"]') + fence("assert.equal(all.length, 1);") + fence('all; // => ["EUR"]'),
  });
  t.deepEqual(await verdicts(), ["passed", "passed", "mismatch"]);
});

test.serial("a module that throws as it loads fails the examples that do not use it too", async (t) => {
  const broken = { "src/usd.ts": 'export const usd = JSON.parse("{");', "README.md": fence("all;") };
  t.deepEqual(await project(t, { ...REGISTRY, ...broken }).verdicts(), ["thrown"]);
});

test.serial("an example has what its own file declares globally, though no tsconfig includes the file", async (t) => {
  const method = `${docComment("@example\n[1, 2].last(); // => 2")}last(): T;`;
  const unexported = `${docComment("@example\nconst own: Box = box;\nnew Box();")}class Box { #size = 1 }`;
  const { verdicts } = project(t, {
    "extra/last.ts": `export {};\ndeclare global { interface Array<T> {\n${method}\n} }\nArray.prototype.last = function () { return this.at(-1); };`,
    "src/box.ts": `export {};\n${unexported}\ndeclare global { var box: Box }\nglobalThis.box = new Box();`,
  });
  t.deepEqual(await verdicts(), ["passed", "passed"]);
});

test.serial("an example in a typesVersions file runs the code that the file describes", async (t) => {
  const declared = (name) => `${docComment(`@example\n${name}; // => 1`)}export const ${name}: number;`;
  const { verdicts } = project(t, {
    "package.json": {
      name: "flat-shapes",
      type: "module",
      main: "index.js",
      typesVersions: { "*": { "*": ["ts5/*"] } },
    },
    "src/index.ts": null,
    "index.js": "export const one = 1;",
    "more.js": "export const two = 2;",
    "ts5/index.d.ts": declared("one"),
    "ts5/more.d.ts": declared("two"),
  });
  t.deepEqual(await verdicts(), ["passed", "mismatch"]);
});

for (const installed of COMPILERS.slice(0, 2)) {
  test.serial(`the prelude gives JavaScript the types that its JSDoc names, under ${installed ?? "7"}`, async (t) => {
    const { verdicts } = project(t, {
      ...compilerFiles(installed),
      "tsconfig.json": { compilerOptions: { ...OPTIONS, allowJs: true, checkJs: true }, include: ["src"] },
      "README.md": [
        fence("/** @type {First<[Size]>} */\nconst size = square(1);", "js"),
        fence('/** @type {Size} */\nconst size = "large";', "js"),
        fence('/** @typedef {string} Size */\n/** @type {Size} */\nconst size = "large";', "js"),
      ].join(""),
    });
    t.deepEqual(await verdicts(["--compiler", installed ? "project" : "native"]), [
      "passed",
      "compile-error TS2322",
      "passed",
    ]);
  });
}

test.serial("an example that sets a timer is run only once, and keeps its place on one thread", async (t) => {
  const log = (word) => `import fs from "node:fs";\nfs.appendFileSync("runs.txt", "${word} ");\n`;
  const waiting = `${log("waiting")}all;\nsetTimeout(() => assert.fail());`;
  const p = project(t, { ...REGISTRY, "README.md": fence(log("plain")) + fence(waiting) });
  t.deepEqual(await p.verdicts(["--test-threads", "1"]), ["passed", "thrown"]);
  t.is(p.read("runs.txt"), "plain waiting ");
});

/** Each passes at first, and rests on one thing outside its code. */
const OUTSIDE = {
  file: 'import fs from "node:fs";\nfs.readFileSync("data.txt", "utf8"); // => "a"',
  module: 'import { v } from "plain";\nv; // => 1',
  variable: 'process.env.FLAVOUR; // => "a"',
  zone: "new Date(0).getHours(); // => 0",
  locale: '(1.5).toLocaleString(); // => "1.5"',
  preloaded: 'import path from "node:path";\npath.flavour; // => undefined',
  nothing: "double(1); // => 2",
};

test.serial("no verdict depends on the cache", async (t) => {
  const p = project(t, {
    ...dependency("plain", ""),
    "data.txt": "a",
    "patch.cjs": "",
    "README.md": Object.values(OUTSIDE)
      .map((code) => fence(code, "js"))
      .join(""),
  });
  const env = { FLAVOUR: "a", TZ: "UTC", LC_ALL: "en_US.UTF-8" };
  const preload = { NODE_OPTIONS: `--require "${join(p.root, "patch.cjs")}"` };
  /** Each change stays. With it go the examples that it breaks, and those that are then reused. */
  const steps = [
    [{}, {}, [], []],
    [{}, {}, [], ["module", "variable", "zone", "locale", "preloaded", "nothing"]],
    [
      { "data.txt": "b", "node_modules/plain/i.js": "export const v = 2;" },
      { FLAVOUR: "b" },
      ["file", "module", "variable"],
      ["zone", "locale", "preloaded", "nothing"],
    ],
    [{}, { TZ: "Asia/Tokyo" }, ["zone"], []],
    // Windows takes its locale from no variable.
    ...(process.platform === "win32" ? [] : [[{}, { LC_ALL: "de_DE.UTF-8" }, ["locale"], []]]),
    [{}, preload, [], []],
    [{ "patch.cjs": 'require("node:path").flavour = 1;' }, {}, ["preloaded"], []],
  ];
  const broken = [];
  for (const [files, variables, breaks, reused] of steps) {
    p.write(files);
    broken.push(...breaks);
    const { examples } = await p.report([], { env: Object.assign(env, variables) });
    const namesOf = (test) => Object.keys(OUTSIDE).filter((_, index) => test(examples[index]));
    t.deepEqual([namesOf(({ status }) => status === "failed"), namesOf(({ cached }) => cached)], [broken, reused]);
  }
});
