import test from "ava";
import { build } from "esbuild";
import { excerptOf, offsetIn } from "../../../../packages/core/src/base/text/excerpt.ts";
import { Collector } from "../../../../packages/core/src/extract/collector.ts";
import { extract, mayHoldExamples } from "../../../../packages/core/src/extract/extract.ts";
import { DOCUMENT_KINDS, documentKindOf, isDocumentPath } from "../../../../packages/core/src/extract/kinds/kinds.ts";
import { docComment, fence, REPOSITORY } from "../../../support/project.js";

const read = (name, text, options) => extract({ path: `/${name}`, text }, options);
const codesIn = async (name, text) => (await read(name, text)).examples.map(({ code }) => code.text);
const failureOf = async (name, text) => (await read(name, text)).examples[0]?.invalid.message;

test("each kind has a name of its own, and takes its files in any case", (t) => {
  t.is(new Set(DOCUMENT_KINDS.map(({ name }) => name)).size, DOCUMENT_KINDS.length);
  const names = ["a.md", "a.MARKDOWN", "a.mdx", "a.d.cts", "a.JSX"].map((path) => documentKindOf(path).name);
  t.deepEqual(names, ["markdown", "markdown", "mdx", "source", "source"]);
  t.false(isDocumentPath("a.md.bak"));
});

test("listing the kinds, and asking the cache, loads no parser", async (t) => {
  const entry = "packages/core/src/parsers/parsers.ts";
  const options = { bundle: true, platform: "node", packages: "external", format: "esm", write: false, metafile: true };
  const { metafile } = await build({ ...options, absWorkingDir: REPOSITORY, entryPoints: [entry] });
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? []) if (kind !== "dynamic-import") loaded.add(path);
  }
  t.true(loaded.has("packages/core/src/extract/kinds/kinds.ts"));
  const packages = [...loaded].filter((path) => !/^(packages\/|node:|\.)/.test(path));
  t.deepEqual(packages.sort(), ["@tskeptic/code", "fastest-levenshtein", "js-tokens", "windows-1252"]);
});

test("a text is worth parsing only if it has its kind's marks, or could not be read", async (t) => {
  t.false(mayHoldExamples({ path: "/a.md", text: "/** @example 1 */" }));
  t.false(mayHoldExamples({ path: "/a.ts", text: fence("1;") }));
  const { examples } = await extract({ path: "/a.md", text: "", unreadable: "it is gone" });
  t.is(examples[0].invalid.message, "This file cannot be read: it is gone.");
});

test("a path of no kind is read as source", async (t) => {
  t.deepEqual(await codesIn("a.unknown", "/** @example f() */"), ["f()"]);
});

test("the collector alone gives hidden lines, attributes, output and places", (t) => {
  const text = "no_run wrong\r\n# a();\r\nb();\r\n";
  const collector = new Collector(text);
  const attributes = collector.readAttributes(excerptOf(text, 0, 12));
  collector.addExample({ range: { start: 14, end: 26 }, code: excerptOf(text, 14, 26), language: "js", attributes });
  collector.addOutput({ text: "first", open: 27 });
  collector.addOutput({ text: "second", open: 28 });
  const { examples, lints } = collector.extraction;
  t.like(examples, [{ line: 2, lastLine: 3, attributes: { noRun: true }, output: { text: "first" } }]);
  t.is(examples[0].code.text, "a();\nb();");
  t.is(offsetIn(examples[0].code, 5), text.indexOf("b()"));
  t.like(lints, [
    { rule: "invalid-attribute", start: 7, end: 12 },
    { rule: "skipped-block", start: 28 },
  ]);
});

test("attributes that contradict each other, or are malformed, are told", async (t) => {
  t.regex(await failureOf("a.md", fence("1;", "ts compile_fail should_throw")), /cannot throw/);
  const complaints = {
    TS2345: /no effect without `compile_fail`/,
    "no_run=1": /takes no value/,
    file: /needs a path/,
    "timeout=0": /needs a number/,
    "ignore-linx": /Did you mean `ignore-linux`/,
    "ignore-everywhere": /Name a platform/,
    es1999: /not an edition/,
  };
  for (const [word, message] of Object.entries(complaints)) {
    t.regex((await read("a.md", fence("1;", `ts ${word}`))).lints[0].message, message);
  }
});

test("Markdown: front matter, directives and the fence each add attributes", async (t) => {
  const text = `---\ndoctest: [no_run, nonsense]\n---\n# A\n### *C*\n<!-- doctest: timeout=5 -->\n${fence("1;", "ts timeout=7 file=a.tsx")}<!-- ts-docs-verifier:ignore -->\n${fence("2;", "")}`;
  const { examples, lints } = await read("a.md", text);
  t.like(examples, [
    { title: "A > C", language: "tsx", attributes: { noRun: true, timeout: 7 } },
    { attributes: { noRun: true, ignore: true } },
  ]);
  t.like(lints, [{ start: 4, message: "`nonsense` is not an attribute." }]);
});

test("Markdown: set-up, templates and data are no examples", async (t) => {
  const text = `> <!-- doctest:setup\n> a();\n> -->\n\n${fence("# b();", "ts skeptic-template")}${fence("{}", "json file=c.json")}`;
  const { examples, setups, templates, data } = await read("a.md", text);
  t.deepEqual(examples, []);
  t.deepEqual([setups[0].code.text.trim(), templates[0].code.text, data[0].name], ["a();", "b();", "c.json"]);
});

test("Markdown: front matter that is not YAML fails the document", async (t) => {
  for (const value of ["[no_run", "*alias"]) {
    t.regex(await failureOf("a.md", `---\ndoctest: ${value}\n---\n${fence("1;")}`), /front matter is not YAML: .*$/);
  }
});

test("MDX: a syntax error fails the document at its place, unless it has opted out", async (t) => {
  const body = `Text\n\n{a b}\n\n${fence("1;")}`;
  t.like((await read("a.mdx", body)).examples, [{ line: 3 }]);
  t.deepEqual(await codesIn("a.mdx", `---\ndoctest: false\n---\n${body}`), []);
});

test("twoslash: the last script is the example, and the other parts are its files", async (t) => {
  const code = "// @strict: false\n// @lib: dom, es2022\n// @filename: a.json\n{}\n// @filename: b.js\nb();";
  const [{ language, twoslash }] = (await read("a.md", fence(code))).examples;
  t.is(language, "js");
  t.deepEqual(twoslash.compilerOptions, { strict: false, lib: ["dom", "es2022"] });
  t.like(twoslash.files, [{ name: "a.json", code: { text: "{}\n" } }]);
});

test("source: a comment's symbol says how the file exports it", async (t) => {
  const cases = {
    "§ const a = 1; export { a as b };": { path: ["a"], exportedAs: "b" },
    "§ const a = 1; export {};": { path: ["a"], unexported: true },
    "§ function a() {} exports.b = 1;": { path: ["a"], unexported: true, commonjs: true },
    "§ module.exports = function a() {};": { path: ["a"], exportedAs: "default" },
    "§ A.prototype.b = function () {};": { path: ["A", "b"] },
    "§ @d export class A {}": { path: ["A"], exportedAs: "A" },
    "export class A { § #b = 1; }": { path: ["A", "#b"], exportedAs: "A" },
    "export namespace A.B { § export const c = 1; }": { path: ["A", "B", "c"], exportedAs: "A", inNamespace: true },
    "§ export default () => {};": { path: ["default"] },
    "a(); §": undefined,
  };
  for (const [text, symbol] of Object.entries(cases)) {
    const { examples } = await read("a.ts", text.replace("§", "/** @example f() */"));
    t.deepEqual(examples[0].symbol, symbol, text);
  }
});

test("source: an example with no fence loses its title, and keeps its code", async (t) => {
  const cases = {
    "@example `f(1)`": "f(1)",
    "@example Adds two (or more) numbers\nf(1);": "f(1);",
    "@example list\n  .map(f);": "list\n.map(f);",
    "@example f(1;\nf(2);": "f(1;\nf(2);",
  };
  for (const [text, code] of Object.entries(cases)) t.deepEqual(await codesIn("a.ts", docComment(text)), [code]);
});

test("source: output belongs to no example of an earlier comment", async (t) => {
  const { examples, lints } = await read("a.mjs", docComment(fence("f();", "")) + docComment(fence("1", "output")));
  t.like(examples, [{ language: "js", output: undefined }]);
  t.like(lints, [{ rule: "skipped-block" }]);
});

test("source: a comment that is nested too deeply fails", async (t) => {
  t.regex(await failureOf("a.ts", docComment(`${">".repeat(200)} ${fence("1;")}`)), /^This comment cannot be parsed/);
});
