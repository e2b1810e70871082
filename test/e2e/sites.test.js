import test from "ava";
import { docComment, fence, project, verdictOf } from "../support/project.js";

const use = (code) =>
  `import { double } from "flat-shapes";\nimport { two } from "./two.ts";\n// #region a\n${code}\n// #endregion a\n`;
const FILES = { "snippets/two.ts": "export const two = 2;\n", "docs/a/index.md": "<<< ../../snippets/use.ts#a\n" };

test("a problem in included code is placed in its file, and the cache follows that file", async (t) => {
  const p = project(t, FILES);
  const problemsWith = async (code) => {
    p.write({ "snippets/use.ts": use(code) });
    const [{ problems }] = (await p.report()).examples;
    return problems.map(({ kind, file, line }) => `${kind} ${file}:${line}`);
  };
  t.deepEqual(await problemsWith("double(two); // => 4"), []);
  t.deepEqual(await problemsWith('double("two");'), ["compile-error snippets/use.ts:4"]);
  t.deepEqual(await problemsWith("double(two); // => 5"), ["mismatch snippets/use.ts:4"]);
  t.deepEqual(await problemsWith("assert.equal(double(two), 5);"), ["thrown snippets/use.ts:4"]);
});

test("--update writes to the included file, once however often it is included", async (t) => {
  const page = FILES["docs/a/index.md"];
  const p = project(t, { ...FILES, "docs/b/index.md": page, "snippets/use.ts": use("double(two) * 100; // => 5") });
  const { code } = await p.report(["--update"]);
  t.deepEqual(
    [code, p.read("snippets/use.ts"), p.read("docs/a/index.md")],
    [0, use("double(two) * 100; // => 400"), page],
  );
});

test("an included page is tested once, or else warned of", async (t) => {
  const pages = {
    "a.md": "{{#include b.md}}\n\n{{#include .parts/c.md}}\n",
    "b.md": fence("1;"),
    ".parts/c.md": fence("1;"),
  };
  const { examples, warnings } = await project(t, pages).report();
  t.like(examples, { length: 1, 0: { file: "b.md" } });
  t.like(warnings, { length: 1, 0: { rule: "skipped-block", file: "a.md", line: 3 } });
});

test("a component's doc comments are tested, and twoslash's @errors lists every error", async (t) => {
  const { examples } = await project(t, {
    "README.md": fence('// @errors: 2322\nconst n: number = "a";\ndouble();', "ts twoslash"),
    "src/Box.vue": `<script lang="ts">\n${docComment("@example\ndouble(2); // => 5")}export default {};\n</script>\n`,
  }).report();
  t.deepEqual(examples.map(verdictOf), ["compile-error TS2554", "mismatch"]);
});

test("an `@errors` that no longer holds is named in the cure", async (t) => {
  const { examples } = await project(t, { "README.md": fence("// @errors: 2345\ndouble(1);", "ts twoslash") }).report();
  t.regex(examples[0].problems[0].hint, /remove `@errors`/);
});

test("--update and --fix write into a component's string only what needs no escape", async (t) => {
  const page = (...codes) => codes.map((code) => `<Code lang="ts" code={\`${code}\`} />\n`).join("\n");
  const quote = "String.fromCharCode(96); // => 'a'";
  const p = project(t, { "a.mdx": page("double(2); // => 5", "double(2", quote) });
  await p.report(["--update"]);
  const { examples } = await p.report(["--fix"]);
  t.is(p.read("a.mdx"), page("double(2); // => 4", "double(2)", quote));
  t.deepEqual(
    examples.flatMap(({ problems = [] }) => problems.map(({ kind, fixes = [] }) => [kind, fixes])),
    [["mismatch", []]],
  );
});
