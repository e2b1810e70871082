// The rules that hold for a block in any kind of document, and the forms of example in a doc comment.
import test from "ava";
import { extract } from "../../../../packages/core/src/extract/extract.ts";
import { fileNameIn } from "../../../../packages/core/src/extract/file-name.ts";
import { docComment, fence } from "../../../support/project.js";

const inPage = (text) => extract({ path: "/a.md", text });
const inSource = (comment) => extract({ path: "/a.ts", text: `${comment}export const a = 1;\n` });
const codesOf = ({ examples }) => examples.map(({ code }) => code.text);
const codesIn = async (text) => codesOf(await inSource(docComment(text)));

test("each site's way to name a file is read", (t) => {
  const spellings = [
    'ts title="src/a.ts"',
    "ts twoslash title='src/a.ts' {1}",
    "ts filename=src/a.ts lines=[1]",
    'ts tab="src/a.ts"',
    "ts [src/a.ts]",
    "ts{1,3}[src/a.ts]",
    "ts:line-numbers [src/a.ts]{2}",
    "ts:src/a.ts",
    "ts:title=src/a.ts",
    'ts {title="src/a.ts"}',
    "ts src/a.ts",
    "ts src/a.ts theme=dark",
  ];
  t.deepEqual(
    spellings.filter((info) => fileNameIn(info) !== "src/a.ts"),
    [],
  );
  t.is(fileNameIn("tsx [app/(shop)/[id]/page.tsx]"), "app/(shop)/[id]/page.tsx");
});

test("a title that is more than a file's name, or less, names none", (t) => {
  const titles = ['ts title="Using a.ts"', 'ts title="a.ts - part 2"', "ts [npm]", "ts a.ts before", 'ts ins="a.ts"'];
  t.deepEqual(titles.filter(fileNameIn), []);
});

test("an example that shows no code draws a warning", async (t) => {
  const rulesOf = async (code, info) => (await inPage(fence(code, info))).lints.map(({ rule }) => rule);
  const empty = ["", "// !from ./a.ts", "/* a\nb */", "a();\n// ---cut---\n// b", "old(); // [!code --]"];
  for (const code of empty) t.deepEqual(await rulesOf(code), ["empty-block"], code);
  const others = ['/// <reference types="a" />', "# a();", "// ---cut-start---\na;\n// ---cut-end---\nb;"];
  for (const code of [...others, "// @showEmit\na;\n// ---cut---"]) t.deepEqual(await rulesOf(code), [], code);
  t.deepEqual(await rulesOf("// a", "ts ignore"), []);
});

test("`hidelines` gives a prefix, which may follow an indent", async (t) => {
  t.deepEqual(codesOf(await inPage(fence("~if (a) {\n  ~b;\n  c(~1);\n~}", "ts,hidelines=~"))), [
    "if (a) {\n  b;\n  c(~1);\n}",
  ]);
});

test("docgen's `skip-type-checking` is `ignore`", async (t) => {
  t.like(await inPage(fence("a;", "ts skip-type-checking")), { examples: [{ attributes: { ignore: true } }] });
});

test("a decorator does not end an example, though a tag has its name", async (t) => {
  for (const code of [
    "@sealed\nclass A {}",
    "class A {\n@override\nb() {}\n}",
    "a();\n@override\n@b({\n  c: 1,\n})\nexport default class {}",
    "@beta class A { ... }",
  ]) {
    t.deepEqual(await codesIn(`@example\n${code}\n@returns Nothing.`), [code]);
  }
});

test("a tag ends an example, though prose about a class follows it", async (t) => {
  for (const tag of ["@sealed", "@remarks\nclass names are kept", "@custom\nclass A is {@link B}"]) {
    t.deepEqual(await codesIn(`@example\na();\n${tag}`), ["a();"]);
  }
});

test("a tag ends an example that leaves a class open", async (t) => {
  t.deepEqual(await codesIn("@example\nclass A {\n@returns Nothing"), ["class A {"]);
});

test("a fence may open on the tag's line, and go on with no stars", async (t) => {
  const comment = "/**\n * Sums.\n * @example ```ts\nif (a) {\n  b();\n}\n```\n */\n";
  t.deepEqual(codesOf(await inSource(comment)), ["if (a) {\n  b();\n}"]);
});

test("a space with no width is taken out of a comment's marks, and nowhere else", async (t) => {
  const code = '/\u200b** a *\u200b/\nglob("**\u200d/b", "\u200b");';
  t.deepEqual(await codesIn(`@example\n${fence(code)}`), ['/** a */\nglob("**/b", "\u200b");']);
});

test("an indented block is an example under an Examples heading, as far as the next of its rank", async (t) => {
  const text = [
    "    before();",
    "# Examples",
    "    @sealed\n    class A {\n      b = 1;\n    }\n\n    <A />;",
    "## More",
    "- In a list:",
    "      one();\n        two();",
    "# Panics",
    "    after();",
  ].join("\n\n");
  t.deepEqual(await codesIn(text), ["@sealed\nclass A {\n  b = 1;\n}\n\n<A />;", "one();\n  two();"]);
  t.deepEqual(await codesIn("Example\n-------\n\n    a();\n@param b\n\n    c();"), ["a();"]);
});
