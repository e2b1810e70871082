import test from "ava";
import { failing, render, report } from "./_reports.js";

const placeholder = (name) => ({ kind: "placeholder", name });
const MISTAKE = failing([{ message: "Not a number." }], { diagnosis: "mistake", assumed: [placeholder("side")] });
const FRAGMENT = failing([{ message: "No user.", line: 4 }], {
  line: 20,
  diagnosis: "fragment",
  assumed: [placeholder("user"), { kind: "elided" }],
});
const LACKING = failing([{ message: "No redux.", line: 1 }], {
  line: 30,
  diagnosis: "environment",
  assumed: [],
  lacks: [{ kind: "dependency", name: "redux" }],
});
const RUN = report([MISTAKE, FRAGMENT, LACKING]);

test("the default report shows the mistakes, counts the rest, and gives the next command", (t) => {
  const text = render("default", RUN, { selection: ["docs"] });
  t.regex(text, /error Not a number\.[^]*assumed: placeholders \(side\)/);
  t.notRegex(text, /No user|No redux/);
  t.is(
    text.slice(text.indexOf("Examples that need")),
    `Examples that need what this machine lacks
  1 a dependency (redux): install it

Next: fix the sure mistake, and accept the rest:
  npx doctest docs --accept
A fragment is fine once a reader fills in what it leaves out.
What you accept is still checked against your API.
--show-fragments prints every failure in full.
--update-baseline accepts the sure mistakes too.

Failures  1 sure mistake, 1 fragment, 1 environment
Time      1.23s, with native TypeScript 7.1.2
FAILED: 0 passed, 3 failed
`,
  );
});

test("--show-fragments prints the others after the mistakes, each with its diagnosis", (t) => {
  t.regex(
    render("default", RUN, { showFragments: true }),
    /Not a number[^]*No redux[^]*environment: it needs a dependency \(redux\)[^]*No user[^]*fragment: placeholders \(user\); code left out\n +rerun: npx doctest --show-fragments README.md:20/,
  );
});

test("a fragment with a new placeholder is shown like a mistake", (t) => {
  t.regex(
    render("default", report([{ ...FRAGMENT, newPlaceholders: ["user"] }])),
    /error No user[^]*Next: read each new placeholder[^]*--accept[^]*renamed[^]*1 with a new placeholder/,
  );
});

test("progress tells the three apart", (t) => {
  t.regex(render("default", RUN), /\.\.\. FAILED\n.*\.\.\. fragment\n.*\.\.\. environment\n/);
  t.regex(render("dot", RUN), /^Ffe\n/);
});

test("TAP and JUnit fail all three, and carry the diagnosis of a known one too", (t) => {
  const run = report([MISTAKE, FRAGMENT, LACKING, { ...FRAGMENT, status: "known" }]);
  const expected = ["mistake", "fragment", "environment", "fragment"];
  t.deepEqual(render("tap", run).match(/(?<=^ {2}diagnosis: ")\w+/gm), expected);
  t.is(render("tap", run).match(/^not ok/gm).length, 3);
  t.deepEqual(render("junit", run).match(/(?<=<property name="diagnosis" value=")\w+/g), expected);
  t.regex(render("junit", run), /<testsuites [^>]*failures="3"/);
});

test("GitHub gets errors for the mistakes, notices for the rest, and one error that says how to accept those", (t) => {
  const lines = render("github", RUN).trimEnd().split("\n");
  t.deepEqual(
    lines.map((line) => /^::(\w+)/.exec(line)[1]),
    ["error", "notice", "notice", "error"],
  );
  t.regex(lines[1], /line=20.*::fragment: placeholders \(user\)/);
  t.regex(lines[3], /2 examples .* npx doctest --accept$/);
});

test("a module's name cannot start a workflow command", (t) => {
  const hostile = { ...FRAGMENT, assumed: [placeholder("a\n::error::b")] };
  t.is(render("github", report([hostile])).match(/^::/gm).length, 2);
});

const withoutSource = (name, line) =>
  failing([{ message: "No module.", hint: `Tried ${name}/index.ts. Set \`entry\`.`, line }], {
    line,
    diagnosis: "environment",
    lacks: [{ kind: "dependency", isSource: true, name }],
  });
const NO_TSCONFIG = failing([{ message: "No base.json." }], {
  diagnosis: "environment",
  lacks: [{ kind: "tsconfig", name: "site" }],
});
const FAULTY = report([withoutSource("a", 1), withoutSource("b", 2), withoutSource("a", 3), NO_TSCONFIG, FRAGMENT]);

test("a fault of the set-up is said once for its package, just above the summary", (t) => {
  t.is(
    render("dot", FAULTY),
    `eeeef

The source of a cannot be found, which fails 2 examples.
  Tried a/index.ts. Set \`entry\`.

The source of b cannot be found, which fails 1 example.
  Tried b/index.ts. Set \`entry\`.

The tsconfig of site cannot be read, which fails 1 example.
  No base.json.
  To put it right, install what it extends, or name another in the \`tsconfig\` setting.

Next: put the set-up right, and run again.

Failures  0 sure mistakes, 1 fragment, 4 environment
Time      1.23s, with native TypeScript 7.1.2
FAILED: 0 passed, 5 failed
`,
  );
});

test("GitHub gets one error for a fault of the set-up, and no format advises accepting it", (t) => {
  const github = render("github", FAULTY);
  t.deepEqual(github.match(/^::\w+/gm), ["::error", "::error", "::error", "::notice"]);
  t.regex(github, /source of a .* 2 examples.*Tried a/);
  t.false(github.includes("--accept"));
  const tap = render("tap", report([withoutSource("a", 1)]));
  t.regex(tap, /Set `entry`.*it needs its package's source \(a\)/);
  t.false(tap.includes("--accept"));
});
