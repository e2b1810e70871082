import test from "ava";
import { excerptOf } from "../../../../packages/core/src/base/text/excerpt.ts";
import { readSession } from "../../../../packages/core/src/extract/session.ts";
import { fence, project } from "../../../support/project.js";

const codeOf = (text) => readSession({ language: "js", code: excerptOf(text) }).code.text.trimEnd();

test("a session becomes statements, and its answers their results", (t) => {
  t.is(codeOf("> f(1)\n2\n> [1].at(0) // first\n< 1"), "f(1);\n// <· 2\n\n[1].at(0); // first\n// <· 1");
  t.is(codeOf("> f({\n... a: 1\n... })\n{\n  a: 1\n}"), "f({\na: 1\n});\n// <· {\n//   a: 1\n// }");
  t.is(codeOf("> f(`a\nb`)\n  .g()\n1"), "f(`a\nb`)\n  .g();\n// <· 1");
  t.is(codeOf("$ node\nWelcome to Node.js.\n> 1\n1"), "1;\n// <· 1");
  t.is(codeOf("> { a: 1 }\n{ a: 1 }"), "({ a: 1 });\n// <· { a: 1 }");
  t.is(codeOf("> console.log(1)\n1\nundefined"), "console.log(1);\n// <… 1");
  t.is(codeOf("const a = 1;\n\n> a\n1"), "const a = 1;\n\na;\n// <· 1");
});

test("a line of code that begins with `>` is no prompt", (t) => {
  for (const code of ["type A = B<\n  C\n> & D;", "const s = `\n\n> quoted\nline\n`;", "console.log(1);\n\n> 1"]) {
    t.is(codeOf(code), code);
  }
});

test("a session is tested, lends its names to later blocks, and is updated as a session", async (t) => {
  const session = "> const two = double(1)\nundefined\n> null.a\nUncaught TypeError: Cannot read\n    at REPL1:1:6";
  const wrong = "> console.log(`a ${double(1)}\\nb 2`)\na 0\nb 0\nundefined";
  const printed = "> ['a', 'Result: 1'].forEach((line) => console.log(line))\na\nResult: 1\nundefined\n// Done.";
  const p = project(t, {
    "README.md": [session, "> two\n3", wrong, printed].map((code) => fence(code, "js")).join("\n"),
  });
  const { examples, statements } = await p.report();
  t.deepEqual(
    examples.map(({ problems = [] }) => problems.filter(({ kind }) => kind === "mismatch").map(({ line }) => line)),
    [[], [11], [16], []],
  );
  t.is(examples[0].status, "passed");
  t.deepEqual(statements, { checked: 4, unchecked: [] });
  await p.run(["--update"]);
  t.true(p.read("README.md").includes("`)\na 2\nb 2\nundefined\n"));
});

test("a session under another label draws a warning, and a badge or a script's output draws none", async (t) => {
  const badge = '<img alt="npm" src="https://example.com/npm/v/shapes.js" />\n\n';
  const blocks = ["$ node\n> 1 + 1\n2", "$ node build.js\n> done"].map((text) => fence(text, "console"));
  const { warnings } = await project(t, { "README.md": badge + blocks.join("\n") + fence("1;") }).report();
  t.deepEqual(
    warnings.map(({ rule, line }) => [rule, line]),
    [["skipped-block", 3]],
  );
});
