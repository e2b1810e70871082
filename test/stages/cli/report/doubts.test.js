import test from "ava";
import { excluderOf } from "../../../../packages/core/src/discover/patterns.ts";
import { doubtful, failing, HOSTILE, render, report } from "./_reports.js";

const SURE = failing([{ message: "Surely wrong." }], { diagnosis: "mistake" });
const RUN = report([
  SURE,
  doubtful("guess", 10, { hint: "Took `app` from line 1." }),
  doubtful("slip", 11, { hint: "Is `amount`\nmeant?" }),
  doubtful("strictness", 12, { hint: "Check it." }),
  doubtful("not-code", 13),
  doubtful("history", 14),
  doubtful("history", 15, { exclude: "blog" }),
  doubtful("generated", 16, { exclude: "docs/api" }),
  doubtful("generated", 17, { exclude: "docs/api" }),
]);
const terminal = (columns) => ({ sink: { isTTY: true, columns }, env: { NO_COLOR: "1" } });
const manyDoubts = Array.from({ length: 300 }, (_, index) => doubtful("not-code", 100 + index));

test("doubtful mistakes follow the sure ones, a line each under their reason", (t) => {
  const text = render("dot", RUN);
  t.regex(text, /^F\?{8}\n\nREADME\.md\n5:5 error Surely wrong\./);
  t.is(
    text.slice(text.indexOf("Worth a look")),
    `Worth a look

slip: an undefined name may be meant for another
  README.md:11:5 Not a number. hint: Is \`amount\` meant?

guess: the error rests on a guess at what the example leaves out
  README.md:10:5 Not a number. hint: Took \`app\` from line 1.

strictness: it may be no misuse of your library
  README.md:12:5 Not a number. hint: Check it.

not-code: it does not parse as it is labelled; if it is no code, label it \`text\`
  README.md:13:5 Not a number.

history: it is about the past, so the code may be old on purpose
  README.md:14:5 Not a number.
  blog (1 example)

generated: a tool wrote the page, so the place to fix it is the source
  docs/api (2 examples)

To leave these pages out, add this to package.json in the project's root:
  { "doctest": { "exclude": ["blog", "docs/api"] } }

To fix, shown in full at the top
  README.md:5:5 Surely wrong.

Next: fix the sure mistake, read what is worth a look, and accept the rest:
  npx doctest --accept
What you accept is still checked against your API.
--show-fragments prints every failure in full.
--update-baseline accepts the sure mistakes too.

Failures  1 sure mistake, 8 worth a look
Time      1.23s, with native TypeScript 7.1.2
FAILED: 0 passed, 9 failed
`,
  );
});

test("progress names a doubtful mistake, and a terminal keeps a line only for a sure one", (t) => {
  t.regex(render("default", RUN), /\(line 3\) \.\.\. FAILED\n.*\(line 10\) \.\.\. doubtful\n/);
  t.deepEqual(render("default", RUN, terminal(80)).match(/\.\.\. \w+/g), ["... FAILED"]);
});

test("a terminal cuts a message to fit, puts it below a long path, and wraps a hint whole", (t) => {
  const message = "word ".repeat(30);
  const hint = `${"guessed ".repeat(12)}from line 7.`;
  const long = `docs/${"deep/".repeat(8)}a.md`;
  const fields = { diagnosis: "mistake", doubt: "guess" };
  const run = report([failing([{ message }], fields), failing([{ message, hint, file: long }], fields)]);
  const lines = render("dot", run, terminal(80)).split("\n");
  t.deepEqual(lines.slice(5, 10), [
    `  README.md:5:5 ${message.slice(0, 63)}…`,
    `  ${long}:5:5`,
    `      ${message.slice(0, 73)}…`,
    `      hint: ${"guessed ".repeat(8).trim()}`,
    "            guessed guessed guessed guessed from line 7.",
  ]);
});

test("examples that share a first problem share its line", (t) => {
  const run = report([doubtful("guess", 9), { ...doubtful("guess", 9), line: 20 }]);
  t.deepEqual(render("dot", run).match(/.*Not a number.*/g), ["  README.md:9:5 (2 examples) Not a number."]);
});

test("after hundreds of doubts, the last screen still names sure mistakes", (t) => {
  const lastScreen = (sure) =>
    render("default", report([...sure, ...manyDoubts]), terminal(80))
      .split("\n")
      .slice(-24)
      .join("\n");
  t.regex(lastScreen([SURE]), /README\.md:5:5 Surely wrong\./);
  const many = Array.from({ length: 12 }, (_, index) => failing([{ line: index + 1 }]));
  t.regex(lastScreen(many), /README\.md:1:5[^]*README\.md:5:5.*\n {2}… and 7 more\n[^]*12 type error/);
  t.false(lastScreen([]).includes("To fix"));
  t.false(render("default", report([SURE, doubtful("guess", 9)])).includes("To fix"));
});

test("the setting to paste is JSON at any width, and excludes exactly those paths", (t) => {
  const paths = ["app/(blog)", "docs/[version]", "!old", "a*/{b,c}", 'say "hi"', "c++/x|y", "docs/v1.md"];
  const run = report(paths.map((exclude, index) => doubtful("history", index + 1, { exclude })));
  for (const columns of [40, 400]) {
    const [json] = /^ {2}\{[^]*?\}\n\n/m.exec(render("dot", run, terminal(columns)));
    const isExcluded = excluderOf({ directory: "/repo", settings: JSON.parse(json).doctest, settingOrigins: {} });
    for (const path of paths) t.true(isExcluded(`/repo/${path}`) && isExcluded(`/repo/${path}/a.md`), path);
    for (const path of ["app/blog/a.md", "docs/v/a.md", "ax/b/a.md", "README.md"]) t.false(isExcluded(`/repo/${path}`));
  }
});

test("--show-fragments prints doubtful mistakes in full, and still gives the setting", (t) => {
  const text = render("dot", RUN, { showFragments: true });
  t.regex(
    text,
    /Surely wrong[^]*12:5 warning Not a number\.[^]*hint: Check it\.\n +in doubt: it may be no misuse.*\n +rerun: npx doctest --show-fragments README\.md:12\n/,
  );
  t.false(text.includes("README.md:12:5"));
  t.true(text.includes('"exclude": ["blog", "docs/api"]'));
});

test("a doubtful mistake that is known or rewritten is not listed, and one with a new placeholder is in full", (t) => {
  const settled = [doubtful("guess", 1, { status: "known" }), doubtful("guess", 2, { updated: true })];
  const text = render("dot", report([...settled, doubtful("guess", 3, { newPlaceholders: ["user"] })]));
  t.regex(text, /^kuF\n[^]*3:5 error [^]*Next: read each new placeholder/);
  t.false(text.includes("Worth a look"));
});

test("TAP and JUnit fail a doubtful mistake, and carry its doubt", (t) => {
  const run = report([SURE, doubtful("history", 9, { exclude: "blog" }), doubtful("slip", 10, { status: "known" })]);
  const tap = render("tap", run);
  t.deepEqual(tap.match(/(?<=^ {2}doubt: ")\w+/gm), ["history", "slip"]);
  t.is(tap.match(/^not ok/gm).length, 2);
  const junit = render("junit", run);
  t.deepEqual(junit.match(/(?<=<property name="doubt" value=")\w+/g), ["history", "slip"]);
  t.regex(junit, /diagnosis: mistake; in doubt: it is about the past.*\nTo accept it.*\n.*"exclude": \["blog"\]/);
});

test("no control character in a doubt or a fault of the set-up reaches the terminal", (t) => {
  const problems = [{ file: HOSTILE, message: HOSTILE, hint: HOSTILE }];
  const run = report([
    failing(problems, { diagnosis: "mistake", doubt: "slip" }),
    doubtful("history", 9, { exclude: HOSTILE }),
    failing(problems, { diagnosis: "environment", lacks: [{ kind: "dependency", isSource: true, name: HOSTILE }] }),
  ]);
  t.notRegex(render("dot", run).replaceAll("\n", ""), /\p{Control}/u);
});
