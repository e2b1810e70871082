// What a bundler would do for a library, without Vite: assets, constants and polyfills. Also `tempdir`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { browserProject, diagnoses, pageOf } from "../support/browser.js";

const ASSETS = {
  "src/look.css": ".box { color: red }",
  "src/a.module.css":
    '/* .not {} */ .box, .wide-box:hover { margin: 0.5em; background: url(a.png) } :global(.page) { content: ".no" }',
  "src/b.module.scss": ".card { &-title { margin: 0 } }",
  "src/note.txt": 'a "note"\n',
  "src/my icon.svg": "<svg />",
  "node_modules/theme/package.json": { name: "theme" },
  "node_modules/theme/dark.css": "* {}",
};

for (const module of ["preserve", "nodenext"]) {
  test(`assets load, and have types, under module ${module}`, async (t) => {
    const page = pageOf(
      `import "./src/look.css";
import "theme/dark.css";
import dark from "theme/dark.css?raw";
import classes from "./src/a.module.css";
import nested from "./src/b.module.scss";
import note from "./src/note.txt?raw";
import icon from "./src/my icon.svg";
Object.keys(classes); // => ["box", "wide-box"]
nested["card-title"]; // => "card-title"
[dark, note, icon]; // => ["* {}", 'a "note"\\n', "/src/my%20icon.svg"]`,
      ['import note from "./src/note.txt?raw";\nconst count: number = note;', "ts compile_fail TS2322"],
      ['import icon from "./src/gone.svg";\nicon.length;', "ts no_run"],
    );
    const library = browserProject(t, { options: { module }, files: { ...ASSETS, "README.md": page } });
    t.deepEqual(await library.verdicts(), ["passed", "passed", "compile-error TS2307"]);
  });
}

test("the project's own types for an asset win", async (t) => {
  const files = {
    ...ASSETS,
    "src/env.d.ts": 'declare module "*.svg" { const url: `/${string}`; export default url; }',
    "README.md": pageOf('import icon from "./src/my icon.svg";\nconst url: `/${string}` = icon;'),
  };
  t.deepEqual(await diagnoses(browserProject(t, { files })), ["passed"]);
});

test("a file that needs a plugin fails only the examples that use it", async (t) => {
  const files = {
    "src/Box.vue": "<template><p /></template>",
    "src/index.ts": `import Box from "./Box.vue";
export { Box };
export const components = { Box: Object.assign(Box, { install() {} }) };
export const one = 1;`,
    "README.md": pageOf(
      "one; // => 1",
      "Object.keys(components); // => ['Box']",
      "assert.ok(Box);",
      "console.log(components.Box);",
      ["components.Box.render();", "ts should_throw"],
    ),
  };
  const lacking = Array(3).fill("environment: asset .vue");
  t.deepEqual(await diagnoses(browserProject(t, { files })), ["passed", "passed", ...lacking]);
});

test("define sets globals and their members, and a new value is not answered from the cache", async (t) => {
  const define = { __N__: "1", __TEXT__: '"1"', "config.list": [1], "process.env.SHADE": "dark" };
  const page = pageOf(
    'const count: number = __N__;\n[count, __TEXT__, process.env.SHADE]; // => [1, "1", "dark"]',
    ["config.list.push(2); // => 2", "js"],
    ["config.list.push(2); // => 2", "js standalone"],
  );
  const library = browserProject(t, { settings: { define }, files: { "README.md": page } });
  t.deepEqual(await library.verdicts(), Array(3).fill("passed"));
  const manifest = JSON.parse(library.read("package.json"));
  library.write({ "package.json": { ...manifest, doctest: { define: { ...define, __N__: "one" } } } });
  t.deepEqual(await library.verdicts(["README.md:1"]), ["compile-error TS2322"]);
});

test("preloaded modules run in order before the library, and declare their globals", async (t) => {
  const files = {
    "node_modules/shim/package.json": { name: "shim", main: "index.js" },
    "node_modules/shim/index.js": "globalThis.loaded = ['shim'];",
    "node_modules/shim/index.d.ts": "declare global { var loaded: string[] }\nexport {};",
    "before.ts": 'await Promise.resolve();\nloaded.push("before" as string);\nexport {};',
    "src/index.ts": 'export const count = loaded.push("library");',
    "README.md": pageOf('count; // => 3\nloaded; // => ["shim", "before", "library"]', "count; // => 3"),
  };
  const library = browserProject(t, { settings: { preload: ["shim", "before.ts"] }, files });
  t.deepEqual(await diagnoses(library), ["passed", "passed"]);
});

for (const [settings, message] of [
  [{ preload: "./gone.ts" }, /names \.\/gone\.ts, which does not exist/],
  [{ preload: "absent/auto" }, /npm install --save-dev absent`/],
  [{ vite: true }, /npm install --save-dev vite`/],
  [{ define: { "a-b": 1 } }, /must be an object of values by name/],
  [{ define: { a: 1 }, runtool: "node" }, /Under --runtool/],
]) {
  test(`${JSON.stringify(settings)} gets a clear error`, async (t) => {
    const { code, stderr } = await browserProject(t, { settings, files: { "README.md": pageOf("double(1);") } }).run();
    t.is(code, 2);
    t.regex(stderr, message);
  });
}

test("tempdir gives an empty folder, which is removed afterwards", async (t) => {
  const code = `import { readdirSync, writeFileSync } from "node:fs";
readdirSync("."); // => []
writeFileSync("out.txt", "");
console.log(process.cwd());`;
  // Loading node:test starts the example again, in a process of its own.
  const page = pageOf(
    code,
    [code, "ts standalone"],
    `${code}\nawait import("node:test".trim());`,
    `${code}\nprocess.exit(3);`,
  );
  const library = browserProject(t, { settings: { tempdir: true }, files: { "README.md": page } });
  const { examples } = await library.report(["--show-output"]);
  t.deepEqual(
    examples.map(({ status }) => status),
    ["passed", "passed", "passed", "failed"],
  );
  const folders = new Set(examples.map(({ output }) => output.split("\n")[0]));
  t.is(folders.size, 4);
  t.deepEqual([...folders, join(library.root, "out.txt")].filter(existsSync), []);
});
