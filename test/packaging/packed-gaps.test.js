// What a tarball lacks, though the checkout has it: its own declarations, and its dependencies.
import { join } from "node:path";
import test from "ava";
import { fence, MANIFEST, OPTIONS, project, REPOSITORY } from "../support/project.js";

const TYPE = "export type N = number;";

/** By entry point: its declarations, and the file that they need. */
const NEEDS = {
  imports: ['import type { N } from "../types/a.js";\nexport const n: N;', "a.d.ts"],
  reexports: ['export * from "../types/b.js";', "b.d.ts"],
  inline: ['export const n: import("../types/c.js").N;', "c.d.ts"],
  requires: ['import d = require("../types/d.cjs");\nexport const n: d.N;', "d.d.cts"],
  path: ['/// <reference path="../types/e.d.ts" />\nexport {};', "e.d.ts"],
  stem: ['/// <reference path="../types/f" />\nexport {};', "f.d.ts"],
  types: ['/// <reference types="../types/g.d.ts" />\nexport {};', "g.d.ts"],
  effect: ['import "../types/h.js";\nexport {};', "h.d.ts"],
  private: ['export * from "#types/i";', "i.d.ts"],
  self: ['export * from "flat-shapes/types/j";', "j.d.ts"],
  deep: ['export * from "./middle.js";', "k.d.ts"],
  code: ['// Größe 📐\nexport * from "../types/l.js";', "l.d.ts"],
};

const MANIFEST_WITH_TYPES = {
  ...MANIFEST,
  exports: { "./*": "./dist/*.js", "./types/*": { types: "./types/*.d.ts" } },
  imports: { "#types/*": { types: "./types/*.d.ts" }, "#other": "absent" },
  dependencies: { faulty: "1", bundled: "1" },
  bundleDependencies: ["bundled"],
  files: ["dist", "types/l.js"],
};

/** None of these is for the tarball to cure. */
const BLAMELESS = `import "./style.css";
export * from "faulty";
export * from "bundled";
export * from "absent";
export * from "#other";
// import "./in-a-comment.js";
// @ts-ignore
export * from "./optional.js";
export const wrong: Undeclared;`;

const entry = (name, declarations) => ({ [`dist/${name}.js`]: "", [`dist/${name}.d.ts`]: declarations });
const faulty = (name) => ({
  [`node_modules/${name}/package.json`]: { name, version: "1.0.0", type: "module" },
  [`node_modules/${name}/index.d.ts`]: 'export * from "./gone.js";',
});

for (const [compiler, typescript] of [["native"], ["project", "typescript-5"], ["project", "typescript"]]) {
  test.serial(`${typescript ?? compiler}: declarations that need a left-out file fail what reaches them`, async (t) => {
    const needs = Object.entries(NEEDS);
    const p = project(t, {
      "package.json": MANIFEST_WITH_TYPES,
      "tsconfig.json": { compilerOptions: { ...OPTIONS, strict: false }, include: ["src"] },
      ...(typescript && { "node_modules/typescript": { link: join(REPOSITORY, "node_modules", typescript) } }),
      ...Object.assign({}, ...needs.map(([name, [text, file]]) => ({ ...entry(name, text), [`types/${file}`]: TYPE }))),
      "dist/middle.d.ts": 'export * from "./deep.js";\nexport * from "../types/k.js";',
      "types/l.js": "",
      ...entry("blameless", BLAMELESS),
      ...faulty("faulty"),
      ...faulty("bundled"),
      "README.md": [...Object.keys(NEEDS), "blameless"].map((name) => fence(`import "flat-shapes/${name}";`)).join(""),
    });
    const args = ["--packed", "--compiler", compiler];
    const { examples } = await p.report(args);
    t.deepEqual(
      examples.map(({ problems }) => problems.map(({ hint }) => hint).join()),
      [
        ...needs.map(
          ([, [, file]]) => `types/${file} in flat-shapes would not be packed. Add it to "files" in package.json.`,
        ),
        "",
      ],
    );
    t.like(examples[10], { diagnosis: "mistake", problems: [{ file: "dist/middle.d.ts", line: 2, column: 15 }] });
    t.notRegex(JSON.stringify(examples), /tskeptic-packed-/);
    p.write({ "package.json": { ...MANIFEST_WITH_TYPES, files: ["dist", "types"] } });
    t.deepEqual(await p.verdicts(args), Array(needs.length + 1).fill("passed"));
  });
}

test.serial("declarations that the build never wrote fail each example that the prelude gives them to", async (t) => {
  const p = project(t, {
    "package.json": { ...MANIFEST, exports: "./dist/index.js", files: ["dist"] },
    "dist/index.js": "export const one = 1;",
    "dist/index.d.ts": 'import type { N } from "./types.js";\nexport const one: N;',
    "README.md": fence("one; // => 1") + fence("one; // => 1", "js") + fence("one + someNumber;"),
  });
  const { examples, code } = await p.report(["--packed"]);
  t.is(code, 1);
  t.like(examples, Array(3).fill({ diagnosis: "mistake", problems: [{ code: "TS2307", file: "dist/index.d.ts" }] }));
  t.regex(examples[0].problems[0].hint, /Have the build write or copy its declarations/);
});

function dependingOn(t, fields) {
  const part = { name: "part", version: "1.0.0" };
  return project(t, {
    "package.json": { ...MANIFEST, exports: "./index.js", files: ["index.js", "vendor"], ...fields },
    "index.js": 'import "part";\nimport "bundled";',
    "vendor/part/package.json": part,
    "unpacked/package.json": part,
    "node_modules/part/package.json": part,
    "node_modules/part/index.js": "",
    "node_modules/bundled/package.json": { ...part, name: "bundled" },
    "node_modules/bundled/index.js": "",
    "README.md": fence('import "flat-shapes";', "mjs"),
  });
}

// stages/core/project/ranges.test.js has the other kinds of range.
test.serial("a dependency that leads nowhere for a consumer is refused", async (t) => {
  const { code, stderr } = await dependingOn(t, { dependencies: { part: "file:unpacked" } }).run(["--packed"]);
  t.is(code, 2);
  t.true(stderr.includes('npm leaves "part": "file:unpacked" in its package.json'), stderr);
});

test.serial("a dependency that is in the tarball is not refused", async (t) => {
  const p = dependingOn(t, {
    dependencies: { part: "file:vendor/part", bundled: "file:../bundled" },
    bundleDependencies: ["bundled"],
    devDependencies: { tool: "file:../tool" },
  });
  t.deepEqual(await p.verdicts(["--packed"]), ["passed"]);
});

// install.test.js and packed-managers.test.js show that this exit code decides a `publish`.
test.serial("--packed fails what consumers could not use, and no more", async (t) => {
  const exports = { types: "./dist/index.d.ts", default: "./dist/index.js" };
  const sound = { ...MANIFEST, exports, files: ["dist"], devDependencies: { helper: "1" } };
  const p = project(t, {
    "README.md": fence('import "helper";\ndouble(1); // => 2'),
    "dist/index.js": 'export { double } from "./double.js";',
    "dist/index.d.ts": "export function double(n: number): number;",
    "dist/double.js": "export const double = (n) => n * 2;",
    "node_modules/helper/package.json": { name: "helper" },
    "node_modules/helper/index.js": "",
    "node_modules/helper/index.d.ts": "",
  });
  const outcome = async (fields, files = {}) => {
    p.write({ "package.json": { ...sound, ...fields }, ...files });
    const { code, stdout } = await p.run(["--packed"]);
    return code === 0 ? "passed" : stdout.replace(/\s+/g, " ");
  };
  t.is(await outcome({}), "passed");
  t.regex(await outcome({ files: ["dist/index.*"] }), /dist\/double.js in flat-shapes would not be packed/);
  t.regex(
    await outcome({ exports: { ...exports, default: "./dist/main.js" } }),
    /dist\/main.js in flat-shapes does not exist/,
  );
  // The compiler falls back on the declarations beside the code.
  t.is(await outcome({ exports: { ...exports, types: "./dist/main.d.ts" } }), "passed");
  t.not(await outcome({ files: ["dist/*.js"] }), "passed");
  // Unlike pnpm and Yarn, npm does not apply these.
  t.regex(await outcome({ exports: "./src/index.ts", publishConfig: { exports } }), /src\/index.ts .* not be packed/);
  const imports = { "dist/double.js": 'import "helper";\nexport const double = (n) => n * 2;' };
  t.regex(await outcome({}, imports), /helper is only a dev dependency/);
  t.is(await outcome({ dependencies: { helper: "1" } }), "passed");
});

const BUILT = {
  "package.json": { ...MANIFEST, exports: { ".": "./dist/index.js", "./big": "./dist/big.js" }, files: ["dist"] },
  "src/index.ts": "export const twice = (n: number): number => n * 2;\nexport const twices = twice;\n",
  "src/big.ts": "export const twice = (n: bigint): bigint => n * 2n;\n",
};
const OLD_BUILD = {
  "dist/index.js": "export const twice = (n) => n * 2;",
  "dist/index.d.ts": "export declare const twice: <N>(n: N) => N;",
};

test.serial("docs are not mended to fit a tarball that lacks a file, or is stale", async (t) => {
  const pages = {
    "a.md": fence('import { twice } from "flat-shapes/big";\ntwice(1n);'),
    "b.md": fence('import { twice } from "flat-shapes/big";\ntwice(1n);', "js"),
    "c.md": fence('import { twices } from "flat-shapes";\ntwices(1);'),
  };
  const p = project(t, { ...BUILT, ...OLD_BUILD, ...pages });
  await p.run(["--accept"]);
  const problems = (await p.report(["--packed"])).examples.map((result) => result.problems[0]);
  t.deepEqual(
    problems.map(({ packageAtFault, fixes }) => [packageAtFault, fixes]),
    [
      [true, undefined],
      [true, undefined],
      [undefined, undefined],
    ],
  );
  t.regex((await p.run(["--packed", "c.md"])).stdout, /Next: if they pass without --packed, build the package again/);

  p.write({ "d.md": fence('import { twice } from "flat-shapes";\ntwcie(1);') });
  const { stdout } = await p.run(["--packed", "--fix"]);
  t.regex(stdout, /Next: give the package what it lacks/);
  t.deepEqual(
    Object.keys(pages).map((name) => p.read(name)),
    Object.values(pages),
  );
  t.regex(p.read("d.md"), /twice\(1\)/);
});

test.serial("before a build, the tarball is said to be at fault, and no accepted mistake is", async (t) => {
  const mistake = fence('import { twice } from "flat-shapes";\nconst n: number = twice(n);');
  const p = project(t, { ...BUILT, "a.md": mistake + fence("twice(1);") });
  await p.run(["--update-baseline"]);
  const { stdout, code } = await p.run(["--packed"]);
  t.is(code, 1);
  t.regex(stdout, /The tarball of flat-shapes lacks its entry point, which fails 2 examples/);
  t.regex(stdout, /dist\/index\.js in flat-shapes does not exist\. Build the package/);
  t.notRegex(stdout, /source of|got worse/);
});
