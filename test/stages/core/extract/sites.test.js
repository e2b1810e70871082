import test from "ava";
import { parseInfo } from "../../../../packages/core/src/extract/attributes.ts";
import { displayedInfo } from "../../../../packages/core/src/extract/displayed.ts";
import { extract } from "../../../../packages/core/src/extract/extract.ts";
import { sitesUsedIn } from "../../../../packages/core/src/extract/sites/sites.ts";

const read = (name, text) => extract({ path: `/${name}`, text });
const fence = (info, code, marker = "```") => `${marker}${info}\n${code}\n${marker}\n`;
const indent = (text) => text.replace(/^(?=.)/gm, "    ");
const CODE = "if (a) {\n  b();\n}";
const TS = fence("ts", CODE);

/** The page has just these examples and no lint, and each character of their code knows its place. */
const shows = test.macro(async (t, name, text, codes = [CODE]) => {
  const { examples, lints } = await read(name, text);
  t.deepEqual([examples.map(({ code, invalid }) => invalid?.message ?? code.text), lints], [codes, []]);
  for (const { code } of examples) {
    for (const [at, length, offset] of code.runs)
      t.is(text.slice(offset, offset + length), code.text.slice(at, at + length));
  }
});

test("Docusaurus: a heading's id", shows, "a.mdx", `## Use {#use-it}\n\n${TS}`);
test("Docusaurus: a comment hides a fence", shows, "a.mdx", `a <!-- b --> c\n\n<!--\n${TS}\n-->\n\n${TS}`);
test(
  "Docusaurus: an admonition",
  shows,
  "a.mdx",
  `:::note[A]{.wide #b}\n${TS}:::\n\n:::tip Old style\n\n${TS}\n:::\n`,
  [CODE, CODE],
);
test("Docusaurus: mathematics", shows, "a.mdx", `So $e^{\\pi}$ is\n\n$$\n\\frac{\\pi}{2}\n$$\n\n${TS}`);
test("Docusaurus: mdx-code-block", shows, "a.mdx", fence("mdx-code-block", `<A>\n\n${TS}\n</A>`, "````"));
test("Docusaurus: tabs in Markdown", shows, "a.md", `<Tabs>\n<TabItem value="a">\n${indent(TS)}</TabItem>\n</Tabs>\n`);
test("MkDocs: a tab in an admonition", shows, "a.md", `??? note "A"\n\n${indent(`=== "B"\n\n${indent(TS)}`)}\n${TS}`, [
  CODE,
  CODE,
]);
test("MkDocs: an admonition in a list", shows, "a.md", `1.  Step\n\n${indent(`!!! tip\n${indent(TS)}`)}`);
test("MkDocs: a label, and an annotation", shows, "a.md", fence('{ .ts .copy title="a" }', "a(); // (1)!"), ["a();"]);
test(
  "MyST: options",
  shows,
  "a.md",
  fence("{code-block} ts", `:caption: A\n:linenos:\n${CODE}`) + fence("{code-cell} js", `---\na: b\n---\n${CODE}`),
  [CODE, CODE],
);
test("MyST: directives that nest", shows, "a.md", fence("{tab-set}", fence("{tab-item} A", TS, "````"), "`````"));
test("MyST: colons", shows, "a.md", `::::{note}\n${fence("{code} ts", CODE, ":::")}::::\n`);
test("Starlight: del", shows, "a.md", fence('ts del={1,3-4} del={"Old":5} del="2, "', "a\nf(2, 3)\nc\nd\ne"), ["f(3)"]);
test("Starlight: rem, and a line that is inserted too", shows, "a.md", fence("ts rem={2-3,} ins={3}", "a\nb\nc"), [
  "a\nc",
]);
test(
  "Starlight: a pattern, and its groups",
  shows,
  "a.md",
  fence("ts del=/^old/ del=/f(o(o))\\(/ del=/(/", "olda\noldfoo(1)"),
  ["a\nf(1)"],
);
test("Starlight: useDiffSyntax", shows, "a.md", fence("ts useDiffSyntax", "-a\n+b\nc\nd\n--- e"), ["b\nc\nd\n--- e"]);
test("MkDocs: no space before an admonition's type", shows, "a.md", `!!!note\n\n${indent(TS)}`);
test(
  "Shiki: a comment with words marks its own line, and a string marks nothing",
  shows,
  "a.md",
  fence("ts", "// Before: [!code --]\na\n// b // [!code --]\nf('// [!code --]')\n<p>it's</p> // [!code --]"),
  ["a\nf('// [!code --]')"],
);
test(
  "twoslash: an include is named after other words, and its step before a remark",
  shows,
  "a.md",
  fence("ts twoslash {1} include x", "a\n// - one so far\nb") + fence("ts", "// @include: x-one\nc"),
  ["a\n// - one so far\nb", "a\n\nc"],
);
test("Vitest's mark is no file's name, and a file's name is no attribute", (t) => {
  t.deepEqual(parseInfo("ts import.meta.vitest ignore.ts").attributes, { evaluateValues: true });
  t.deepEqual(parseInfo("ts Use the mark @import.meta.vitest").attributes, { evaluateValues: true });
  t.deepEqual(parseInfo("ts import.meta.vitest.ts").attributes, {});
});
test(
  "Starlight: a diff",
  shows,
  "a.md",
  fence('diff title="a" lang="ts"', "-a\n+b\n--c") + fence("diff-js", "-a\n+b"),
  ["b\n--c", "b"],
);
test(
  "Shiki: removed lines",
  shows,
  "a.md",
  fence("ts", "a // [!code --:2]\nb\n// [!code --]\nc\nd // => 1 // [!code ++]"),
  ["// [!code --]\nd // => 1 "],
);
test(
  "twoslash: part of an include",
  shows,
  "a.md",
  fence("twoslash include x", "a\n// - one\nb") + fence("ts", "// @include: x-one\nc"),
  ["a\n\nc"],
);
test("twoslash: an include that is gone", shows, "a.md", fence("ts", "// @include: x"), [
  "No block before this one is marked `twoslash include x`.",
]);
test(
  "syntax that a page only quotes",
  shows,
  "a.md",
  `Use \`{{#include a.ts}}\`.\n\n    <<< a.ts\n\n<!--\n<<< a.ts\n-->\n${fence("md", `<<< a.ts\n!!! note\n\n${indent(TS)}`, "````")}`,
  [],
);
test("an escaped slash in a pattern stays", shows, "a.ts", "/**\n * @example\n * f(/.*\\//, /a*\\/); /* b *\\/\n */", [
  "f(/.*\\//, /a*/); /* b */",
]);

test("a heading's id is no part of a title, and an HTML comment in MDX may be a directive", async (t) => {
  const { examples } = await read("a.mdx", `# A:b {#c}\n\n:::tip\n\n<!-- doctest: no_run -->\n\n${TS}\n:::\n`);
  t.like(examples, [{ title: "A:b", line: 7, attributes: { noRun: true } }]);
});

test("code that a site shows and we cannot read is a warning", async (t) => {
  const blocks = [
    '<CodeBlock language="ts">{text}</CodeBlock>',
    fence('diff lang="ts"', "@@ -1 +1 @@\n-a\n+b"),
    fence("", "{{#include a.ts}}"),
    fence("{eval-rst}", ".. code-block:: ts\n\n   a();"),
    fence("ts reference", "https://example.com/a.ts"),
    fence("ts", '--8<-- "https://example.com/a.ts"'),
  ];
  const { examples, lints } = await read("a.mdx", [...blocks, '<Code code="ls" lang="sh" />'].join("\n\n"));
  t.deepEqual([examples, lints.map(({ rule }) => rule)], [[], blocks.map(() => "skipped-block")]);
});

test(
  "Nuxt Content: nested and indented components",
  shows,
  "a.md",
  `::steps\n  :::card{title="A"}\n${indent(`::tip\n${indent(TS)}::\n`)}  :::\n${indent(TS)}::\n`,
  [CODE, CODE],
);
test("Nuxt Content: a component's properties are no heading", async (t) => {
  const { examples } = await read("a.md", `# A\n\n::card\n---\nicon: b\n---\n${TS}::\n`);
  t.like(examples, [{ title: "A", line: 7 }]);
});
test("Vocs: a prompt need not be MDX", shows, "a.mdx", `:::prompt\nUse <your key> and {\n${TS}:::\n\n${TS}`, [
  CODE,
  CODE,
]);
test("mdbook-admonish: a frame", shows, "a.md", fence("admonish", fence('admonish tip title="A"', TS, "````"), "~~~"));
test("Jekyll: highlight", shows, "a.md", `{% highlight ts linenos %}\n${CODE}\n{% endhighlight %}\n`);
test(
  "Jekyll: what highlight holds is no Markdown, and may be raw or another language",
  shows,
  "a.md",
  "{%- highlight js -%}\n{% raw %}f({{% endraw %}\n\n# a\n})\n{%- endhighlight -%}\n{% highlight ruby %}a{% endhighlight %}",
  ["f({\n\na\n})"],
);
test(
  "Jekyll: raw around a fence, on its markers, and in a string",
  shows,
  "a.md",
  `{% raw %}\n${TS}{% endraw %}\n\n{% raw %}${TS.trim()}{% endraw %}\n\n${fence("js", 'f("{% raw %}{{ a }}{% endraw %}")')}`,
  [CODE, CODE, 'f("{{ a }}")'],
);
const ABOUT_LIQUID = 'render("{% include a.js %}{% raw %}{{ a }}{% endraw %}"); // => "{{ a }}"';
test("Jekyll: the strings of a template engine's example stay", shows, "a.md", fence("js", ABOUT_LIQUID), [
  ABOUT_LIQUID,
]);
test(
  "Jekyll: tags that a page only quotes",
  shows,
  "a.md",
  "{% raw %}\nPut {% highlight ts %}a{% endhighlight %}\n{% include a.md %}\n{% endraw %}\n\n`{% include b.md %}`",
  [],
);
test(
  "Code Hike: removed lines",
  shows,
  "a.mdx",
  fence("js ! a.js", "// !diff(1:2) -\n// !mark\na\nb\n// !diff +\nc\nd // !diff -\nf('// !diff -')"),
  ["// !diff(1:2) -\n// !mark\n// !diff +\nc\nf('// !diff -')"],
);
test("Vocs: an include takes the block of its own code group, or else the page's last", async (t) => {
  const use = fence("ts [use.ts]", "// [!include a.ts:r /x/y/]\nb");
  const named = (code) => fence('ts filename="a.ts"', `no\n// [!region r]\n${code}\n// [!endregion r]`);
  const group = (code) => `:::code-group\n${use}${named(code)}:::\n\n`;
  const { examples } = await read("a.mdx", use + group("x(1)") + group("x(2)") + fence("ts", "// [!include b.ts]"));
  const codes = examples.map(({ code, invalid }) => invalid?.message ?? code.text);
  t.deepEqual(
    codes.filter((code) => !code.startsWith("no")),
    ["y(2)\nb", "y(1)\nb", "y(2)\nb", 'No other block on this page is marked `filename="b.ts"`.'],
  );
});

test(
  "Vocs: an included block may include another, but not itself",
  shows,
  "a.mdx",
  ["// [!include b]", "// [!include c]\nb", "c", "// [!include d]"]
    .map((code, index) => fence(`ts filename="${"abcd"[index]}"`, code))
    .join(""),
  ["c\nb", "c\nb", "c", 'No other block on this page is marked `filename="d"`.'],
);

for (const name of ["a.md", "a.mdx"]) {
  test(`any component's string of code is an example, in ${name}`, async (t) => {
    const pages = [
      '<Code code="f(1)" lang="ts" />',
      "<Source dark\n  language={'tsx'}\n  code={dedent`f(1)`}\n/>",
      '<CodeBlock language="js" onCopy={() => ({})} {...rest}>\n  {`f(1)`.trim()}\n</CodeBlock>',
      '<pre><Mine className="a language-ts">{"f(1)"}</Mine></pre>',
      'export const text = `f(1)`;\n\n<Code code={text} lang="ts" />',
      '<Tabs>\n  <Tab>\n    <Mine lang="ts" code="f(1)" />\n  </Tab>\n</Tabs>',
    ];
    for (const page of pages) {
      const { examples, lints } = await read(name, page);
      const found = examples.map(({ code }) => [code.text, code.runs[0][2]]);
      t.deepEqual([found, lints], [[["f(1)", page.indexOf("f(1)")]], []], page);
    }
  });
}
test(
  "a string's escapes are read as JavaScript reads them",
  shows,
  "a.mdx",
  '<A lang="ts" code={`f(\\`\\${a}\\`);\\n/\\\\d/`} />\n\n<A lang="ts" code={String.raw`/\\d/`} />',
  ["f(`${a}`);\n/\\d/", "/\\d/"],
);

/** How many examples a page has, and the rules of its lints. */
async function countsOf(name, page) {
  const { examples, lints } = await read(name, page);
  return [examples.length, lints.map(({ rule }) => rule)];
}

test("a component's code that cannot be read draws one warning", async (t) => {
  const pages = [
    '<Code lang="ts" code={`f(${a})`} />',
    '<Code lang="ts" code="a &amp;&amp; b" />',
    '<Code lang="ts" code={"a" + b} />',
    '<Code lang="ts" del={1} code="a" />',
    "<Source code={`f(1)`} />",
    "<Source code={text} />",
    '<CodeBlock language="ts">f(1)</CodeBlock>',
    '<Demo src="./a.tsx" />',
    '<code src="@/a.tsx" />',
    '<Sandpack files={{ "/App.js": `f(1)` }} />',
    'import a from "~/a.ts?raw";\n\n<Code code={a} />',
    'import a from "./a.ts?raw";\n\n<Code lang="ts" code={a.slice(5)} />',
    'import a from "./a.ts?raw";\n\n<Editor files={[a]} />',
  ];
  for (const page of pages) t.deepEqual(await countsOf("a.mdx", page), [0, ["skipped-block"]], page);
});

test("a directive that is not known draws one warning if it shows a script", async (t) => {
  const directives = [
    '{{< readfile file="a.ts" >}}',
    "{{< highlight js >}}\nf(1)\n{{< /highlight >}}",
    '{% include code.html file="a.ts" %}',
    "{% codeblock lang:js %}\nf(1)\n{% endcodeblock %}",
    "{{#snippet a.ts}}",
    "{!src/a.ts!}",
    "- @[code{1-3}](./a.ts)",
    "[!code-typescript[](a.ts)]",
    ':::code language="ts" source="a.ts":::',
    '::snippet{src="a.ts"}\n::',
    "[a](a.js ':include')",
    '@import "a.ts"',
    "<!-- include: a.ts -->",
    "`embed:a.js`",
    "```{mine} a.ts\n```",
    fence("ts", "f(1);\n{{< include a.ts >}}"),
    fence("ts", "<<< ./a.ts"),
  ];
  for (const page of directives) t.deepEqual(await countsOf("a.md", page), [0, ["skipped-block"]], page);
  for (const comment of ["// [!snippet ./a.ts]", "// @include ./a.ts", "/* @embed(a.ts) */"])
    t.deepEqual(await countsOf("a.md", fence("ts", `${comment}\nf(1);`)), [1, ["skipped-block"]], comment);
});

test("what only names a script, or shows another language, draws no warning", async (t) => {
  const pages = [
    '<Badge code="404" /> <File name="a.ts" /> <Code lang="sh" code={text} /> <Source of={Stories.A} />',
    '<script setup lang="ts" src="./a.ts"></script>',
    'Write `<Code lang="ts" code="f(1)" />`.',
    '{{< tab "Node.js" >}}\n\n::card{title="a.ts"}\nText\n::\n\n::: details a.ts\n:::',
    '{% codetitle "a.js" %}\n\n{% note %}Edit a.js first.{% endnote %}',
    "[![a.js](a.svg)](b)\n\n> [!NOTE] See a.ts\n\n<!-- TODO: a.ts -->",
    fence("md", 'import a from "./a.ts?raw";\n<Demo src="a.ts" />\n@[code](a.ts)'),
    '<!-- doctest: ignore -->\n\n<Demo src="./a.tsx" />',
  ];
  for (const page of pages) t.deepEqual(await countsOf("a.md", page), [0, []], page);
  const code =
    '// @filename: a.ts\n/** @import { A } from "./a.js" */\n// import "./b.ts"\nf(`\n{% snippet a.js %}\n`);';
  for (const page of [
    `<!-- embed: a.ts -->\n${TS}`,
    `<CodeTab lang="ts" file="a.ts">\n${TS}</CodeTab>`,
    fence("ts", code),
  ])
    t.deepEqual(await countsOf("a.md", page), [1, []], page);
});

test("a word in a title or a marker is no attribute", (t) => {
  const titles = [
    "Fetch from the network",
    "fetch from the network",
    "Network access",
    "without network",
    "Ignore case",
  ];
  const markers = [
    "/we ignore it/",
    '"a network b"',
    "[the network]",
    'title="a ignore"',
    "del=/a ignore b/",
    "network.ts",
  ];
  for (const rest of [...titles, ...markers]) {
    t.like(parseInfo(`ts ${rest}`), { language: "ts", complaints: { length: 0 } }, rest);
    t.deepEqual(parseInfo(`ts ${rest}`).attributes, {}, rest);
    t.is(displayedInfo(`ts ${rest}`), `ts ${rest}`);
  }
});

test("attributes count beside titles and other tools' words", (t) => {
  const infos = [
    "ts IGNORE",
    "ts Ignore",
    "ts,a,b,ignore",
    "ts twoslash live ignore",
    "ts other ignore",
    'ts title="a b" {1} ignore',
  ];
  for (const info of [...infos, "ts ignore until we have a network"])
    t.deepEqual(parseInfo(info).attributes, { ignore: true }, info);
  t.deepEqual(parseInfo("ts A long title no-run timeout=5").attributes, { noRun: true, timeout: 5 });
});

test("a property's @example is an example only if it is more than a value", async (t) => {
  const onProperty = async (text) =>
    (await read("a.ts", `interface A {\n/** @example ${text}\n*/\nb: C }`)).examples.length;
  for (const text of ["Jane Doe", "a@example.com", '"f(x)"', "{ a: f(1) }", "-1", `\n${fence("ts", "[1, 2]")}`])
    t.is(await onProperty(text), 0, text);
  for (const text of ["f(a.b)", "f(1,", "a.b // => 1", "a.b = 2", `\n${fence("ts", "a.b")}`])
    t.is(await onProperty(text), 1, text);
  t.is((await read("a.ts", "/** @example 1 + */\nexport const a = 1;")).examples.length, 1);
});

test("a component's scripts have doc comments, and its markup has none", async (t) => {
  const comment = (code) => `/** @example ${code} */`;
  const text = `<!-- <script>${comment("no()")}</script> -->\n<p>${comment("no()")} it's</p>\n<script setup lang="ts" generic="T extends A<B>">\n${comment("yes()")}\nfunction f(a: T) {}\n</script>`;
  for (const name of ["A.vue", "A.svelte"]) {
    const { examples } = await read(name, text);
    t.deepEqual(
      examples.map(({ title, line, language, code }) => [title, line, language, code.text]),
      [["f", 4, "ts", "yes()"]],
    );
  }
});

test("a page that uses no site's syntax loads no site", async (t) => {
  t.deepEqual(await sitesUsedIn(`# A\n\n<!-- doctest: no_run -->\n\n${TS}`, "markdown"), []);
});

test("the first component on a page whose script imports something draws a warning", async (t) => {
  const script = '<script setup lang="ts">\nimport { a } from "b";\n</script>';
  const silent = fence("html", '<script src="a.js"></script>\n<p>\nimport duty</p>') + fence("vue ignore", script);
  const page = silent + fence("vue", script) + fence("svelte", script);
  const { examples, lints } = await read("a.md", page);
  t.deepEqual([examples, lints.map(({ rule, start }) => [rule, start])], [[], [["skipped-block", silent.length]]]);
});

test("an @example that is HTML draws a warning, and one that is JSX or wrong is an example", async (t) => {
  const documented = (code) => `/**\n * @example\n * ${code.replaceAll("\n", "\n * ")}\n */\nexport const a = 1;\n`;
  const counts = async (name, code) => {
    const { examples, lints } = await read(name, documented(code));
    return [examples.length, lints.map(({ rule }) => rule)];
  };
  t.deepEqual(await counts("a.ts", '// index.html\n<script src="a.js"></script>'), [0, ["skipped-block"]]);
  t.deepEqual(await counts("a.tsx", '<script src="a.js"></script>'), [1, []]);
  t.deepEqual(await counts("a.tsx", "<Box><b></Box>"), [1, []]);
});
