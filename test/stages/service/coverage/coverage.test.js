import test from "ava";
import { measureCoverage } from "../../../../packages/service/src/coverage/measure-coverage.ts";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { Parsers } from "../../../../packages/core/src/internal.ts";
import { docComment, fence, MANIFEST, project } from "../../../support/project.js";

const parsers = new Parsers();
test.after.always(() => parsers.close());

const withExample = (info) => docComment(`@example\n${fence("use();", info)}`);

/** Gives the coverage, and each remark as its rule and the name that it quotes. */
async function measure(t, files, options) {
  const loaded = await Project.load({ cwd: project(t, files).root, ...options });
  const remarks = [];
  const collector = { remark: ({ rule, message }) => remarks.push(`${rule} ${/`(.*?)`/.exec(message)[1]}`) };
  const coverage = await measureCoverage([loaded.workspace.root], loaded, parsers, collector);
  return { coverage, remarks: remarks.sort() };
}

test("exports are followed through renames, stars, namespaces and cycles", async (t) => {
  const { remarks } = await measure(t, {
    "src/index.ts": 'export * from "./a.ts";\nexport { deep as renamed } from "./b.ts";\nexport * as ns from "./d.ts";',
    "src/a.ts": 'export * from "./index.ts";\nexport const a = 1;\nexport default function notStarred() {}',
    "src/b.ts": 'export * from "./c.ts";\nexport const notNamed = 1;',
    "src/c.ts": "export const deep = 1;\nexport const alsoNotNamed = 1;",
    "src/d.ts": "export default function inNamespace() {}",
  });
  t.deepEqual(remarks, ["missing-example a", "missing-example deep", "missing-example inNamespace"]);
});

test("a subpath pattern makes its files entry points", async (t) => {
  const { coverage } = await measure(t, {
    "package.json": { ...MANIFEST, exports: { "./*": "./src/parts/*.ts" } },
    "src/index.ts": null,
    "src/parts/a.ts": "export const a = 1;",
  });
  t.deepEqual(coverage.files, [{ file: "src/parts/a.ts", exports: 1, documented: 0, withExample: 0 }]);
});

test("only a tested example counts, and one on something private is remarked on", async (t) => {
  const source = [
    `${withExample()}export const shown = 1;`,
    `${withExample("ts ignore")}export const ignored = 1;`,
    `${withExample()}const hidden = 1;`,
  ].join("\n");
  const { coverage, remarks } = await measure(t, { "src/index.ts": source }, { minCoverage: 50 });
  t.deepEqual(remarks, ["missing-example ignored", "private-example hidden"]);
  t.deepEqual(coverage.total, { exports: 2, documented: 2, withExample: 1 });
  t.deepEqual(coverage.minimum, { percent: 50, met: true });
});

test("an example counts on a pattern, or on a part of one", async (t) => {
  const source = [
    `${withExample()}export const { a, b: [c] } = make();`,
    `export const { ${withExample()}key: d = 1, bare, ${withExample()}...rest } = make();`,
    `const [${withExample()}e, alsoBare] = make();\nexport { e as renamed, alsoBare };`,
    `${withExample()}export const first = 1, { second } = make();`,
  ].join("\n");
  const { coverage, remarks } = await measure(t, { "src/index.ts": source });
  t.deepEqual(remarks, ["missing-example alsoBare", "missing-example bare", "missing-example second"]);
  t.like(coverage.total, { exports: 9, withExample: 6 });
});

test("an example counts where an export is renamed or passed on", async (t) => {
  const { coverage, remarks } = await measure(t, {
    "src/index.ts": [
      `const a = 1, b = 2, bare = 3;\n${withExample()}export { a as one };\nexport { ${withExample()}b as two, bare };`,
      `${withExample()}export { c as three } from "./far.ts";\n${withExample("ts ignore")}export { d } from "./far.ts";`,
      `export { four, five } from "./old.cjs";`,
    ].join("\n"),
    "src/far.ts": "export const c = 1;\nexport const d = 1;",
    "src/old.cjs": `const e = 1, f = 2;\nmodule.exports = { ${withExample()}four: e };\n${withExample()}exports.five = f;`,
  });
  t.deepEqual(remarks, ["missing-example bare", "missing-example d"]);
  t.deepEqual(coverage.total, { exports: 7, documented: 6, withExample: 5 });
});

for (const target of ["./src/parts/*.ts", "./dist/parts/*.js"]) {
  test(`src/index.ts is not public where the only export is a pattern for ${target}`, async (t) => {
    const { coverage } = await measure(t, {
      "package.json": { ...MANIFEST, exports: { "./*": target } },
      "src/parts/a.ts": "export const a = 1;",
    });
    t.deepEqual(coverage.files, [{ file: "src/parts/a.ts", exports: 1, documented: 0, withExample: 0 }]);
  });
}
