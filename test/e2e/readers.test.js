// An example means what it would in a reader's project: its polyfills, its globals, and none of the library's style.
import test from "ava";
import { docComment, fence, MANIFEST, OPTIONS, project, SHAPES, verdictOf } from "../support/project.js";

const SHIMMED = {
  "src/index.ts": `if (!("shimmed" in globalThis)) throw new Error("load the shim first");\n${SHAPES}`,
  "node_modules/shim/package.json": { name: "shim", main: "index.js" },
  "node_modules/shim/index.js": "globalThis.shimmed = true;",
  "node_modules/shim/index.d.ts": "export {};",
};

test("the prelude loads after an example's polyfills, and the example's own imports keep their order", async (t) => {
  const blocks = [
    fence('import "shim";\ndouble(1); // => 2'),
    fence('double(1); // => 2\nimport "shim";', "js"),
    fence("double(1); // => 2", "js continue"),
    fence('import "shim";\ndouble("1");', "js compile_fail"),
    fence('import { area } from "flat-shapes";\nimport "shim";\narea(square(1));'),
    fence("double(1);"),
  ];
  const verdicts = await project(t, { ...SHIMMED, "README.md": blocks.join("") }).verdicts();
  t.deepEqual(verdicts, ["passed", "passed", "passed", "passed", "thrown", "thrown"]);
});

test("a polyfill in the set-up loads before the prelude, with a template too", async (t) => {
  const p = project(t, {
    ...SHIMMED,
    "package.json": { ...MANIFEST, doctest: { setup: 'import "shim";' } },
    "README.md": fence("double(1); // => 2") + fence('import "node:fs";\ndouble(1);', "ts,skt-block"),
    "README.md.skt.md": fence('import "node:os";\n{\n{}\n}', "ts,skt-block"),
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed"]);
});

test("a polyfill that is missing is reported at its import", async (t) => {
  const code = 'double(1);\nimport "flat-shapes/shim";';
  const p = project(t, {
    "tsconfig.json": { compilerOptions: { ...OPTIONS, noUncheckedSideEffectImports: true } },
    "README.md": fence(code) + fence(code, "js"),
  });
  const { examples } = await p.report();
  t.deepEqual(
    examples.map(({ line, problems }) => problems.map((problem) => problem.line - line)),
    [[2], [2]],
  );
});

test("the documented symbol shadows a global only in an example that imports nothing of the library", async (t) => {
  const examples = [
    'import { Same } from "flat-shapes";\nSame.Date(new Date(5), new Date(5)); // => true',
    "Date(new globalThis.Date(5), new globalThis.Date(6)); // => false",
  ];
  const p = project(t, {
    "src/index.ts": 'export * as Same from "./same.ts";',
    "src/same.ts": `${docComment(examples.map((code) => fence(code)).join(""))}export const Date = (a: object, b: object) => +a === +b;`,
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed"]);
});

const STYLE = {
  verbatimModuleSyntax: [
    'import { area, Size } from "flat-shapes";\nconst size: Size = square(2);\narea(size); // => 4',
    1484,
  ],
  erasableSyntaxOnly: ["enum Side { Left }\nSide.Left; // => 0", 1294],
  noImplicitOverride: ['class Oops extends Error { name = "Oops"; }', 4114],
  noImplicitReturns: ["const half = (n: number) => { if (n) return n / 2; };", 7030],
  noFallthroughCasesInSwitch: ["switch (double(1)) { case 1: double(1); case 2: break; }", 7029],
  noPropertyAccessFromIndexSignature: ["const sides: Record<string, number> = {};\nsides.left;", 4111],
};
const styled = {
  "tsconfig.json": {
    compilerOptions: { ...OPTIONS, ...Object.fromEntries(Object.keys(STYLE).map((name) => [name, true])) },
  },
  "README.md": Object.values(STYLE)
    .map(([code]) => fence(code))
    .join(""),
};
const BROKEN = Object.values(STYLE).map(([, code]) => `compile-error TS${code}`);

test("a house style binds examples only from a tsconfig that is meant for them", async (t) => {
  const p = project(t, styled);
  t.deepEqual(await p.verdicts(), Array(BROKEN.length).fill("passed"));
  t.deepEqual(await p.verdicts(["--tsconfig", "tsconfig.json"]), BROKEN);
  p.write({ "tsconfig.examples.json": { extends: "./tsconfig.json" } });
  t.deepEqual(await p.verdicts(), BROKEN);
});

test("a house style hides no other error, and satisfies only a compile_fail that lists it", async (t) => {
  const blocks = [
    fence('enum Side { Left }\ndouble("1");'),
    fence("enum Side { Left }", "ts compile_fail"),
    fence("enum Side { Left }", "ts,compile_fail,TS1294"),
  ];
  const verdicts = await project(t, { ...styled, "README.md": blocks.join("") }).verdicts();
  t.deepEqual(verdicts, ["compile-error TS2345", "expected-compile-error", "passed"]);
});

test("a house style is told by its codes, under either option that has them", async (t) => {
  const reexport = fence('export { Size } from "flat-shapes";');
  for (const option of ["isolatedModules", "verbatimModuleSyntax"]) {
    const tsconfig = { compilerOptions: { ...OPTIONS, [option]: true } };
    const p = project(t, { "tsconfig.json": tsconfig, "README.md": reexport });
    t.deepEqual(await p.verdicts(), ["passed"]);
    t.deepEqual(await p.verdicts(["--tsconfig", "tsconfig.json"]), ["compile-error TS1205"]);
  }
});

test("a compile_fail that uses an earlier block's name is told of continue", async (t) => {
  const blocks = [
    fence("const size = square(2);"),
    fence("const size = 1;\nconst rejected = area(size);", "ts compile_fail"),
    fence("double(size);", "ts compile_fail"),
    fence("double(rejected);", "ts compile_fail"),
  ];
  const p = project(t, { "README.md": blocks.join("") });
  const [, , earlier, unreachable] = (await p.report()).examples.map(({ problems }) => problems[0]?.hint);
  t.is(earlier, "The block at line 1 declares `size`. Mark this one `continue` to follow on from it.");
  t.regex(unreachable, /list its code: `compile_fail,TS2304`/);
  p.write({ "README.md": blocks[0] + blocks[1] + fence("double(size);", "ts compile_fail continue") });
  t.deepEqual(await p.verdicts(), ["passed", "passed", "passed"]);
});

const WORKSPACE = {
  "src/index.ts": null,
  "package.json": { private: true, workspaces: ["shapes", "other", "docs"] },
  "shapes/package.json": MANIFEST,
  "shapes/src/index.ts": SHAPES,
  "shapes/README.md": fence("double(1); // => 2"),
  "other/package.json": { ...MANIFEST, name: "other", private: true },
  "other/src/index.ts": "export const double = 0;",
  "docs/package.json": { name: "docs", private: true, main: "src/index.ts" },
  "docs/src/index.ts": 'export const double = "of the site";',
  "docs/intro.md": fence("double(1); // => 2"),
};

test("a docs site's pages get the library's prelude", async (t) => {
  t.deepEqual(await project(t, WORKSPACE).verdicts(), ["passed", "passed"]);
});

test("among several libraries, a site's call must fit the function of that name in one of them", async (t) => {
  const p = project(t, {
    ...WORKSPACE,
    "other/package.json": { ...MANIFEST, name: "other" },
    "other/src/index.ts": "export const double = (a: string, b: string) => a + b;",
    "docs/intro.md": ["double(1);", 'double("a", "b");', "double(true);"].map((code) => fence(code)).join(""),
  });
  const { examples } = await p.report(["docs"]);
  t.deepEqual(
    examples.map(({ diagnosis }) => diagnosis),
    ["fragment", "fragment", "mistake"],
  );
});

test("a member whose tsconfig cannot be read fails alone, and the root's ends the run", async (t) => {
  const p = project(t, { ...WORKSPACE, "docs/tsconfig.json": { extends: "@absent/tsconfig" } });
  const { examples, code } = await p.report();
  t.deepEqual([examples.map(verdictOf), code], [["invalid-example", "passed"], 1]);
  t.like(examples[0], { diagnosis: "environment", lacks: [{ kind: "tsconfig", name: "docs" }] });
  t.regex(examples[0].problems[0].message, /@absent\/tsconfig/);
  t.is((await p.run(["--accept"])).code, 0);
  p.write({ "tsconfig.json": "{ broken", "README.md": fence("1;") });
  t.is((await p.run()).code, 2);
});

test("a deno.json workspace resolves its members by name, and through its import maps", async (t) => {
  const specifiers = ["@flat/shapes", "jsr:@flat/shapes@^1", "shapes", "shapes/round", "@/mod.ts", "own", "absent"];
  const p = project(t, {
    "package.json": null,
    "tsconfig.json": null,
    "src/index.ts": null,
    "deno.jsonc": `{ "workspace": ["./parts/*"], // Members share these.
      "imports": { "shapes": "jsr:@flat/shapes@^1", "@/": "./parts/shapes/", "own": "./none.ts", "absent": "jsr:@std/fs" } }`,
    "parts/shapes/deno.json": { name: "@flat/shapes", exports: { ".": "./mod.ts", "./round": "./mod.ts" } },
    "parts/shapes/mod.ts": SHAPES,
    "parts/user/deno.json": { importMap: "./maps/map.json" },
    "parts/user/maps/map.json": { imports: { own: "../../shapes/mod.ts" } },
    "parts/user/README.md": specifiers
      .map((from) => fence(`import { double } from "${from}";\ndouble(1); // => 2`))
      .join(""),
  });
  t.deepEqual(await p.verdicts(), [...Array(6).fill("passed"), "compile-error TS2307"]);
});

test("the library's classic JSX does not make its readers import React", async (t) => {
  const compilerOptions = { ...OPTIONS, jsx: "react" };
  const files = {
    "tsconfig.json": { compilerOptions, include: ["src"] },
    "node_modules/react/package.json": { name: "react", exports: { "./jsx-runtime": "./jsx-runtime.js" } },
    "node_modules/react/jsx-runtime.js": "exports.jsx = (type) => type;",
    "README.md": fence('(<b />); // => "b"', "jsx"),
  };
  t.deepEqual(await project(t, files).verdicts(), ["passed"]);
  t.deepEqual(await project(t, { ...files, "tsconfig.examples.json": { compilerOptions } }).verdicts(), ["thrown"]);
});

test("a JavaScript example that passes is marked if its types were not checked", async (t) => {
  const files = { "README.md": fence("double(1);", "js") + fence("double(1);") };
  const marksOf = async (more) => {
    const { examples } = await project(t, { ...files, ...more }).report();
    return examples.map(({ typesUnchecked }) => typesUnchecked);
  };
  t.deepEqual(await marksOf({}), [true, undefined]);
  const checked = { "tsconfig.json": { compilerOptions: { ...OPTIONS, checkJs: true }, include: ["src"] } };
  t.deepEqual(await marksOf(checked), [undefined, undefined]);
});

test("a tarball with no types is a mistake, and no example's loose typing", async (t) => {
  const { examples } = await project(t, {
    "package.json": { ...MANIFEST, files: ["dist"], exports: "./dist/index.js" },
    "dist/index.js": "export const one = 1;",
    "README.md": fence('import { one } from "flat-shapes";\none;'),
  }).report(["--packed"]);
  t.like(examples[0], { diagnosis: "mistake", problems: [{ code: "TS7016" }] });
});
