// No text may make a reader throw or hang. The tests here time nothing: a hang ends at AVA's own timeout.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { globSync } from "tinyglobby";
import { assemble } from "../../../packages/core/src/assemble/assembler.ts";
import { Prelude } from "../../../packages/core/src/assemble/prelude.ts";
import { readBlock } from "../../../packages/core/src/fragments/drafting.ts";
import { environmentOf, extract, loadWorkspace } from "../../../packages/core/src/index.ts";
import { outline } from "../../../packages/core/src/outline/outline-code.ts";
import { moduleFacts } from "../../../packages/core/src/syntax/module-facts.ts";
import { mutationsOf } from "../../support/mutations.js";
import { docComment, fence, project, REPOSITORY } from "../../support/project.js";
import { judge, read, ruling } from "./stated/_harness.js";

const SETTINGS = { seed: Number(process.env.FUZZ_SEED ?? 1), count: Number(process.env.FUZZ_COUNT ?? 300) };

const sectionsOf = (pattern) =>
  globSync(pattern, { cwd: REPOSITORY })
    .sort()
    .flatMap((path) => readFileSync(join(REPOSITORY, path), "utf8").split(/^(?=#+ [A-Z])/m));
const SITES = sectionsOf("test/fixtures/readers/*.md");
const SECTIONS = sectionsOf("test/fixtures/verdicts/*.md");
const blocksIn = (text) => text.match(/(?<=^```\w.*\n)[^]*?(?=\n```)/gm) ?? [];
const CODE = SECTIONS.flatMap(blocksIn);
const INCLUDED = 'import { double } from "flat-shapes";\nconst a = 1;\n// #region one\ndouble(a);\n// #endregion\n';

/** Stands in for the compiler. */
const scope = {
  exportNames: async () => new Set(["area", "double", "square"]),
  isValueExport: async () => true,
  isGlobal: async (name) => name in globalThis,
};

/** Gives `unitsOf`, which takes a document's text through extraction and assembly. */
async function setUp(t) {
  const { root, write } = project(t, { "use.ts": INCLUDED, "other.md": fence("1;") });
  const workspace = await loadWorkspace(root);
  const { resolver } = await environmentOf(workspace.root, workspace);
  const context = {
    prelude: new Prelude(workspace.root, resolver, scope, () => []),
    disk: workspace.disk,
    setups: [],
    extract,
    outline: async (code, language) => outline(code, language, true, true),
  };
  const unitsOf = async (name, text) => {
    const path = join(root, name);
    const extraction = await extract({ path, text }, { root });
    return Promise.all(extraction.examples.map((example) => assemble({ path, extraction, example }, context)));
  };
  return { unitsOf, write };
}

const TARGETS = {
  "a page": [SECTIONS, (text, { unitsOf }) => unitsOf("a.md", text)],
  "a docs site's page": [SITES, (text, { unitsOf }) => unitsOf("a.md", text)],
  "an MDX page": [SITES, (text, { unitsOf }) => unitsOf("a.mdx", text)],
  "a doc comment": [
    [...SECTIONS, ...CODE].map((text) => `${docComment(`@example\n${text}`)}export function f() {}\n`),
    (text, { unitsOf }) => unitsOf("src/a.ts", text),
  ],
  "an included file": [
    CODE.map((code) => INCLUDED.replace("double(a);", () => code)),
    (text, { unitsOf, write }) => {
      write({ "use.ts": text });
      return unitsOf("a.md", "<<< ./use.ts#one\n");
    },
  ],
  "an example": [
    CODE,
    (code, { unitsOf }) => {
      moduleFacts(code, "ts");
      return unitsOf("a.md", ["ts", "cjs continue", "tsx compile_fail"].map((info) => fence(code, info)).join(""));
    },
  ],
};

for (const [name, [texts, unitsIn]] of Object.entries(TARGETS)) {
  test.serial(`${name} is read and assembled, however it is damaged`, async (t) => {
    const tools = await setUp(t);
    let assembled = 0;
    for (const text of mutationsOf(texts, SETTINGS)) {
      const units = await unitsIn(text, tools).catch((cause) => {
        throw new Error(`It threw on ${JSON.stringify(text)}`, { cause });
      });
      if (units.some((unit) => "main" in unit)) assembled++;
    }
    t.true(assembled > SETTINGS.count / 10, `Only ${assembled} had an example.`);
  });
}

test("a message in quotes that are never closed is read, however many backslashes it has", (t) => {
  t.is(read(`f(); // throws TypeError: "${"\\".repeat(200)}`).length, 1);
});

test("a line of many decorators with no class is read", async (t) => {
  const text = `${docComment(`@example\nf();\n${"@a(1) ".repeat(60)}`)}export function f() {}`;
  t.is((await extract({ path: "/a.ts", text })).examples.length, 1);
});

test.serial("long runs of one character are read", async (t) => {
  const { unitsOf, write } = await setUp(t);
  const spaces = " ".repeat(20_000);
  write({ "use.ts": `// #region one\n1;\n// #endregion\n// #region a${spaces}b` });
  const pages = [
    "<<< ./use.ts#one",
    `${fence("1;")}{@includeCode${spaces}a`,
    `${fence("1;")}<!-- @include:${spaces}a`,
    `${fence("1;")}${"`".repeat(1_000_000)}`,
  ];
  for (const page of pages) t.like(await unitsOf("a.md", page), [{ runs: true }], page.slice(0, 40));
  t.not(ruling(`console.log(1); // => a${" ".repeat(1_000_000)}b`), "holds");
});

test("two results about one expression are both observed", (t) => {
  const comments = ["// Output: a\n// result will be 1", "// result will be 1\n// Output: a"];
  for (const code of comments.flatMap((comment) => [`f(); ${comment}`, `const v = f() ${comment}`])) {
    const { checked, findings } = judge(`const f = () => (console.log("a"), 1);\n${code}`);
    t.deepEqual([checked, findings], [2, []], code);
  }
});

test.serial("a fragment is repaired and indexed, however it is damaged", (t) => {
  const fragments = sectionsOf("test/fixtures/diagnoses/*.md").flatMap(blocksIn);
  let parsed = 0;
  for (const text of mutationsOf(fragments, SETTINGS)) {
    for (const language of ["ts", "jsx"]) {
      const example = { code: { text, runs: [[0, text.length, 0]] }, language };
      t.notThrows(() => (parsed += Number(readBlock({ example }) !== undefined)), JSON.stringify(text));
    }
  }
  t.true(parsed > SETTINGS.count / 2, `Only ${parsed} could be made to parse.`);
});
