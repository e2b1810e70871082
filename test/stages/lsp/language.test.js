import test from "ava";
import { editor } from "../../support/editor.js";
import { docComment, fence, MANIFEST, REPOSITORY } from "../../support/project.js";
import { library, page, source } from "./library.js";

const codeOf = (hover) => /^```typescript\n([^]*?)\n```/.exec(hover?.contents.value ?? "")?.[1];
const labelsOf = (items) => items?.map(({ label }) => label) ?? [];

test("hover writes out each kind of symbol, with its docs", async (t) => {
  const e = await editor(t, library(t));
  const expected = {
    "a‸dd(1, 2);": "function add(a: number, b?: number): number",
    'pa‸rse("1", 2);': "function parse(text: string, radix: number): number (+1 overload)",
    "const to‸tal = add(1);": "const total: number",
    "let tot‸al = add(1);": "let total: number",
    "[1].map((it‸em) => item);": "(parameter) item: number",
    "pl‸us(1, 2);": "const plus: (a: number, b: number) => number",
    "new B‸ox({ width: 1 });": "constructor Box({ width }: Options): Box",
    "let box: B‸ox;": "class Box",
    "new Box({ wi‸dth: 1 });": "(property) width: number",
    "new Box({ width: 1 }).gr‸ow(2);": "(method) grow(by: number): Box",
    "let options: Opt‸ions;": "interface Options",
    "let pair: Pa‸ir<number>;": "type Pair<T> = [T, T]",
    "flatSha‸pes.add(1);": "namespace flatShapes",
    "enum Side { Left }\nSi‸de.Left;": "enum Side",
    "add(some‸Value, 1);": undefined,
    "add(1,‸ 2);": undefined,
  };
  for (const [code, text] of Object.entries(expected))
    t.is(codeOf(await e.at("hover", "README.md", page(code))), text, code);

  const { contents, range } = await e.at("hover", "README.md", page('"🙂" + a‸dd(1);'));
  t.is(e.textAt("README.md", range), "add");
  t.regex(contents.value, /Adds two numbers\.\n\n_@param_ `a` The first\.\n\n_@example_\n\n```ts\nadd\(1, 2\);\n```$/);
});

test("positions are right with CRLF, in a quotation, in a list, in MDX and under a comment's stars", async (t) => {
  const e = await editor(t, library(t));
  const code = 'const face = "🙂🙂";\n"🙂" + ad‸d(face.length, "two");';
  const documents = {
    "crlf.md": page(code).replaceAll("\n", "\r\n"),
    "quoted.md": fence(code).trimEnd().replace(/^/gm, "> "),
    "list.md": `- 🙂\n\n${fence(code).trimEnd().replace(/^/gm, "  ")}`,
    "page.mdx": `<Note>\n\n${fence(code)}\n</Note>\n`,
    "src/index.ts": source(code).replaceAll("\n", "\r\n"),
    "src/bare.ts": `${docComment(`@example\n${code}`)}export const one = 1;\n`,
  };
  for (const [name, text] of Object.entries(documents)) {
    const hover = await e.at("hover", name, text);
    t.is(e.textAt(name, hover.range), "add", name);
    t.deepEqual(await e.marks(name), ['error "two"'], name);
  }
});

test("outside an example, and in a file that the command passes over, it answers nothing", async (t) => {
  const p = library(t, { "package.json": { ...MANIFEST, doctest: { exclude: ["old.md"] } }, "old.md": "" });
  const e = await editor(t, p);
  const places = [
    ["README.md", `Call ad‸d(1).\n\n${fence("add(1);")}`],
    ["README.md", fence("add(1);") + fence("ad‸d(1);", "python")],
    ["src/index.ts", source().replace("add(this", "ad‸d(this")],
    ["old.md", fence('ad‸d("one");')],
  ];
  for (const [name, text] of places) {
    for (const method of ["hover", "completion", "signatureHelp", "definition", "prepareRename"]) {
      t.is(await e.at(method, name, text), null, `${method} in ${text}`);
    }
  }
  t.deepEqual(await e.marks("old.md"), []);
});

test("completion works in unfinished code and in fragments", async (t) => {
  const e = await editor(t, library(t));
  const earlier = "const box = new Box({ width: 1 });";
  const expected = {
    "box.‸": "grow",
    "const wide = box.grow(1).‸\nconsole.log(wide);": "width",
    "if (box.gr‸": "grow",
    "add(box.‸, {": "width",
    "const all = [1].map((n) => { return box.‸": "grow",
    "new Box({ ‸ });": "mode?",
    "// ...\nbox.grow(...).‸": "grow",
    "method() {\n  return box.‸;\n}": "grow",
    "flatShapes.‸": "parse",
    'import { ‸ } from "flat-shapes";': "Box",
    "add(1);\n‸": "box",
    "const sum = a‸": "add",
    "let options: Opt‸": "Options",
    "‸": "add",
    'import {} from "‸";': "flat-shapes",
    'import {} from "./src/i‸";': "./src/index.ts",
    'await import("node:fs/‸");': "node:fs/promises",
    "asse‸": "assert",
    "conso‸": "console",
  };
  for (const [code, label] of Object.entries(expected)) {
    t.true(labelsOf(await e.at("completion", "README.md", page(earlier, code))).includes(label), code);
  }
  t.false(labelsOf(await e.at("completion", "README.md", page(earlier, "box.‸"))).includes("add"));
  t.false(labelsOf(await e.at("completion", "README.md", page("bo‸", earlier))).includes("box"));
  t.false(labelsOf(await e.at("completion", "README.md", fence("a‸", "ts no_prelude"))).includes("add"));
  t.true(labelsOf(await e.at("completion", "src/index.ts", source("add(1);\n‸"))).includes("parse"));
  for (const text of ["@example\n‸", "@example\nadd(1);\n‸"]) {
    const bare = `${docComment(text)}export const one = 1;\n`;
    t.true(labelsOf(await e.at("completion", "src/bare.ts", bare)).includes("one"), text);
  }
  t.is(await e.at("completion", "README.md", `‸\n${page(earlier)}`), null);
});

test("a completion replaces what has been typed of it, and is explained on request", async (t) => {
  const e = await editor(t, library(t));
  const take = async (code, label) => {
    const item = (await e.at("completion", "README.md", page("const box = new Box({ width: 1 });", code))).find(
      (offered) => offered.label === label,
    );
    const { "README.md": text } = e.edited({ changes: { [e.uri("README.md")]: [item.textEdit] } });
    return { line: text.split("\n").at(-3), ...(await e.ask("completionItem/resolve", item)) };
  };
  t.like(await take("box.gr‸", "grow"), { line: "box.grow", documentation: { value: "Makes it larger." } });
  t.like(await take("ad‸", "add"), {
    line: "add",
    detail: "function add(a: number, b?: number): number",
    labelDetails: { description: "flat-shapes" },
  });
  t.like(await take("‸", "Box"), { line: "Box", detail: "class Box" });
  t.like(await take("b‸", "box"), { line: "box", detail: "const box: Box", labelDetails: { description: "line 3" } });
  t.like(await take('new Box({ mode: "light-g‸" });', "light-grey"), { line: 'new Box({ mode: "light-grey" });' });
  t.like(await take("new Box({ w‸ });", "width"), { documentation: { value: "How wide it is." } });
  t.like(await take("new Box({ m‸ });", "mode?"), { line: "new Box({ mode });" });
  t.like(await take("box.‸", "a-b"), { line: 'box["a-b"]' });
});

test("signature help follows the argument and the overload, in a call that is not closed too", async (t) => {
  const e = await editor(t, library(t));
  const expected = {
    "add(‸": "add(a: number, b?: number): number | a: number",
    "add(1, ‸": "add(a: number, b?: number): number | b?: number",
    'add(parse("1"), ‸);': "add(a: number, b?: number): number | b?: number",
    'add(parse("‸1"), 2);': "parse(text: string): number | text: string",
    'parse("1", ‸)': "parse(text: string, radix: number): number | radix: number",
    "Math.max(1, 2, ‸)": "max(...values: number[]): number | ...values: number[]",
    "new Box({ width: ‸ })": "Box({ width }: Options): Box | { width }: Options",
    "add(1, 2)‸": undefined,
    "[1].forEach(() => { ‸ });": undefined,
  };
  for (const [code, text] of Object.entries(expected)) {
    const help = await e.at("signatureHelp", "README.md", page(code));
    const signature = help?.signatures[help.activeSignature];
    t.is(signature && `${signature.label} | ${signature.parameters[help.activeParameter].label}`, text, code);
  }
});

test("definition leads to the library as it is typed, to an earlier block, and to a symbol that is not exported", async (t) => {
  const e = await editor(t, library(t));
  const definition = async (name, text) => e.places(await e.at("definition", name, text));
  const add = "src/index.ts: export function [add](a: number, b: number = 1): number {";
  t.deepEqual(await definition("README.md", page("a‸dd(1);")), [add]);
  t.deepEqual(await definition("src/index.ts", source("1;\n2;\nad‸d(1);")), [add]);
  t.deepEqual(await definition("README.md", page("const sum = add(1);", "su‸m;")), [
    "README.md: const [sum] = add(1);",
  ]);
  const hidden = `${docComment("@example\nhal‸f(2);")}const half = (n: number) => n / 2;\nexport const one = half(2);\n`;
  t.deepEqual(await definition("src/half.ts", hidden), ["src/half.ts: const [half] = (n: number) => n / 2;"]);
});

test("attributes on a fence are completed, and explained however they are spelt", async (t) => {
  const e = await editor(t, library(t));
  const items = await e.at("completion", "README.md", fence("add(1);", "ts no‸"));
  const { textEdit, documentation } = items.find(({ label }) => label === "no_run");
  t.is(e.textAt("README.md", textEdit.range), "no");
  t.regex(documentation.value, /is not run/);
  t.is(await e.at("completion", "README.md", fence("add(1);", "ts‸")), null);

  const explained = async (name, text) => (await e.at("hover", name, text))?.contents.value;
  t.regex(await explained("README.md", fence("add(1);", "ts,no-r‸un")), /is not run/);
  t.regex(await explained("README.md", fence("add(1);", 'ts should_pa‸nic(expected = "a")')), /throw or reject/);
  t.regex(await explained("src/index.ts", source().replace("```ts", "```ts time‸out=9")), /milliseconds/);
  t.is(await explained("README.md", fence("add(1);", 'ts tit‸le="a"')), undefined);
});

test("a project that is checked by its own TypeScript 5 is assisted all the same", async (t) => {
  const p = library(t, {
    "package.json": { ...MANIFEST, doctest: { compiler: "project" } },
    "node_modules/typescript": { link: `${REPOSITORY}/node_modules/typescript-5` },
  });
  const e = await editor(t, p);
  t.is(codeOf(await e.at("hover", "README.md", page('const s‸um = add("1");'))), "const sum: number");
  t.deepEqual(await e.marks("README.md"), ['error "1"']);
});
