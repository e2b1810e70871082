import test from "ava";
import { docComment, fence, MANIFEST, project, SHAPES, verdictOf } from "../support/project.js";

const BAD = 'const bad: number = "one";';
const named = ({ examples }) => examples.map((example) => `${example.name}: ${verdictOf(example)}`);
const listed = async (p, args = []) => [
  ...new Set((await p.report(["--list", ...args])).listed.map(({ file }) => file)),
];

test("doc comments are found at any depth, in any style", async (t) => {
  const source = [
    docComment(`The module.\n${fence("double(1);", "")}`) + 'import { sep } from "node:path";',
    docComment("@example <caption>A caption</caption>\nnew Bag().size; // => 0\n@public") + "export class Bag {",
    docComment(`@example Indented, under a title\n  \`\`\`ts\n  new Bag().add("x");\n  \`\`\``) + "add(_n: number) {}",
    "/** @example new Bag().size // => 0 */\nsize = 0;\n}",
    "export namespace Tools {\n" +
      docComment("@example\ntrim(sepOf()); // => 1") +
      "export const trim = (s: string) => s.length;\n}",
    docComment(
      "@example\nconst tag = (..._: unknown[]) => {};\n@tag\nclass A {\n  @tag size = 1;\n}\n/* a *\\/ sepOf();\n@returns it",
    ) + "export const sepOf = () => sep;",
    "/**\n  @example\n  const six = 2\n    * 3; // => 6\n  internal(new Bag()); // => true\n*/\nconst internal = (x: unknown) => x instanceof Bag;",
    docComment("@example Using parseInt() here\nparseInt(1); // => 2") +
      "export default function parseInt(n: number) { return n + 1; }",
    docComment(`@example\n${fence("npm i", "sh")}`) + "export const text = `/** @example no( */`;",
  ].join("\n");
  t.deepEqual(named(await project(t, { "src/bag.ts": source }).report()), [
    "src/bag.ts (line 3): passed",
    "src/bag.ts - Bag (line 9): passed",
    "src/bag.ts - Bag.add (line 16): compile-error TS2345",
    "src/bag.ts - Bag.size (line 21): passed",
    "src/bag.ts - Tools.trim (line 26): passed",
    "src/bag.ts - sepOf (line 32): passed",
    "src/bag.ts - internal (line 43): passed",
    "src/bag.ts - parseInt (line 50): passed",
  ]);
});

test("code beside an @example's fence is not dropped in silence", async (t) => {
  const comment = docComment(
    `@example\ndouble(1); // => 3\n${fence("double(1);")}double(2);\n@example Call double(n) like so:\n${fence("1;")}`,
  );
  const report = await project(t, { "src/a.ts": `${comment}export const a = 1;` }).report();
  t.deepEqual(report.examples.map(verdictOf), ["mismatch", "passed", "passed"]);
  t.like(report.warnings, [{ rule: "skipped-block", line: 7 }]);
});

test("a documented file's own assert, and its nearest entry point, come first", async (t) => {
  const p = project(t, {
    "package.json": { ...MANIFEST, exports: { ".": "./src/index.ts", "./text": "./src/text/index.ts" } },
    "src/text/index.ts": 'export * from "./check.ts";\nexport const double = (s: string) => s + s;\n',
    "src/text/check.ts":
      docComment('@example\nassert(double("a")); // => "aa!"\narea(square(2)); // => 4') +
      "export const check = 1;\nexport const assert = (s: string) => `${s}!`;\n",
  });
  t.deepEqual(await p.verdicts(), ["passed"]);
});

test("Markdown is read by CommonMark, and MDX by its own rules", async (t) => {
  const p = project(t, {
    "README.md": `A *title* with \`code\`\n===\n\n> 1. ${fence(BAD).replaceAll("\n", "\n>    ")}\n\n<!--\n${fence(BAD)}-->\n\n\`\`\`\`md\n${fence(BAD)}\`\`\`\`\n\n${fence(BAD, "")}`,
    "a.mdx": `<Tab n={1}>\n  {/* doctest: compile_fail */}\n\n  ${fence(BAD).replaceAll("\n", "\n  ")}\n</Tab>\n`,
    "b.markdown": `---\ndoctest: [no_run]\n---\n${fence("for (;;);")}`,
    "c.md": `---\ndoctest: false\n---\n${fence(BAD)}`,
  });
  t.deepEqual(named(await p.report()), [
    "README.md - A title with code (line 4): compile-error TS2322",
    "a.mdx (line 4): passed",
    "b.markdown (line 4): passed",
  ]);
});

test("what looks like an example and is none gets a warning", async (t) => {
  const readme = [
    fence("1;", "ts,no_rnu"),
    fence("1;", "typescirpt"),
    `<div>\n${fence("1;")}</div>\n`,
    fence(""),
    "<!-- doctest: ignore -->\n# Next\n",
    fence("1", "output"),
  ];
  const { warnings, code } = await project(t, { "README.md": readme.join("\n") }).report();
  t.deepEqual(
    warnings.map(({ rule, line }) => `${line} ${rule}`),
    [
      "1 invalid-attribute",
      "5 invalid-attribute",
      "10 skipped-block",
      "15 empty-block",
      "19 invalid-attribute",
      "22 skipped-block",
    ],
  );
  t.regex(warnings[0].message, /Did you mean `no_run`/);
  t.is(code, 0);
});

test("a block of comments alone draws advice, unless the settings give its rule a level", async (t) => {
  const p = project(t, { "README.md": fence("// no equivalent") });
  t.like(await p.report(["--deny-warnings"]), { code: 0, warnings: [{ rule: "empty-block", advice: true }] });
  p.write({ "package.json": { ...MANIFEST, doctest: { lints: { "empty-block": "deny" } } } });
  t.like(await p.report(), { code: 1, warnings: [{ rule: "empty-block", denied: true }] });
});

test("discovery passes over what is not documentation", async (t) => {
  const [page, source] = [fence("1;"), docComment("@example\n1;") + "export const a = 1;\n"];
  const passedOver = [
    "CHANGELOG.md",
    "node_modules/a/README.md",
    ".github/a.md",
    "generated/a.md",
    "docs/draft.md",
    "test/a.md",
    "dist/README.md",
  ];
  const p = project(t, {
    ...Object.fromEntries(
      [...passedOver, "README.MD", "docs/api/test/a.md", "docs/kept.md"].map((path) => [path, page]),
    ),
    ...Object.fromEntries(
      ["src/a.ts", "src/a.test.ts", "src/__fixtures__/a.ts", "lib/a.js", "dist/chunk.d.ts", "tools/b.mjs"].map(
        (path) => [path, source],
      ),
    ),
    ".gitignore": "generated/\ndocs/*.md\n",
    "docs/.gitignore": "!kept.md\n",
    "docs/loop": { link: ".." },
    "docs/self": { link: "self" },
    "docs/api/again.md": { link: "../kept.md" },
  });
  t.deepEqual(await listed(p), ["README.MD", "docs/api/test/a.md", "docs/kept.md", "src/a.ts", "tools/b.mjs"]);
  t.deepEqual(await listed(p, ["CHANGELOG.md", "generated", "src/*.ts"]), [
    "CHANGELOG.md",
    "generated/a.md",
    "src/a.ts",
  ]);

  p.write({ "package.json": { ...MANIFEST, doctest: { include: ["docs", "CHANGELOG.md"], exclude: ["docs/api"] } } });
  t.deepEqual(await listed(p), ["CHANGELOG.md", "docs/kept.md"]);
});

const CLEAN = `# Größe\n\n${fence('# const sign = "€";\n\tsign.charCodeAt(0); // => 8364')}\n${fence(`\t"€"; ${BAD}`)}`;
const cp1252 = (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");

test("a file gives one result, however it was saved", async (t) => {
  const variants = {
    "clean.md": CLEAN,
    "crlf.md": CLEAN.replaceAll("\n", "\r\n"),
    "cr.md": CLEAN.replaceAll("\n", "\r"),
    "bom.md": `\uFEFF${CLEAN}`,
    "utf16le.md": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
    "utf16be.md": Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16(),
    "utf16 unmarked.md": Buffer.from(CLEAN, "utf16le"),
    "cp1252.md": cp1252(CLEAN),
  };
  const { examples } = await project(t, variants).report();
  for (const file of Object.keys(variants)) {
    const results = examples
      .filter((example) => example.file === file)
      .map(({ name, problems }) => [
        name.slice(file.length),
        ...problems.map(({ line, column }) => `${line}:${column}`),
      ]);
    t.deepEqual(results, [[" - Größe (line 3)"], [" - Größe (line 8)", "9:13"]], file);
  }
});

test("source gives one result, however it was saved", async (t) => {
  const source =
    docComment('@example\nsign().charCodeAt(0); // => 8364\nsign(); // => "€"') + 'export const sign = () => "€";\n';
  const p = project(t, {
    "src/bom.ts": `\uFEFF${source.replaceAll("\n", "\r\n")}`,
    "src/cp1252.ts": cp1252(source),
    "src/utf16.ts": Buffer.from(`\uFEFF${source}`, "utf16le"),
    "src/UPPER.TS": source,
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed", "passed", "passed"]);
});

test("a document that cannot be parsed fails at its fault, and the others still run", async (t) => {
  const p = project(t, {
    "a.mdx": `Text\n\n<Open>\n\n${fence("1;")}`,
    "b.md": `${">".repeat(5000)} ${fence("1;")}`,
    "c.md": Buffer.alloc(17 * 2 ** 20, "a"),
    "d.md": fence("1;"),
    "e.md": fence("[".repeat(20_000)),
    "src/broken.ts": docComment("@example\n1;") + "export const a = ;\n",
    "src/open.ts": "const text = `\n" + docComment("@example\n1;"),
    "src/index.ts": SHAPES,
  });
  const { examples } = await p.report();
  t.deepEqual(
    examples.map(({ file, problems: [problem] }) => `${file} ${problem?.kind ?? "passed"} ${problem?.line ?? ""}`),
    [
      "a.mdx invalid-example 3",
      "b.md invalid-example 1",
      "c.md invalid-example 1",
      "d.md passed ",
      "e.md invalid-example 1",
      "src/broken.ts invalid-example 5",
      "src/open.ts invalid-example 6",
    ],
  );
  t.regex(examples[1].problems[0].message, /limit of 100 levels/);
  t.regex(examples[2].problems[0].message, /limit of 16 MiB/);
});

test("what looks like an example, and is none, is a warning", async (t) => {
  const documents = {
    "unclosed.md": `\`\`\`sh\nnpm i\n\n${fence(BAD)}`,
    "footnote.md": `[^1]: A note\n${fence(BAD).replace(/^/gm, "    ")}`,
    "html.md": `<pre><code class="language-ts">${BAD}</code></pre>\n`,
    "unlabelled.md": fence('import { double } from "flat-shapes";', ""),
    "tag.ts": `${docComment(`@Example\n${BAD}`)}export const a = 1;\n`,
    ...Object.fromEntries(
      ["{ts}", "node", "typescriptreact", "js-nolint"].map((label, n) => [`label${n}.md`, fence(BAD, label)]),
    ),
  };
  const quiet = fence("{}", "json") + fence("npm i", "") + `\`\`\`\`md\n${fence(BAD)}\`\`\`\`\n` + fence("1;");
  const { examples, warnings } = await project(t, { ...documents, "README.md": quiet }).report();
  t.deepEqual(examples.map(verdictOf), ["passed"]);
  t.deepEqual(
    warnings.map(({ rule, file }) => `${rule} ${file}`),
    Object.keys(documents)
      .sort()
      .map((file) => `skipped-block ${file}`),
  );
});

test("an `include` entry that matches nothing is a warning", async (t) => {
  const p = project(t, {
    "package.json": { ...MANIFEST, doctest: { include: ["dcos", "*.md"] } },
    "README.md": fence("1;"),
  });
  const { warnings } = await p.report();
  t.is(warnings.length, 1);
  t.like(warnings[0], { rule: "missing-include", file: "package.json" });
  t.regex(warnings[0].message, /"dcos"/);
});

test("a result in another notation is counted as unchecked, and an example that is not run says so", async (t) => {
  const comments = ["/* 4 */", "// = 4", "// logs 4", "// 4"];
  const p = project(t, {
    "README.md":
      fence([...comments, "// 4 is too many"].map((comment) => `double(1); ${comment}`).join("\n")) +
      fence("declare const n: number;\ndouble(n);"),
  });
  const { statements, examples } = await p.report();
  t.deepEqual(
    statements.unchecked.map(({ text }) => text),
    comments.map(() => "4"),
  );
  t.deepEqual(
    examples.map(({ checkedOnly }) => checkedOnly),
    [undefined, true],
  );
  t.regex((await p.run()).stdout, /\.\.\. ok \(not run\)\n[^]* 1 only type-checked\n/);
});

test("a default export goes by its own name, or else its file's", async (t) => {
  const p = project(t, {
    "src/half.ts": `${docComment("@example\nhalf(4); // => 2")}export default (n: number) => n / 2;\n`,
    "src/other.ts": `const one = 1;\n${docComment("@example\none; // => 1")}export default one;\n`,
  });
  t.deepEqual(await p.verdicts(), ["passed", "passed"]);
});

test("an example is ignored on the platform and the version of Node that it names", async (t) => {
  const major = parseInt(process.versions.node);
  const targets = [process.platform, `node${major}`, `node${major + 1}`];
  const p = project(t, { "README.md": targets.map((target) => fence(BAD, `ts,ignore-${target}`)).join("") });
  t.deepEqual(await p.verdicts(), ["ignored", "ignored", "compile-error TS2322"]);
});
