// Where an example meets the workspace's source, it keeps to the rules that Node and tsc would hold it to.
import test from "ava";
import { docComment, fence, MANIFEST, OPTIONS, project, SHAPES } from "../support/project.js";

const BUNDLER = { compilerOptions: { strict: true, module: "preserve" }, include: ["src"] };
const importing = (specifier) => `import { double } from "${specifier}";\ndouble(2); // => 4`;
const requiring = (specifier) => `const { double } = require("${specifier}");\ndouble(2); // => 4`;

/** Each row is a fence's language, its code and its verdict. */
async function assertVerdicts(t, files, rows) {
  const readme = rows.map(([info, code]) => fence(code, info)).join("");
  const { examples } = await project(t, { ...files, "README.md": readme }).report(["README.md"]);
  const verdictOf = ({ status, problems: [problem] }) => (problem ? (problem.code ?? problem.kind) : status);
  t.deepEqual(
    examples.map(verdictOf),
    rows.map(([, , verdict]) => verdict),
  );
}

test.serial("JavaScript must name a whole file to import it, even where TypeScript need not", (t) =>
  assertVerdicts(t, { "tsconfig.json": BUNDLER, "package.json": { name: "flat-shapes" }, "src/more.ts": SHAPES }, [
    ["ts", importing("./src/more"), "passed"],
    ["ts", importing("flat-shapes/more"), "passed"],
    ["js", importing("./src/more.js"), "passed"],
    ["js", importing("flat-shapes/more.js"), "passed"],
    ["js", requiring("./src/more"), "passed"],
    ["js", importing("./src/more"), "thrown"],
    ["js", importing("flat-shapes/more"), "thrown"],
    ["mjs", importing("./src"), "thrown"],
  ]),
);

test.serial("a `file=` block needs its extension where any file would", async (t) => {
  const block = ["ts file=more.ts", "export const double = (n: number) => n * 2;", "passed"];
  await assertVerdicts(t, {}, [
    block,
    ["ts", importing("./more"), "TS2835"],
    ["ts", importing("./more.js"), "passed"],
    ["cjs", requiring("./more"), "passed"],
  ]);
  await assertVerdicts(t, { "tsconfig.json": BUNDLER }, [
    block,
    ["ts", importing("./more"), "passed"],
    ["js", importing("./more"), "thrown"],
  ]);
});

test.serial("CommonJS has no module syntax, and an ES module no `require`", (t) =>
  assertVerdicts(t, {}, [
    ["cjs", importing("flat-shapes"), "invalid-example"],
    ["cjs", "await 1;", "invalid-example"],
    ["cjs", "for await (const one of [1]);", "invalid-example"],
    ["cjs", "export const one = 1;", "invalid-example"],
    ["cjs", "import.meta.url;", "invalid-example"],
    ["cjs", '(async () => { await import("flat-shapes"); })();\ndouble(2); // => 4', "passed"],
    ["js", 'import "flat-shapes";\nrequire("node:fs");', "thrown"],
  ]),
);

test.serial("`exports` hides from running code with Node's error, and `customConditions` reach a dependency", (t) => {
  const files = {
    "package.json": { ...MANIFEST, exports: { import: "./dist/index.js" } },
    "tsconfig.json": { compilerOptions: { ...OPTIONS, customConditions: ["special"] } },
    "node_modules/dep/package.json": { exports: { special: "./special.js", default: "./index.js" } },
    "node_modules/dep/special.js": "exports.double = (n) => n * 2;",
  };
  return assertVerdicts(t, files, [
    ["cjs", 'assert.throws(() => require("flat-shapes"), { code: "ERR_PACKAGE_PATH_NOT_EXPORTED" });', "passed"],
    ["mjs", importing("flat-shapes"), "passed"],
    ["mjs", importing("dep"), "passed"],
  ]);
});

test.serial("source has its `rootDirs`, and a referenced project its own options and aliases", (t) => {
  const compilerOptions = { ...BUNDLER.compilerOptions, target: "es2022", rootDirs: ["src", "made"] };
  const files = {
    "tsconfig.json": { compilerOptions, references: [{ path: "model" }] },
    "src/index.ts": 'export * from "./shapes";\nexport * from "./deep/inner";\nexport * from "../model/box";',
    "made/shapes.ts": SHAPES,
    "src/deep.ts": 'export const which = "file";',
    "src/deep/index.ts": 'export const which = "folder";',
    "src/deep/inner.ts": 'export { which } from ".";',
    "model/tsconfig.json": { compilerOptions: { useDefineForClassFields: false, paths: { "~": ["./one.ts"] } } },
    "model/one.ts": "export const one = 1;",
    "model/box.ts": 'export { one } from "~";\nexport class Box { size?: number; }',
  };
  return assertVerdicts(t, files, [
    ["ts", "double(one); // => 2", "passed"],
    ["ts", 'which; // => "folder"', "passed"],
    ["ts", "Object.keys(new Box()); // => []", "passed"],
  ]);
});

test.serial("a dependency is the member of its name only if the package manager made it so", async (t) => {
  const core = (folder, major) => ({
    [`${folder}/package.json`]: { name: "core", type: "module", exports: "./index.js" },
    [`${folder}/index.js`]: `export const major = ${major};`,
  });
  const user = (name, range, major) => ({
    [`packages/${name}/package.json`]: { name, dependencies: { core: range } },
    [`packages/${name}/README.md`]: fence(`import { major } from "core";\nmajor; // => ${major}`, "mjs"),
  });
  const p = project(t, {
    "package.json": { private: true, workspaces: ["packages/*"] },
    ...core("packages/core", 2),
    ...user("old", "^1.0.0", 1),
    ...core("packages/old/node_modules/core", 1),
    ...user("injected", "workspace:*", 2),
    ...core("packages/injected/node_modules/core", 0),
    ...user("uninstalled", "^2.0.0", 2),
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed", "passed"]);
});

test.serial("an entry point that is JSON is injected as its value", (t) =>
  assertVerdicts(t, { "package.json": { ...MANIFEST, exports: "./data.json" }, "data.json": { size: 1 } }, [
    ["ts", "flatShapes.size; // => 1", "passed"],
    ["js", "flatShapes.size; // => 1", "passed"],
  ]),
);

test.serial("`typesVersions` chooses the types, whose examples get their values from the entry point", async (t) => {
  const typesVersions = { ">=5": { "*": ["ts5/*"] } };
  const declaration = "export function double(n: number): number;";
  const p = project(t, {
    "package.json": { name: "flat-shapes", type: "module", main: "index.js", typesVersions },
    "src/index.ts": null,
    "index.js": "export const double = (n) => n * 2;",
    "index.d.ts": declaration,
    "ts5/index.d.ts": docComment("@example\ndouble(2); // => 4") + `${declaration}\nexport type Modern = 1;`,
    "README.md": fence('import type { Modern } from "flat-shapes";\n1 satisfies Modern;'),
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed"]);
});

test.serial("options keep their meaning: node10, preserved JSX, esnext, and a backslash in `extends`", (t) => {
  const compilerOptions = { module: "commonjs", moduleResolution: "node", jsx: "preserve", target: "esnext" };
  const files = {
    "config/base.json": { compilerOptions: { ...compilerOptions, strict: true } },
    "tsconfig.json": { extends: ".\\config\\base.json" },
    "src/jsx.d.ts": "declare namespace JSX { interface IntrinsicElements { div: {} } }",
    "node_modules/dep/package.json": { types: "types.d.ts", exports: "./index.js" },
    "node_modules/dep/index.js": "exports.double = (n) => n * 2;",
    "node_modules/dep/types.d.ts": "export function double(n: number): number;",
  };
  return assertVerdicts(t, files, [
    ["ts", importing("dep"), "passed"],
    ["tsx no_run", "<div />;", "passed"],
    ["ts no_run", "/(?i:a)b/;", "passed"],
  ]);
});

test.serial("a member resolves to its source under any alias that a range gives it", async (t) => {
  const ranges = {
    named: "workspace:@acme/sums@^",
    relative: "workspace:../sums",
    rooted: "workspace:libs/sums",
    linked: "link:../sums",
  };
  const member = (name, more) => ({ name, type: "module", exports: "./dist/index.js", ...more });
  const examples = [...Object.keys(ranges), "hoisted"].map((name) => fence(importing(name)));
  const p = project(t, {
    "package.json": { workspaces: ["libs/*"], devDependencies: { hoisted: "workspace:@acme/sums@*" } },
    "libs/sums/package.json": member("@acme/sums"),
    "libs/sums/src/index.ts": SHAPES,
    "libs/other/package.json": member("other"),
    "libs/other/src/index.ts": "export const double = (n: number) => n;",
    "libs/app/package.json": member("app", { dependencies: ranges }),
    "libs/app/src/index.ts": 'export { double } from "named";',
    "libs/app/README.md": fence(importing("app")) + examples.join(""),
  });
  t.deepEqual(await p.verdicts(), Array(6).fill("passed"));
  p.write({ "libs/app/package.json": member("app", { dependencies: { ...ranges, named: "workspace:other@*" } }) });
  t.deepEqual(await p.verdicts(), ["mismatch", "mismatch", ...Array(4).fill("passed")]);
});

test.serial("JavaScript has `#/` only if this Node does, and the library's TypeScript always", async (t) => {
  const files = {
    "package.json": { ...MANIFEST, imports: { "#/*": "./src/*" } },
    "tsconfig.json": BUNDLER,
    "src/index.ts": 'export * from "#/more.js";',
    "src/more.ts": SHAPES,
  };
  const specifier = "#/more.js";
  const { code } = await import(specifier).catch((error) => error);
  await assertVerdicts(t, files, [
    ["js", importing("flat-shapes"), "passed"],
    ["js", importing(specifier), code === "ERR_INVALID_MODULE_SPECIFIER" ? "thrown" : "passed"],
  ]);
});
