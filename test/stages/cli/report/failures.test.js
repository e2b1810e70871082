import { execFileSync } from "node:child_process";
import test from "ava";
import { example, failing, HOSTILE, HOSTILE_SHOWN, render, report } from "./_reports.js";

const occurrences = (text, part) => text.split(part).length - 1;

/** The marked line of a code frame, and the marker under it. */
function frameOf(line, place, columns = 80) {
  const run = report([failing([{ line: 1, ...place }])]);
  const lines = render("default", run, { documents: { "README.md": line }, sink: { columns } }).split("\n");
  const marked = lines.findIndex((text) => text.startsWith("    > 1 |"));
  return lines.slice(marked, marked + 2).map((text) => text.slice("    > 1 | ".length));
}

const diffOf = (stated, actual) =>
  /- stated {2}\+ actual\n(.*?)\n\n/s
    .exec(render("default", report([failing([{ kind: "mismatch", stated, actual }])])))[1]
    .replace(/^ {4}/gm, "");

test("a failure shows its place, code, output, hint and rerun command", (t) => {
  const failure = failing([{ code: "TS2345", endColumn: 8, hint: "Pass a number." }], { output: "hello\n" });
  t.is(
    render("default", report([failure, example({ line: 9 })])),
    `running 2 examples
test README.md - Guide (line 3) ... FAILED
test README.md - Guide (line 9) ... ok

README.md
5:5 error TS2345: Not a number.
    in README.md - Guide (line 3)

      3 | \`\`\`ts
      4 | import { add } from "lib";
    > 5 | add("1", 2);
        |     ^^^
      6 | \`\`\`

    output:
      hello

    hint: Pass a number.
    rerun: npx doctest README.md:3

Time      1.23s, with native TypeScript 7.1.2
FAILED: 1 passed, 1 failed
`,
  );
});

test("the marker stays under its text after tabs, wide characters and control characters", (t) => {
  t.deepEqual(frameOf("\tf(bad)", { column: 4, endColumn: 7 }), ["    f(bad)", "      ^^^"]);
  t.deepEqual(frameOf("日本 + 語x", { column: 6, endColumn: 7 }), ["日本 + 語x", "       ^^"]);
  t.deepEqual(frameOf("😀e\u0301 bad", { column: 6 }), ["😀e\u0301 bad", "    ^"]);
  t.deepEqual(frameOf("\x07 bad", { column: 3 }), ["\\x07 bad", "     ^"]);
});

test("a place that spans lines is marked to the end of its first", (t) => {
  t.deepEqual(frameOf("a = f(1,\n2)", { column: 5, endLine: 2, endColumn: 3 }), ["a = f(1,", "    ^^^^"]);
});

test("a very long line is cut to the width, around the place", (t) => {
  const [text, marker] = frameOf(`${"a".repeat(1e6)}BAD${"z".repeat(1e6)}`, { column: 1e6 + 1, endColumn: 1e6 + 4 });
  t.regex(text, /^…a+BADz+…$/);
  t.is(text.length, 70);
  t.is(marker, `${" ".repeat(text.indexOf("BAD"))}^^^`);
});

test("on a terminal, a message and a hint wrap between words", (t) => {
  const prose = "one two three four five six seven eight nine";
  const run = report([failing([{ message: prose, hint: prose }])]);
  const text = render("default", run, { sink: { isTTY: true, columns: 40 }, env: { NO_COLOR: "1" } });
  t.true(text.includes("5:5 error one two three four five six\n    seven eight nine\n"));
  t.true(text.includes("    hint: one two three four five six\n          seven eight nine\n"));
  t.true(render("default", run).includes(`5:5 error ${prose}\n`));
});

test("a document that cannot be read costs only the code frame", (t) => {
  const text = render("default", report([failing([{}])]), { documents: {} });
  t.true(text.includes("5:5 error Not a number."));
  t.false(text.includes("|"));
});

test("a mismatch shows a diff", (t) => {
  t.is(diffOf("[1, 2]", "[1, 3]"), "- [1, 2]\n+ [1, 3]");
  t.is(diffOf("a\nb\n", "a\nb  \n"), "  a\n- b\n+ b··");
  t.is(diffOf("1\n2\n3\n4\n5\n6\nx", "1\n2\n3\n4\n5\n6\ny"), "  … 3 lines\n  4\n  5\n  6\n- x\n+ y");
  t.regex(diffOf(`${"a".repeat(9999)}x`, `${"a".repeat(9999)}y`), /^- …a{20}x\n\+ …a{20}y$/);
});

test("a stack is shown only when it leaves the marked line", (t) => {
  const here = { file: "README.md", line: 5, column: 5 };
  const shown = (stack) => render("default", report([failing([{ kind: "thrown", stack }])]));
  t.false(shown([here]).includes("at README.md"));
  const deep = shown([{ name: "add", file: "src/add.ts", line: 2, column: 9 }, here]);
  t.true(deep.includes("    at add (src/add.ts:2:9)\n    at README.md:5:5\n"));
});

test("a problem that many examples share is printed once, under its own file", (t) => {
  const shared = { file: "README.md.skt.md", message: "Broken template." };
  const run = report([failing([shared]), failing([shared], { line: 9 }), failing([shared, {}], { line: 20 })]);
  const text = render("default", run);
  t.is(occurrences(text, "Broken template."), 1);
  t.true(text.includes("README.md.skt.md\n5:5 error Broken template.\n    fails 3 examples, first README.md - Guide"));
  t.deepEqual(text.match(/rerun: .*/g), ["rerun: npx doctest README.md:20", "rerun: npx doctest README.md:3"]);
});

test("a cascade of compile errors is capped, but mismatches are all shown", (t) => {
  const eight = (kind) => report([failing([1, 2, 3, 4, 5, 6, 7, 8].map((column) => ({ kind, column })))]);
  const cascade = render("default", eight("compile-error"));
  t.is(occurrences(cascade, "Not a number."), 3);
  t.is(occurrences(cascade, "… and 5 more compile errors in this example"), 1);
  t.is(occurrences(cascade, "rerun:"), 1);
  t.is(occurrences(render("default", eight("mismatch")), "Not a number."), 8);
});

test("long output keeps both ends, and --show-output keeps it all", (t) => {
  const output = Array.from({ length: 100 }, (_, index) => `line ${index}.\n`).join("");
  const run = report([failing([{}], { output }), example({ line: 9, output: "fine\n" })]);
  const short = render("default", run);
  t.regex(short, /line 0\..*… 70 lines \(--show-output prints all\).*line 99\./s);
  t.notRegex(short, /line 50\.|fine/);
  t.regex(
    render("default", run, { showOutput: true }),
    /Output of README.md - Guide \(line 9\)\n {2}fine\n.*line 50\./s,
  );
});

test("no control character from an example reaches the terminal", (t) => {
  const fields = { message: HOSTILE, hint: HOSTILE, stated: HOSTILE, actual: "\x1b[31m\r" };
  const run = report([failing([fields], { name: HOSTILE, output: `\x1b[31mred\r\n${HOSTILE}` })]);
  const before = [{ type: "output", name: "a", text: HOSTILE }];
  const text = render("default", run, { documents: { "README.md": `\n\n\n\n\x1b]0;title\x07` }, before });
  t.notRegex(text.replaceAll("\n", ""), /\p{Control}/u);
  t.true(text.includes(HOSTILE_SHOWN));
  t.true(text.includes("output:\n      red\n"));
});

(process.platform === "win32" ? test.skip : test)("a shell reads the rerun command back as the same words", (t) => {
  const file = "-it's a $(doc) *.md";
  const text = render("default", report([failing([{}], { file })]), { rerun: ["printf", "%s\\n", "a b"] });
  t.is(execFileSync("sh", ["-c", /rerun: (.*)/.exec(text)[1]], { encoding: "utf8" }), `a b\n./${file}:3\n`);
});
