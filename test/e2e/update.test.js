import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { docComment, fence, project } from "../support/project.js";

/** Checks that `--update` turns each file into its second form, which then passes. */
async function rewrites(t, pairs) {
  const p = project(t, Object.fromEntries(Object.entries(pairs).map(([name, [before]]) => [name, before])));
  t.like(await p.report(["--update"]), { code: 0, updated: Object.keys(pairs).sort() });
  for (const [name, [, after]] of Object.entries(pairs))
    t.is(p.read(name, "latin1"), Buffer.from(after).toString("latin1"), name);
  t.like(await p.report(), { code: 0, summary: { failed: 0 } });
}

const both = (make, before, after) => [make(before), make(after)];

test("values, types and output are rewritten, and nothing else", (t) =>
  rewrites(t, {
    "values.md": both(
      ([a, b]) => `Odd  *text*\n${fence(`double(1); //=> ${a}, of course\nString(2);   // Returns: ${b} (text)`)}`,
      ["3", "'it'"],
      ["2", "'2'"],
    ),
    "types.md": both((type) => fence(`type A = First<[1]>; //=> ${type}`), "string", "1"),
    "output.md": both(
      (text) =>
        `> ${(fence('console.log("a\\n\\nb");') + "```output\n" + text + "```").replaceAll("\n", "\n> ").replaceAll("> \n", ">\n")}`,
      "",
      "a\n\nb\n",
    ),
  }));

test("gutters, line ends and encodings are kept", (t) => {
  const long = "a".repeat(60);
  const comment = (value) =>
    (docComment(`@example\n["${long}", "b"];\n// => ${value}`) + "export const a = 1;\n").replaceAll("\n", "\r\n");
  return rewrites(t, {
    "src/wrapped.ts": both(comment, "[\n// ]", `[\n//   "${long}",\n//   "b",\n// ]`),
    "utf16.md": both((value) => Buffer.from(`\uFEFFé\n${fence(`"é"; // => ${value}`)}`, "utf16le"), "1", '"é"'),
    "cp1252.md": both(
      (value) => Buffer.from(`\x80é\n${fence(`"\\u4e00"; // => ${value}`)}`, "latin1"),
      "1",
      '"\\u4e00"',
    ),
  });
});

test("a written value cannot end its comment", (t) =>
  rewrites(t, {
    "src/value.ts": both(
      (value) => docComment(`@example\n"*" + "/\\n\\u2028"; // => ${value}`) + "export const a = 1;\n",
      '""',
      '"*\\u002f\\n\\u2028"',
    ),
    "src/output.ts": both(
      (text) => docComment(fence('console.log("*" + "/");') + fence(text, "output")) + "export const a = 1;\n",
      "old",
      "*\\/",
    ),
  }));

test("what cannot be written is left, and still fails", async (t) => {
  const readme =
    fence("new Map(); // => 1") + fence('console.log("```");') + fence("old", "output") + fence("roll(); // => 0");
  const p = project(t, { "README.md": readme });
  const { code, warnings, updated } = await p.report(["--update"]);
  t.deepEqual([code, updated, p.read("README.md")], [1, [], readme]);
  t.deepEqual(
    warnings.map(({ rule }) => rule),
    ["not-updated", "not-updated", "unstable-value"],
  );
});

test("a file that changes during the run is left alone", async (t) => {
  const readme = fence('import fs from "node:fs";\nfs.appendFileSync("README.md", "Edited.\\n");\ndouble(1); // => 3');
  const p = project(t, { "README.md": readme });
  const { code, warnings } = await p.report(["--update"]);
  t.deepEqual([code, p.read("README.md")], [1, `${readme}Edited.\n`]);
  t.regex(warnings[0].message, /changed during the run/);
});

test("a file keeps its mode, and an example with another fault still fails", async (t) => {
  const p = project(t, { "README.md": fence("double(1); // => 3\nthrow new Error();") });
  chmodSync(join(p.root, "README.md"), 0o640);
  t.like(await p.report(["--update"]), { code: 1, updated: ["README.md"] });
  t.is(statSync(join(p.root, "README.md")).mode & 0o777, 0o640);
});

test("a value that states a whole printed line is rewritten as one", async (t) => {
  const page = (n) => fence(`console.log("n:", 3); // => "n: ${n}"`);
  const p = project(t, { "README.md": page(4) });
  await p.run(["--update"]);
  t.is(p.read("README.md"), page(3));
});

test("any later run points out a backup that was left, though its page is torn", async (t) => {
  const p = project(t, { "README.md": fence("1;"), "a.md": "Torn.", "a.md.doctest-backup": fence("1;") });
  const { warnings } = await p.report();
  t.like(warnings, [{ rule: "not-updated", file: "a.md" }]);
  t.regex(warnings[0].message, /a\.md\.doctest-backup holds what the file held before/);
});

test("backticks stay around a value, and holes stay holes", (t) =>
  rewrites(t, {
    "span.md": both((value) => fence(`({ a: "x" }); // Returns \`${value}\`, always`), "{ a: 'y' }", "{ a: 'x' }"),
    "tick.md": both((value) => fence(`["\`"]; // => \`${value}\``), "[]", '["\\u0060"]'),
    "word.md": both((value) => fence(`["a"]; // => \`${value}\``), "old", '["a"]'),
    "string.md": both((value) => fence(`"new"; // => \`${value}\``), "old", "new"),
    "lines.md": both((value) => fence(`console.log("a\\nb");\n// Logs:\n// \`a\`\n// \`${value}\``), "c", "b"),
    "holes.md": both((value) => fence(`[, , undefined, 1]; // => ${value}`), "[]", "[<2 empty items>, undefined, 1]"),
  }));

test("a result in an included file may not move what the page shows of it", async (t) => {
  const code = (short) => `Array(60).fill(1); // => []\n"ANCHOR_" + "END: a"; // => ${short}\n1 + 1; // => 2\n`;
  const p = project(t, { "README.md": fence("{{#include use.js:1:3}}", "js"), "use.js": code('""') });
  const { code: exitCode, warnings } = await p.report(["--update"]);
  t.is(exitCode, 1);
  t.like(warnings, [{ rule: "not-updated", file: "use.js", line: 1 }]);
  t.regex(p.read("use.js"), /^Array\(60\).fill\(1\); \/\/ => \[\]\n.*"ANCHOR_END/);
});

const DIRECTIVES = [
  ...[
    "// [!code --]",
    "// [!code ++]",
    "[!code --:2]",
    "{{#include x}}",
    "{@includeCode ./x}",
    '--8<-- "x"',
    "<<< ./x",
  ],
  ...["// @include: x", "@errors: 2322", "@noErrors", "@filename: a.ts", "@ts-expect-error", "---cut---", "^? x"],
  ...[
    "# a",
    "## a",
    "```",
    "~~~",
    "*/",
    "@example",
    "=> 1",
    "throws",
    "...",
    "// (1)!",
    "<!--",
    ":::",
    "`",
    "'",
    "\n",
    "a",
  ],
];

const BLOCKS_TO_A_PAGE = 6;

test("whatever a value holds, an update cures its example or leaves it alone, and touches no other", async (t) => {
  const piece = fc.constantFrom(...DIRECTIVES);
  const joined = fc.array(piece, { minLength: 2, maxLength: 3 }).map((pieces) => pieces.join(" "));
  const values = [...DIRECTIVES, ...fc.sample(joined, { seed: 21, numRuns: 20 })];
  const forms = {
    string: (code) => fence(`${code}; // => "old"`, "js"),
    span: (code) => fence(`[${code}]; // Returns \`['old']\``, "js"),
    map: (code) => fence(`new Set([${code}]); // => Set(1) { 'old' }`, "js"),
    lines: (code) => fence(`console.log("a b c d e f\\n" + ${code});\n// Logs:\n// a b c d e f\n// old`, "js"),
    fence: (code) => fence(`console.log(${code});`, "js") + fence("old", "output"),
  };
  const files = {};
  for (const [name, form] of Object.entries(forms)) {
    const blocks = values.map((value) =>
      form(`decodeURIComponent("${Buffer.from(value).toString("hex").replace(/../g, "%$&")}")`),
    );
    // A value that is refused has its page read again several times, so the pages are short.
    for (let start = 0; start < blocks.length; start += BLOCKS_TO_A_PAGE) {
      const page = blocks.slice(start, start + BLOCKS_TO_A_PAGE);
      files[`${name}${start}.md`] = page.join("");
      files[`src/${name}${start}.ts`] = page
        .map((block, index) => `${docComment(block)}export const a${index} = 1;\n`)
        .join("");
    }
  }
  const p = project(t, files);
  const first = await p.report(["--update"]);
  const second = await p.report();

  t.is(second.examples.length, values.length * Object.keys(forms).length * 2);
  const wrong = first.examples.filter(({ status, updated, problems }, index) => {
    const after = second.examples[index];
    if (status === "passed" || updated) return after.status !== "passed";
    return after.problems.map(({ message }) => message).join() !== problems.map(({ message }) => message).join();
  });
  t.deepEqual(wrong, []);
  const isLiteral = ({ file }) => /string|span/.test(file);
  t.true(second.examples.filter(isLiteral).every(({ status }) => status === "passed"));
  t.is(first.warnings.filter(({ rule }) => rule === "not-updated").length, second.summary.failed);
  t.is(second.statements.checked, first.statements.checked);
});
