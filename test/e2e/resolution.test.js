import { join } from "node:path";
import test from "ava";
import { docComment, fence, MANIFEST, OPTIONS, project, REPOSITORY, SHAPES, verdictOf } from "../support/project.js";

const README =
  fence('import { double } from "flat-shapes";\ndouble(2); // => 4') +
  fence('import { double } from "flat-shapes";\ndouble("2");');
const BOTH = ["passed", "compile-error TS2345"];
const BUILT = { ".": { types: "./out/main.d.ts", import: "./out/main.js" } };
const unbuilt = (fields = {}) => ({ ...MANIFEST, exports: BUILT, ...fields });
const elsewhere = { "src/index.ts": null, "code/main.ts": SHAPES };

const LAYOUTS = {
  "the entry setting": { ...elsewhere, "package.json": unbuilt({ doctest: { entry: "code/main.ts" } }) },
  "a source condition": {
    ...elsewhere,
    "package.json": unbuilt({ exports: { source: "./code/main.ts", default: "./out/x.js" } }),
  },
  paths: {
    ...elsewhere,
    "package.json": unbuilt(),
    "tsconfig.json": { compilerOptions: { ...OPTIONS, paths: { "flat-shapes": ["./code/main.ts"] } } },
  },
  "the outDir of a build config": {
    ...elsewhere,
    "package.json": unbuilt(),
    "tsconfig.build.json": { compilerOptions: { outDir: "out", rootDir: "code" } },
  },
  "the source field": { ...elsewhere, "package.json": unbuilt({ source: "code/main.ts" }) },
  "jsr.json": { ...elsewhere, "package.json": unbuilt(), "jsr.json": { exports: "./code/main.ts" } },
  "convention, past a stale build": { "package.json": unbuilt(), "out/main.js": "export const double = () => 0;" },
  "a build for each format": {
    "package.json": unbuilt({ exports: undefined, main: "dist/cjs/index.js", module: "dist/esm/index.js" }),
  },
  "the built files": {
    "src/index.ts": null,
    "package.json": unbuilt(),
    "out/main.js": "export const double = (n) => n * 2;",
    "out/main.d.ts": "export function double(n: number): number;",
  },
  "JavaScript with JSDoc": {
    "src/index.ts": null,
    "tsconfig.json": null,
    "package.json": { name: "flat-shapes" },
    "index.js": "/** @param {number} n */\nexports.double = (n) => n * 2;",
  },
  "#imports": {
    "package.json": unbuilt({ imports: { "#*": "./out/*.js" } }),
    "src/index.ts": 'export * from "#shapes";',
    "src/shapes.ts": SHAPES,
  },
  "options that TypeScript 7 removed": {
    "package.json": { name: "flat-shapes", main: "lib/index.js", devDependencies: { typescript: "~5.2" } },
    "tsconfig.json": {
      compilerOptions: {
        target: "ES5",
        lib: [],
        module: "umd",
        moduleResolution: "node",
        baseUrl: "src",
        esModuleInterop: false,
        downlevelIteration: true,
        importsNotUsedAsValues: "error",
      },
    },
    "src/index.ts": 'export { double, Size } from "deep/shapes";',
    "src/deep/shapes.ts": SHAPES,
  },
};

for (const [name, files] of Object.entries(LAYOUTS)) {
  test.serial(`the package's name resolves by ${name}`, async (t) => {
    t.deepEqual(await project(t, { "README.md": README, ...files }).verdicts(), BOTH);
  });
}

test("a name that does not resolve is told with what was tried, and the cure", async (t) => {
  const { examples } = await project(t, {
    ...elsewhere,
    "package.json": unbuilt(),
    "README.md": README + fence("double(1);"),
  }).report();
  t.regex(examples[0].problems[0].message, /Tried .*out\/main|Tried .*main\.\*/);
  t.regex(examples[0].problems[0].message, /"doctest": \{ "entry": /);
  t.regex(examples[2].problems[0].message, /"entry"/);
});

test("a subpath that only publishConfig lists is not hidden", async (t) => {
  const p = project(t, {
    "package.json": { ...MANIFEST, publishConfig: { exports: { "./more": "./dist/more.js" } } },
    "src/more.ts": "export const more = 1;",
    "README.md": fence('import { more } from "flat-shapes/more";\nmore; // => 1'),
  });
  t.deepEqual(await p.verdicts(), ["passed"]);
});

test("the root of a workspace documents its only public package", async (t) => {
  const p = project(t, {
    "src/index.ts": null,
    "package.json": { private: true, workspaces: ["lib"] },
    "lib/package.json": MANIFEST,
    "lib/src/index.ts": SHAPES,
    "README.md": fence("flatShapes.double(double(1)); // => 4"),
  });
  t.deepEqual(await p.verdicts(), ["passed"]);
});

test("options left unset take the defaults of the project's TypeScript", async (t) => {
  const p = project(t, { "README.md": fence("const same = (x) => x;"), "tsconfig.json": {} });
  t.deepEqual(await p.verdicts(), ["compile-error TS7006"]);
  p.write({ "package.json": { ...MANIFEST, devDependencies: { typescript: "^5.9.0" } } });
  t.deepEqual(await p.verdicts(), ["passed"]);
});

test("the tsconfig is the flag's, the setting's, the examples' own, or the source's", async (t) => {
  const lax = { extends: "./tsconfig.json", compilerOptions: { strict: false } };
  const p = project(t, { "README.md": fence("const same = (x) => x;"), "lax.json": lax });
  t.deepEqual(await p.verdicts(["--tsconfig", "lax.json"]), ["passed"]);
  p.write({ "tsconfig.examples.json": lax });
  t.deepEqual(await p.verdicts(), ["passed"]);
  p.write({ "package.json": { ...MANIFEST, doctest: { tsconfig: "tsconfig.json" } } });
  t.deepEqual(await p.verdicts(), ["compile-error TS7006"]);
});

test("the library is compiled under its own options, not those of its examples", async (t) => {
  const p = project(t, {
    "tsconfig.json": { compilerOptions: { ...OPTIONS, experimentalDecorators: true } },
    "tsconfig.examples.json": { compilerOptions: OPTIONS },
    "src/index.ts":
      "export let key: unknown;\nconst note = (_: object, name: string) => void (key = name);\nclass A { @note field = 1; }",
    "README.md": fence('key; // => "field"'),
  });
  t.deepEqual(await p.verdicts(), ["passed"]);
});

test("ambient declarations apply, library errors do not, and missing types are a warning", async (t) => {
  const p = project(t, {
    "tsconfig.json": { compilerOptions: { ...OPTIONS, types: ["absent"] } },
    "src/index.ts": `${SHAPES}const wrong: string = 1;`,
    "src/env.d.ts": 'declare const MODE: string;\ndeclare module "*.svg";',
    "README.md": fence('import logo from "./a.svg";\nMODE.trim() + logo + process.pid + double(1);', "ts,no_run"),
  });
  const { summary, warnings } = await p.report();
  t.like(summary, { passed: 1, failed: 0 });
  t.like(warnings, [{ rule: "missing-types", file: "tsconfig.json" }]);
});

test("the alias that the docs keep using is injected, whatever is selected", async (t) => {
  const imports = fence('import * as fs from "flat-shapes";');
  const p = project(t, { "a.md": imports, "b.md": fence("fs.double(1); // => 2") });
  t.deepEqual(await p.verdicts(["b.md"]), ["compile-error TS2304"]);
  p.write({ "a.md": imports + imports });
  t.deepEqual(await p.verdicts(["b.md"]), ["passed"]);
});

test("the settings alias, autoImport, setup and bareValues", async (t) => {
  const doctest = { alias: "S", autoImport: false, bareValues: true, setup: ["const one = 1;", "tools/setup.ts"] };
  const p = project(t, {
    "package.json": { ...MANIFEST, doctest },
    "tools/setup.ts": 'import { two } from "./two.ts";',
    "tools/two.ts": "export const two = 2;",
    "README.md": fence("S.double(one); // 2\ntwo; // the second") + fence("double(1);") + fence("two; // 3"),
  });
  t.deepEqual(await p.verdicts(), ["passed", "compile-error TS2304", "mismatch"]);

  p.write({ "package.json": { ...MANIFEST, doctest: { setup: 'const a = "\\n";\nnope;' } } });
  const [{ file, line, column }] = (await p.report(["README.md:6"])).examples[0].problems;
  const lines = p.read(file).split("\n");
  t.is(lines[line - 1].slice(column - 1), 'nope;"');
});

test("a package that is named for its function is given the function", async (t) => {
  const p = project(t, {
    "src/index.ts": "export default (n: number) => n + 1;",
    "README.md": fence("flatShapes(1); // => 2"),
  });
  t.deepEqual(await p.verdicts(), ["passed"]);
});

test("a docs site's package.json changes nothing, from outside or within", async (t) => {
  const p = project(t, {
    "docs/package.json": { name: "site", private: true },
    "docs/a.md": README + fence("await import.meta.url;"),
  });
  t.deepEqual(await p.verdicts(), [...BOTH, "passed"]);
  t.deepEqual(await p.verdicts([], { cwd: "docs" }), [...BOTH, "passed"]);
});

test("each package of a workspace has its own tsconfig, settings and prelude", async (t) => {
  const lax = fence("const same = (x) => x;");
  const p = project(t, {
    "src/index.ts": null,
    "tsconfig.json": null,
    "package.json": {
      private: true,
      workspaces: { packages: ["libs/*"] },
      doctest: { alias: "lib", exclude: ["draft.md"] },
    },
    "libs/base/package.json": unbuilt({ name: "@flat/base" }),
    "libs/base/tsconfig.json": {
      compilerOptions: { strict: false, module: "preserve", paths: { "~/*": ["./src/*"] } },
    },
    "libs/base/src/index.ts": 'export * from "./more";',
    "libs/base/src/more.ts": 'export * from "~/shapes";',
    "libs/base/src/shapes.ts": SHAPES,
    "libs/base/README.md": lax + fence("lib.double(1); // => 2"),
    "libs/base/draft.md": fence("nope;"),
    "libs/top/package.json": unbuilt({ name: "@flat/top", doctest: { alias: "upper" } }),
    "libs/top/tsconfig.json": { compilerOptions: OPTIONS },
    "libs/top/src/index.ts":
      'import { double } from "@flat/base";\n' +
      docComment("@example\nupper.quad(1); // => 4\n@example\nquad(1).length;") +
      "export const quad = (n: number) => double(double(n));",
    "libs/top/README.md": lax,
  });
  const { packages } = await p.report();
  t.like(packages, [
    { name: "@flat/base", directory: "libs/base", passed: 2, failed: 0 },
    { name: "@flat/top", directory: "libs/top", passed: 1, failed: 2 },
  ]);
  const top = ["compile-error TS7006", "passed", "compile-error TS2339"];
  t.deepEqual(await p.verdicts(["--package", "@flat/top"]), top);
  t.deepEqual(await p.verdicts([], { cwd: "libs/top/src" }), top);
  t.regex((await p.run(["--package", "top"])).stderr, /Did you mean "@flat\/top"/);
});

test("a `types` entry is found where tsc finds it, and only one that is absent is a warning", async (t) => {
  const p = project(t, {
    "tsconfig.json": {
      compilerOptions: { ...OPTIONS, types: ["bundler/client", "./typings/own", "absent/globals"] },
      include: ["src"],
    },
    "typings/own.d.ts": "declare const OWN: number;",
    "node_modules/bundler/package.json": { name: "bundler", exports: { "./client": { types: "./lib/c.d.ts" } } },
    "node_modules/bundler/lib/c.d.ts": "interface ImportMeta { mode: string }",
    "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript-5") },
    "README.md": fence("import.meta.mode.repeat(OWN);", "ts,no_run") + fence("const n: number = import.meta.mode;"),
  });
  for (const compiler of ["native", "project"]) {
    const { examples, warnings } = await p.report(["--compiler", compiler]);
    t.deepEqual(examples.map(verdictOf), ["passed", "compile-error TS2322"]);
    t.deepEqual(
      warnings.map(({ rule, message }) => [rule, /'(.*)'/.exec(message)[1]]),
      [["missing-types", "absent/globals"]],
    );
  }
});

test("hints tell a wrong path from a missing package, and name an import that needs a bundler", async (t) => {
  const { examples } = await project(t, {
    "node_modules/dep/package.json": { name: "dep" },
    "Box.vue": "<template />",
    "README.md":
      fence('import { a } from "dep/a";') +
      fence('import { a } from "other";') +
      fence('import Box from "./Box.vue";\nconsole.log(Box);', "js"),
  }).report();
  const [path, missing, asset] = examples.map(({ problems }) => problems[0].hint);
  t.regex(path, /^dep is installed/);
  t.regex(missing, /^Install other/);
  t.regex(asset, /The `vite` setting/);
});

test("the source of a build may be in src/lib, as SvelteKit has it", async (t) => {
  const p = project(t, {
    "package.json": { name: "kit-shapes", type: "module", exports: "./dist/index.js" },
    "src/index.ts": null,
    "src/lib/index.ts": "export const sides = 4;",
    "README.md": fence("sides; // => 4"),
  });
  t.deepEqual(await p.verdicts(), ["passed"]);
  p.write({ "tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" } });
  t.regex((await p.run()).stderr, /svelte-kit sync/);
});

const IMPORTS_JSON = `import { version } from "../package.json";
import whole from "../package.json" with { type: "json" };
import * as sizes from "./sizes";
import { half } from "halves/half";
export { name } from "../package.json";
export const facts = [version, whole.version, sizes.small, half(4), (await import("./sizes.json")).small];
`;
const BESIDE_SOURCE = {
  "src/sizes.json": { small: 1 },
  "node_modules/halves/package.json": { name: "halves" },
  "node_modules/halves/half.js": "exports.half = (n) => n / 2;",
  "README.md":
    fence('[flatShapes.name, ...facts]; // => ["flat-shapes", "1.0.0", "1.0.0", 1, 2, 1]', "js") +
    fence('import { small } from "./src/sizes.json";\nconsole.log(small);', "js"),
};

for (const source of ["src/FlatShapes.js", "src/index.ts"]) {
  test(`${source} imports JSON as under a bundler, and an example does not`, async (t) => {
    const files = { "package.json": unbuilt(), "src/index.ts": null, [source]: IMPORTS_JSON, ...BESIDE_SOURCE };
    const [library, example] = await project(t, files).verdicts();
    t.is(library, "passed");
    t.regex(example, /thrown$/);
  });
}

test("JavaScript that is published as it stands imports JSON by Node's rules", async (t) => {
  const { examples } = await project(t, {
    "package.json": { ...MANIFEST, exports: "./src/index.js" },
    "src/index.ts": null,
    "src/index.js": 'export { version } from "../package.json";',
    "README.md": fence("console.log(version);", "js"),
  }).report();
  t.regex(examples[0].problems[0].message, /needs an import attribute/);
});

test("a TypeScript example imports JSON as a bundler would, unless Node's rules apply", async (t) => {
  const page = [
    fence('{ "a": 1 }', 'json title="titled.json"'),
    fence('{ "a": 1 }', "json file=block.json"),
    ...["titled", "block", "real"].map((name) => fence(`import data from "./${name}.json";\ndata.a; // => 1`)),
    fence('import { a } from "./real.json";\n(await import("./real.json")).default.a + a; // => 2'),
    fence('import data from "./real.json" with { type: "json" };\ndata.a; // => 1'),
    ...["titled", "block"].map((name) => fence(`import data from "./${name}.json";\ndata.a;`, "js")),
  ];
  const compilerOptions = { ...OPTIONS, module: "esnext", moduleResolution: "bundler", resolveJsonModule: true };
  const p = project(t, { "tsconfig.json": { compilerOptions }, "real.json": { a: 1 }, "README.md": page.join("") });
  for (const args of [[], ["--runtool", process.execPath]]) {
    t.deepEqual(await p.verdicts(args), [...Array(5).fill("passed"), "thrown", "thrown"]);
  }
  const messages = (await p.report()).examples.slice(-2).map(({ problems }) => problems[0].message);
  t.regex(messages[0], /[\\/]titled\.json" needs an import attribute/);
  t.regex(messages[1], /[\\/]block\.json" needs an import attribute/);

  p.write({ "tsconfig.json": { compilerOptions: { ...OPTIONS, resolveJsonModule: true } } });
  t.false((await p.verdicts()).slice(0, 4).includes("passed"));
});

test("hand-written declarations give the types of JavaScript source, and their examples run it", async (t) => {
  const comment = docComment(fence("double(2); // => 4", "js") + fence("flatShapes.double(2); // => 4", "js"));
  const verdicts = await project(t, {
    "package.json": { name: "flat-shapes", main: "dist/flat.js", types: "dist/flat.d.ts" },
    "tsconfig.json": null,
    "src/index.ts": null,
    "src/Flat.js": "export const double = (n) => n * 2;",
    "typings/flat.d.ts": `declare namespace Flat {\n${comment}function double(n: number): number;\n}\nexport = Flat;`,
    "README.md": README,
  }).verdicts();
  t.deepEqual(verdicts, [...BOTH, "passed", "passed"]);
});
