import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import test from "ava";
import { extract } from "../../../../packages/core/src/extract/extract.ts";

const fence = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;
const USE = `import { a, unused } from "./a.js";
import { other } from "other";
// #region one ANCHOR: one
// #region two
a(1);
// #endregion
// #endregion one ANCHOR: one
other();
`;
const MARKED = "no();\n// ANCHOR: x\n// --8<-- [start:x]\nyes();\n// --8<-- [end:x]\n// ANCHOR_END: x\nno();\n";

/** Writes a workspace, and gives its folder. Paths may lead out of it. */
function workspace(t, files) {
  const top = realpathSync(mkdtempSync(join(tmpdir(), "includes-")));
  t.teardown(() => rmSync(top, { recursive: true }));
  const root = join(top, "workspace");
  for (const [name, text] of Object.entries({ "package.json": "{}", ...files })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

/** Each example's code without comments or semicolons, or why it fails. */
async function shown(root, text, name = "docs/page.md") {
  const { examples } = await extract({ path: join(root, name), text }, { root });
  return examples.map(
    ({ code, invalid }) =>
      invalid?.message ??
      code.text
        .replace(/\/\/.*|;/g, "")
        .replace(/\s+/g, " ")
        .trim(),
  );
}

test("each site's syntax includes a part of a file, with the imports that it uses", async (t) => {
  const root = workspace(t, { "docs/use.ts": USE, "docs/.vitepress/config.ts": "", "docs/conf.py": "" });
  const pages = [
    "<<< ./use.ts#two",
    "<<< @/use.ts#two{1 ts:line-numbers} [A title]",
    fence("ts", "<!--@include: ./use.ts{5,5}-->"),
    "<include>./use.ts#two</include>",
    '<include cwd lang="ts">docs/use.ts#two</include>',
    "::include[./use.ts#two]",
    "1. <<< ./use.ts#two",
    fence("ts", "!from ./use.ts 5:5"),
    fence("{include} use.ts", ":code: ts\n:start-line: 4\n:end-line: -3"),
    fence("{literalinclude} use.ts", ":start-at: a(1)\n:end-before: other("),
    "{@includeCode ./use.ts#two}",
    "{@includeCode ./use.ts:5}",
    fence("ts", "{{#include use.ts:5}}"),
    fence("ts", '--8<-- "docs/use.ts:4:6"'),
    "```ts file=./use.ts#L5\n```",
    "```ts file=<rootDir>/docs/use.ts#L4-L6\n```",
    fence("{literalinclude} /use.ts", ":lines: 5"),
    fence("{literalinclude} use.ts", ":language: typescript\n:start-after: region two\n:end-before: endregion"),
  ];
  for (const page of pages) t.deepEqual(await shown(root, page), ['import { a, unused } from "./a.js" a(1)'], page);
});

test("anchors, sections, base paths, lists of files and raw imports", async (t) => {
  const root = workspace(t, {
    "code/m.ts": MARKED,
    "code/b.ts": "b();",
    "mkdocs.yml": "x:\n  - s:\n      base_path: [code]\n  - t",
  });
  t.deepEqual(await shown(root, fence("ts", "{{#include ../code/m.ts:x}}") + fence("ts", '--8<-- "m.ts:x"')), [
    "yes()",
    "yes()",
  ]);
  t.deepEqual(await shown(root, fence("ts", "a();\n--8<--\nb.ts\n; gone.ts\nm.ts:x\n--8<--")), ["a() b() yes()"]);
  const starlight = 'import b from "/code/b.ts?raw";\n\n<Code code={b} lang="ts" />';
  const docusaurus = 'import B from "!!raw-loader!../code/b.ts";\n\n<CodeBlock language="ts">{B}</CodeBlock>';
  for (const page of [starlight, docusaurus]) t.deepEqual(await shown(root, page, "docs/page.mdx"), ["b()"]);
});

test("a whole file is found from where each site starts", async (t) => {
  const root = workspace(t, {
    "rspress.config.ts": "",
    "a.ts": "inPackage();",
    "docs/a.ts": "inDocs();",
    "docs/_includes/a.ts": "inIncludes();",
    "docs/pages/a.ts": "beside();",
    "docs/pages/demo/index.tsx": "inFolder();",
  });
  const cases = [
    ['```ts file="<root>/a.ts"\n```', "inPackage()"],
    ['```ts file="/a.ts"\n```', "inDocs()"],
    ['```ts file="./a.ts"\n```', "beside()"],
    ['<code src="a.ts">A title</code>', "beside()"],
    ['import a from "!!raw-loader!./demo";\n\n<Mine language="tsx" text={a} />', "inFolder()"],
    ['import a from "../a.ts" with { type: "text" };\n\n<Source code={a} />', "inDocs()"],
    [fence("ts", "// [!include ~/a.ts]"), "inDocs()"],
    [fence("ts", "{% include a.ts %}"), "inIncludes()"],
    ["{% highlight ts %}\n{% include_relative a.ts %}\n{% endhighlight %}", "beside()"],
  ];
  for (const [page, code] of cases) t.deepEqual(await shown(root, page, "docs/pages/page.md"), [code], page);
});

test("Vocs: a region, with replacements and a name that is declared twice", async (t) => {
  const region = (name, code) => `// [!region ${name}]\n${code}\n// [!endregion ${name}]\n`;
  const root = workspace(t, {
    "docs/a.ts": region("one", "const a_$1 = 1;") + region("two", 'const a_$2 = f("x.y");'),
  });
  const page = fence("ts", "// [!include ~/a.ts:two /x.y/x\\/z/ /f(/g(/]\nuse(a);");
  t.deepEqual(await shown(root, page), ['const a = g("x/z") use(a)']);
});

test("a region needs no end in mdBook, MkDocs and Vocs", async (t) => {
  const root = workspace(t, { "docs/a.ts": "no();\n// ANCHOR: r\n// --8<-- [start:r]\n// [!region r]\nyes();\n" });
  for (const directive of ["{{#include a.ts:r}}", '--8<-- "docs/a.ts:r"', "// [!include ~/a.ts:r]"])
    t.deepEqual(await shown(root, fence("ts", directive)), ["yes()"], directive);
});

test("MyST: the first line cannot be the one to end before", async (t) => {
  const root = workspace(t, { "docs/a.ts": "let a;\nlet b;\n" });
  t.deepEqual(await shown(root, fence("{literalinclude} a.ts", ":end-before: let")), ["let a"]);
});

test("VitePress: a snippet that is not beside an included page starts from the outer page", async (t) => {
  const root = workspace(t, {
    "docs/guide/outer.md": "<!--@include: ../parts/middle.md-->",
    "docs/parts/middle.md": "<!--@include: @/parts/inner.md-->",
    "docs/guide/a.ts": "a();",
  });
  t.deepEqual(await shown(root, "<<< ./a.ts", "docs/parts/inner.md"), ["a()"]);
  t.deepEqual(await shown(root, "<<< ./a.ts", "docs/parts/alone.md"), ["The included file ./a.ts does not exist."]);
});

test("Jekyll: a page that is missing is a failure, unless a theme may have it", async (t) => {
  const root = workspace(t, {});
  const text = "{% include a.md %}\n{% include b.html %}\n{% include_relative c.md %}";
  const { examples, lints } = await extract({ path: join(root, "page.md"), text }, { root });
  t.deepEqual(
    [examples.map(({ invalid }) => invalid.message), lints.map(({ message }) => message)],
    [["The included file c.md does not exist."], ["The included file a.md does not exist."]],
  );
});

test("a region has what it needs of its file, and nothing else", async (t) => {
  const region = (code) => `\n// #region r\n${code}\n// #endregion\n`;
  const cases = [
    [
      `import "shim"; const n = 1, list = [n]; list.push(2); bad();${region("f(list)")}function f() {}\nlist.pop()`,
      'import "shim" const n = 1, list = [n] list.push(2) f(list) function f() {}',
    ],
    [
      `let a; const b = 1; beforeEach(() => { a = 1; }); it("x", () => a++); it("y", (t) => { const b = 2;${region("f(a, b)")}t.pass(); });`,
      "let a a = 1 const b = 2 f(a, b)",
    ],
    [`function f(a) {${region("g(a)")}}`, "function f(a) { g(a) }"],
    [`type T = 1; class A {${region("b?: T")}}`, "type T = 1 class A { b?: T }"],
  ];
  for (const [file, expected] of cases)
    t.deepEqual(await shown(workspace(t, { "docs/a.ts": file }), "<<< a.ts#r"), [expected]);
});

test("an include of what is gone, outside or in a cycle is a failure that says so", async (t) => {
  const root = workspace(t, {
    "docs/use.ts": USE,
    "docs/open.ts": "// #region r\n",
    "docs/loop.ts": "{{#include loop.ts}}",
    "docs/b.md": "<!--@include: ./c.md-->",
    "docs/c.md": "<!--@include: ./b.md-->",
    "../outside.ts": "a();",
  });
  symlinkSync(join(root, "../outside.ts"), join(root, "docs/link.ts"));
  const cases = [
    ["<<< gone.vue", "The included file gone.vue does not exist."],
    ["{{#include gone.md}}", "The included file gone.md does not exist."],
    ["<<< use.ts#three", 'use.ts has no region "three".'],
    ["<<< open.ts#r", 'The region "r" of open.ts has no end.'],
    ["{@includeCode use.ts:20-30}", "use.ts has no lines from 20 to 30: it has 8."],
    ["{@includeCode use.ts:5-10}", "use.ts has no lines from 5 to 10: it has 8."],
    [
      fence("{literalinclude} use.ts", ":start-at: nope"),
      'use.ts has no line with "nope" where this include needs one.',
    ],
    ["<<< ../../outside.ts", "../../outside.ts is outside the workspace, so it cannot be included."],
    ["<<< link.ts", "link.ts is outside the workspace, so it cannot be included."],
    [fence("ts", "{{#include loop.ts}}"), "These includes make a cycle: loop.ts -> loop.ts."],
    ["<!--@include: ./b.md-->", "These includes make a cycle: page.md -> b.md -> c.md -> b.md."],
  ];
  for (const [page, message] of cases) t.deepEqual(await shown(root, page), [message]);
});

const TOO_MANY = "This block has more includes than the limit of 1000, counting those within includes.";
const TOO_LONG = "This block includes more code than the limit of 1 MiB.";
const steps = (count) => Array.from({ length: count }, (_, index) => index);

test("twoslash's includes may double only so far, and a failure reaches each block that includes it", async (t) => {
  const root = workspace(t, {});
  const doubling = (count, first) =>
    fence("twoslash include a0", first) +
    steps(count)
      .map((n) => fence(`twoslash include a${n + 1}`, `// @include: a${n}\n// @include: a${n}`))
      .join("") +
    fence("ts twoslash", `// @include: a${count}`);
  t.deepEqual(await shown(root, doubling(2, "a;")), ["a a a a"]);
  t.deepEqual(await shown(root, doubling(60, "a;")), [TOO_MANY]);
  t.deepEqual(await shown(root, doubling(7, "a;".repeat(5000))), [TOO_LONG]);
  t.deepEqual(await shown(root, doubling(1, "// @include: b")), [
    "No block before this one is marked `twoslash include b`.",
  ]);
});

test("files that double at each step, and large ones, are refused", async (t) => {
  const doubling = steps(18).map((n) => [`docs/${n}.ts`, `{{#include ${n + 1}.ts}}\n`.repeat(2)]);
  const root = workspace(t, {
    ...Object.fromEntries(doubling),
    "docs/18.ts": "",
    "docs/long.ts": `a();\n/*${" ".repeat(2 ** 20)}*/`,
    "docs/huge.ts": " ".repeat(2 * 2 ** 20 + 1),
  });
  const cases = [
    ["0.ts", TOO_MANY],
    ["long.ts", TOO_LONG],
    ["long.ts:1", "a()"],
    ["huge.ts:1", "huge.ts is larger than the limit of 2 MiB for an included file."],
  ];
  for (const [path, expected] of cases) t.deepEqual(await shown(root, fence("ts", `{{#include ${path}}}`)), [expected]);
});
