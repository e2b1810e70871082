import { join } from "node:path";
import test from "ava";
import { docComment, fence, MANIFEST, project, REPOSITORY, SHAPES } from "../../../support/project.js";

async function adviceIn(t, files, args) {
  const { warnings, code } = await project(t, files).report(args);
  t.is(code, 0);
  t.true(warnings.every(({ advice }) => advice));
  return warnings.map(({ rule, file, line, message }) => `${rule} ${file}:${line} ${message}`);
}

const example = (code) => `@example\n${fence(code)}`;

const DEPRECATING = {
  "src/index.ts": `export const twice = (n: number) => n * 2;
${docComment(`@deprecated Use {@link twice},\nwhich is the same.\n${example("double(half(2));")}`)}export const double = twice;
/** @deprecated */
export const half = (n: number) => n / 2;
export function scale(n: number): number;
/** @deprecated Pass a number. */
export function scale(n: string): number;
export function scale(n: number | string) { return Number(n); }
`,
  "a.md":
    fence('double(double(1));\nscale(1);\n"text".substr(1);') + fence('scale("1");') + `# half\n${fence("half(1);")}`,
  "b.md": fence("half(1);", "js"),
  "docs/blog/old.md": fence("double(1);"),
};

for (const compiler of ["native", "project"]) {
  test(`deprecated tells once of each of the library's symbols and overloads (${compiler})`, async (t) => {
    const typescript = { "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript-5") } };
    t.deepEqual(await adviceIn(t, { ...DEPRECATING, ...typescript }, ["--compiler", compiler]), [
      "deprecated a.md:2 `double` is deprecated. Use `twice`, which is the same.",
      "deprecated a.md:7 `scale` is deprecated. Pass a number.",
      "deprecated b.md:2 `half` is deprecated.",
    ]);
  });
}

test("missing-import is about the library's names, in an example that imports some and follows no import of them", async (t) => {
  const files = {
    "a.md": fence('import { area } from "flat-shapes";\nassert(area(square(double(1))));'),
    "b.md": fence('import { sep } from "node:path";\ndouble(sep.length);'),
    "d.md": fence('import * as shapes from "flat-shapes";\nconsole.log(shapes.double(1), square);'),
    "c.md":
      fence('import { square } from "flat-shapes";') + fence('import { area } from "flat-shapes";\narea(square(1));'),
  };
  t.deepEqual(await adviceIn(t, files), [
    "missing-import a.md:2 This example has imports, but none of `square`, `double`, so it fails for a reader who pastes it.",
  ]);
});

test("missing-import also names an export of another entry point, which makes the example a fragment", async (t) => {
  const files = {
    "package.json": { ...MANIFEST, exports: { ".": "./src/index.ts", "./extra": "./src/extra.ts" } },
    "src/extra.ts": "export const halve = (n: number) => n / 2;\n",
    "a.md": fence('import { double } from "flat-shapes";\nhalve(double(1));'),
  };
  const { warnings } = await project(t, files).report();
  t.like(warnings, [{ rule: "missing-import", line: 2, advice: true }]);
  t.regex(warnings[0].message, /none of `halve`/);
});

test("in a library with no types, javascript-types tells only of a misspelt member", async (t) => {
  const advice = await adviceIn(t, {
    "package.json": { ...MANIFEST, exports: "./lib.js" },
    "src/index.ts": null,
    "lib.js": "export class Settings {\n  static calendar = 'iso';\n}\n",
    "a.md": fence("Settings.calender = 'persian';", "js") + fence("Settings.calendar = 1;", "js"),
  });
  t.is(advice.length, 1);
  t.regex(advice[0], /^javascript-types a.md:2 TS2551/);
});

test("unrelated-example is about functions and methods, and not about types and options", async (t) => {
  const comment = docComment(example("double(1);"));
  const source = `${SHAPES}${comment}export const triple = (n: number) => n * 3;
${docComment(example("double(1);") + example("half(2);"))}export const half = (n: number) => n / 2;
${docComment(example("[1, 2];"))}export const pair = [1, 2];
${docComment(`@deprecated\n${example("double(1);")}`)}export const twice = double;
${comment}export interface Options {\n${comment}  rounded?: boolean;\n}
export class Ruler {\n${docComment(example("new Ruler().shrink();"))}  extend(): void {}\n${comment}  shrink(): void {}\n${comment}  constructor() {}\n}
`;
  const advice = await adviceIn(t, { "src/index.ts": source });
  t.deepEqual(
    advice.map((text) => /`(\w+)`/.exec(text)[1]),
    ["triple", "extend"],
  );
});

test("javascript-types tells of what the library's types reject, and of nothing else", async (t) => {
  const loose = "const counts = {};\ncounts.all = double(1);\nlet value = 1;\nvalue = 'one';";
  const advice = await adviceIn(t, {
    "src/index.ts": `${SHAPES}export const either = (): Size | { radius: number } => square(1);\n`,
    "a.md":
      fence('double("2");', "js") +
      fence(loose, "js") +
      fence("either().width;", "js") +
      fence("square.draw();\nsquare(1).fromPlugin();", "js no_run"),
  });
  t.is(advice.length, 1);
  t.regex(advice[0], /^javascript-types a\.md:2 TS2345: /);
});

test("javascript-types holds no example to types that were only inferred", async (t) => {
  const files = {
    "package.json": { ...MANIFEST, exports: "./index.js" },
    "src/index.ts": null,
    "index.js": "export function count() { return 1; }\n",
    "a.md": fence("count(1, 2);", "js"),
  };
  t.deepEqual(await adviceIn(t, files), []);
});

test("advice passes --deny-warnings, unless its rule is set to warn, and allow turns it off with its fix", async (t) => {
  const page = fence('import { area } from "flat-shapes";\narea(square(1));');
  const p = project(t, { "a.md": page });
  const under = (level, args) => {
    p.write({ "package.json": { ...MANIFEST, doctest: { lints: { "missing-import": level } } } });
    return p.report(args);
  };
  t.like(await under("advise", ["--deny-warnings"]), { code: 0, warnings: [{ advice: true, denied: undefined }] });
  t.like(await under("warn", ["--deny-warnings"]), { code: 1, warnings: [{ advice: undefined, denied: true }] });
  t.deepEqual((await under("allow", ["--fix"])).warnings, []);
  t.is(p.read("a.md"), page);
});

test("the report prints the first few of a rule's advice, and its last line counts none", async (t) => {
  const p = project(t, { "a.md": fence('import { area } from "flat-shapes";\narea(square(1));').repeat(7) });
  const { stdout } = await p.run();
  t.is(stdout.match(/\(missing-import\)/g).length, 5);
  t.regex(stdout, /Advice {4}7 missing-import \(--show-advice prints all\)\n.*\nok: 7 passed, 0 failed\n$/);
  t.is((await p.run(["--show-advice"])).stdout.match(/\(missing-import\)/g).length, 7);
});
