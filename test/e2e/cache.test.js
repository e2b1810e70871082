import { readdirSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { fence, MANIFEST, OPTIONS, project, SHAPES } from "../support/project.js";

const CACHE = "node_modules/.cache/tskeptic";
const dependency = (type) => ({
  "node_modules/dep/package.json": { name: "dep" },
  "node_modules/dep/index.d.ts": `export type T = ${type};`,
});

/** Each changes one thing that the first verdict depended on. */
const CHANGES = {
  "the library's code": [
    fence("double(2); // => 4"),
    {},
    { "src/index.ts": SHAPES.replace("n * 2", "n * 3") },
    "passed",
    "mismatch",
  ],
  "a new export": [
    fence("triple;"),
    {},
    { "src/index.ts": `${SHAPES}export const triple = 3;` },
    "compile-error TS2304",
    "passed",
  ],
  "a dependency's types": [
    fence('import type { T } from "dep";\nconst t: T = 1;'),
    dependency("number"),
    dependency("string"),
    "passed",
    "compile-error TS2322",
  ],
  "a dependency that is installed": [
    fence('import type { T } from "dep";'),
    {},
    dependency("1"),
    "compile-error TS2307",
    "passed",
  ],
  "a file that the library missed": [
    fence("const t: T = 1;"),
    { "src/index.ts": 'export type { T } from "./t.js";' },
    { "src/t.ts": "export type T = string;" },
    "passed",
    "compile-error TS2322",
  ],
  "a new ambient file": [
    fence("type T = Env;"),
    {},
    { "src/env.d.ts": "interface Env {}" },
    "compile-error TS2304",
    "passed",
  ],
  "the exports": [
    fence('import "flat-shapes";\nflatShapes.double;'),
    { "src/other.ts": "export {};" },
    { "package.json": { ...MANIFEST, exports: "./src/other.ts" } },
    "passed",
    "compile-error TS2339",
  ],
  "an option": [
    fence("[1][0].toFixed();"),
    {},
    { "tsconfig.json": { compilerOptions: { ...OPTIONS, noUncheckedIndexedAccess: true } } },
    "passed",
    "compile-error TS2532",
  ],
  "a template": [
    fence("a; // => 1", "ts,skt-a"),
    { "README.md.skt.md": fence("const a = 1;\n{}", "ts,skt-a") },
    { "README.md.skt.md": fence("const a = 2;\n{}", "ts,skt-a") },
    "passed",
    "mismatch",
  ],
};

for (const [name, [readme, before, after, first, second]] of Object.entries(CHANGES)) {
  test.serial(`a cached result goes with ${name}`, async (t) => {
    const p = project(t, { "README.md": readme, ...before });
    t.deepEqual(await p.verdicts(), [first]);
    t.true(readdirSync(join(p.root, CACHE)).length >= 2);
    p.write(after);
    t.deepEqual(await p.verdicts(), [second]);
  });
}

test("a second run starts no compiler, and still runs an example that touches a file", async (t) => {
  const p = project(t, {
    "README.md": fence('import fs from "node:fs";\nfs.appendFileSync("runs.txt", String(double(1)));'),
    "spy.cjs":
      'const cp = require("child_process"), { spawn } = cp;\ncp.spawn = (...args) => (/tsc/.test(args[0]) && console.error("compiler"), spawn(...args));',
  });
  const compilers = async (args) =>
    (await p.run(args, { env: { NODE_OPTIONS: `--require "${join(p.root, "spy.cjs")}"` } })).stderr;
  t.deepEqual(
    [await compilers([]), await compilers([]), await compilers(["--no-cache"])],
    ["compiler\n", "", "compiler\n"],
  );
  t.is(p.read("runs.txt"), "222");
});

test("a pass is reused and counted, unless the flags ask for a run", async (t) => {
  const p = project(t, {
    "README.md": [
      fence("console.log(double(1));"),
      fence("double(1); // => 3"),
      fence("double(1);", "ts standalone"),
      fence("Date.now();", "ts now=2020-01-01"),
      fence("double(1);", "ts tempdir"),
    ].join(""),
  });
  const cachedIn = ({ summary, examples }) => [
    summary.cached,
    examples.flatMap(({ cached }, index) => (cached ? index : [])),
  ];
  t.deepEqual(cachedIn(await p.report()), [undefined, []]);
  const second = await p.report();
  t.deepEqual(cachedIn(second), [2, [0, 4]]);
  t.is(second.examples[0].output, "2\n");
  t.regex((await p.run()).stdout, /^Passes +2 cached/m);
  for (const flag of ["--no-cache", "--nocapture"]) t.deepEqual(cachedIn(await p.report([flag])), [undefined, []]);
});

test("the value of a variable is never written to the cache", async (t) => {
  const p = project(t, {
    "README.md": fence("process.env.TOKEN.length; // => 14", "js") + fence("console.log(process.env.TOKEN);", "js"),
  });
  const options = { env: { TOKEN: "open-sesame-42" } };
  await p.report([], options);
  const { examples } = await p.report([], options);
  t.deepEqual(
    examples.map(({ cached }) => cached),
    [true, undefined],
  );
  t.false(readdirSync(join(p.root, CACHE)).some((name) => p.read(`${CACHE}/${name}`).includes("open-sesame-42")));
});

test("a cache that is damaged, shared or cannot be written costs only time", async (t) => {
  const p = project(t, { "README.md": fence("double(1); // => 2") + fence('double("1");') });
  const expected = ["passed", "compile-error TS2345"];
  t.deepEqual(await Promise.all([p.verdicts(), p.verdicts()]), [expected, expected]);
  for (const damage of [(text) => text.slice(0, text.length / 2), (text) => text.replaceAll("2345", "2346")]) {
    for (const name of readdirSync(join(p.root, CACHE)))
      p.write({ [`${CACHE}/${name}`]: damage(p.read(`${CACHE}/${name}`)) });
    t.deepEqual(await p.verdicts(), expected);
  }
  t.deepEqual(
    await project(t, { "README.md": p.read("README.md"), "node_modules/.cache": "a file" }).verdicts(),
    expected,
  );
});
