import test from "ava";
import fc from "fast-check";
import { remark } from "remark";
import { extract, offsetIn, parseInfo } from "../../packages/core/src/index.ts";
import { doctest, project } from "../support/project.js";

const check = (t, property, numRuns = 300) =>
  t.notThrowsAsync(async () => fc.assert(property, { seed: 20_261, numRuns }));
const same = (actual, expected) => JSON.stringify(actual) === JSON.stringify(expected);
const sorted = (object) => Object.entries(object).sort();

const WORDS = [
  [["no_run", "no-run", "noRun"], { noRun: true }],
  [["ignore", "ignore (it's slow, no_prelude)"], { ignore: true }],
  [['should_panic="a, b"', "should_throw='a, b'", 'should_panic(expected = "a, b")'], { shouldThrow: ["a, b"] }],
  [["timeout=250", 'timeout="250"'], { timeout: 250 }],
  [["skt-a_b"], { template: "a_b" }],
  [["TS2345", "ts2345"], { codes: ["TS2345"] }],
  [['title="ignore, standalone"', "{1,3-4}", ":line-numbers", "[no_run.ts]", "showLineNumbers", "twoslash"], {}],
];

test("an info string means the same in any order, spelling and spacing", (t) => {
  const words = fc
    .shuffledSubarray(WORDS)
    .chain((chosen) =>
      fc.tuple(
        ...chosen.map(([spellings, meaning]) =>
          fc.tuple(fc.constantFrom(",", " ", ", ", "\t"), fc.constantFrom(...spellings), fc.constant(meaning)),
        ),
      ),
    );
  const property = fc.property(fc.constantFrom("ts", "TypeScript"), words, (language, parts) => {
    const info = parseInfo(language + parts.map(([gap, word]) => gap + word).join(""));
    return (
      info.language === "ts" &&
      info.complaints.length === 0 &&
      same(sorted(info.attributes), sorted(Object.assign({}, ...parts.map((part) => part[2]))))
    );
  });
  return check(t, property);
});

test("any info string is read, and its complaints lie within it", (t) => {
  const text = fc
    .array(fc.constantFrom(..."ts ,=\"'()[]{}\\", "ignore-", "timeout", "no_rn", "constructor", "file"), {
      maxLength: 12,
    })
    .map((parts) => parts.join(""));
  return check(
    t,
    fc.property(text, (info) =>
      parseInfo(info, true).complaints.every(({ start, end }) => start < end && end <= info.length),
    ),
  );
});

/** As written, and as compiled. */
const CODE_LINES = [
  ["const a = 1;", "const a = 1;"],
  ["  * 2;", "  * 2;"],
  ["\tf('😀');", "\tf('😀');"],
  ["", ""],
  ["# hidden();", "hidden();"],
  ["  # indented();", "  indented();"],
  ["#", ""],
  ["##field;", "#field;"],
  ["#field;", "#field;"],
  ["@decorator", "@decorator"],
  ["`\n# kept\n`;", "`\n# kept\n`;"],
];

/** Each puts a fence's lines into a document. */
const HOLDERS = [
  ["md", (lines) => lines],
  ["md", (lines) => lines.map((line) => `> ${line}`)],
  ["md", (lines) => ["- item", "", ...lines.map((line) => `  ${line}`)]],
  ["mdx", (lines) => ["<Tab>", ...lines.map((line) => `  ${line}`), "</Tab>"]],
  ["ts", (lines) => ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */", "export const x = 1;"]],
  [
    "ts",
    (lines) => [
      "export class X {",
      "\t/** @example",
      ...lines.map((line) => `\t *   ${line}`),
      "\t */",
      "\tm() {}",
      "}",
    ],
  ],
  ["ts", (lines) => ["/**", "  Some", "  text.", ...lines.map((line) => `  ${line}`), "*/", "export const x = 1;"]],
];

const holder = fc.record({
  held: fc.constantFrom(...HOLDERS),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  marker: fc.constantFrom("```", "~~~~"),
});
const documentOf = ({ held: [extension, hold], lineEnd, marker }, lines) => ({
  extension,
  text: hold([`${marker}ts`, ...lines.flatMap((line) => line.split("\n")), marker]).join(lineEnd),
});

test("gutters and hidden marks come off, and each character that is left knows its place", (t) => {
  const property = fc.asyncProperty(
    holder,
    fc.array(fc.constantFrom(...CODE_LINES), { maxLength: 6 }),
    async (how, lines) => {
      const all = [CODE_LINES[0], ...lines, CODE_LINES[0]];
      const { extension, text } = documentOf(
        how,
        all.map(([written]) => written),
      );
      const [{ code }] = (await extract({ path: `/a.${extension}`, text })).examples;
      return (
        code.text === all.map(([, compiled]) => compiled).join("\n") &&
        code.text.split("").every((char, at) => text[offsetIn(code, at)] === char)
      );
    },
  );
  return check(t, property);
});

test("an error planted anywhere is reported where it was planted", async (t) => {
  const filler = fc.array(fc.constantFrom("double(1); // => 2", "# serial();", "#", "", "\t'😀';", "`\n# kept\n`;"), {
    maxLength: 4,
  });
  const plant = fc.tuple(
    fc.constantFrom("", "# ", "\t", "'😀é'; "),
    fc.constantFrom("PLANTED;", "double(1, PLANTED); // => 2", "function PLANTED(): void { throw 1; }"),
  );
  const samples = fc.sample(fc.tuple(holder, filler, plant, filler), { seed: 20_261, numRuns: 120 });
  const files = Object.fromEntries(
    samples.map(([how, before, [margin, error], after], index) => {
      const line =
        margin + error.replace(/function PLANTED.*/, "const PLANTED = () => area(square(-1)); PLANTED(); // => 0");
      const { extension, text } = documentOf(how, [...before, line, ...after]);
      return [`src/a${index}.${extension}`, text];
    }),
  );
  const { examples } = await doctest({ cwd: project(t, files).root });
  t.is(examples.length, samples.length);
  for (const {
    file,
    problems: [{ line, column, kind }],
  } of examples) {
    const there = files[file].split(/\r?\n/)[line - 1].slice(column - 1);
    t.regex(there, kind === "thrown" ? /^area\(square\(-1/ : /^PLANTED/, file);
  }
});

test("a long document, which is parsed in pieces, has the fences that remark finds in the whole", (t) => {
  const block = fc.constantFrom(
    "text ".repeat(400),
    "# Title",
    "- item\n  ```ts\n  a;\n  ```",
    "> ```ts\n> b;",
    "```ts\nc;\n\nd;\n```",
    "~~~ts",
    "~~~",
    "<!--",
    "-->",
    "<div>",
  );
  const fencesIn = (node) =>
    node.lang === "ts" ? [[node.position.start.line, node.value.trim()]] : (node.children ?? []).flatMap(fencesIn);
  const property = fc.asyncProperty(fc.array(block, { minLength: 100, maxLength: 150 }), async (blocks) => {
    const text = blocks.join("\n\n");
    const { examples } = await extract({ path: "/a.md", text });
    // A quote inside a fence is read as a session, and loses its prompts.
    const textOf = ({ code, asWritten }) => asWritten?.code ?? code.text;
    return same(
      examples.map((example) => [
        example.line,
        textOf(example)
          .replace(/^(\s*)Title/gm, "$1# Title")
          .trim(),
      ]),
      fencesIn(remark().parse(text)),
    );
  });
  return check(t, property, 25);
});

test("the shortcut through plain source agrees with the parser", (t) => {
  const comment = "/** @example f() */";
  const piece = fc.constantFrom(
    ...[
      "export function f() {}",
      "export const enum E {}",
      "export let $l = 1;",
      "export abstract class K {}",
      "export default async function* g() {}",
      "export declare const c: 1, d: 2;",
      "export type T = 1;",
      "const p = 1;",
      "export const { q } = r;",
    ].map((code) => `${comment}\n${code}`),
    `class C { ${comment} m() {} }`,
    `s = "${comment}";`,
    `t = \`\${1}${comment}\`;`,
    `// ${comment}`,
    "u = /[/*]/;",
    "v = a / b / c;",
    "w = a[0]! / n; // in stats/*.ts",
    "x = f<T> / n; // in stats/*.ts",
    "interface I {}\n/[/*]/.test(b);",
    "if (a) /['`]/.test(b);",
  );
  const property = fc.asyncProperty(
    fc.shuffledSubarray(
      fc.sample(piece, { seed: 1, numRuns: 60 }).filter((item, index, all) => all.indexOf(item) === index),
      { maxLength: 4 },
    ),
    async (pieces) => {
      const document = { path: "/a.ts", text: pieces.join("\n") };
      return same(await extract(document), await extract(document, { shortcuts: false }));
    },
  );
  return check(t, property, 1000);
});
