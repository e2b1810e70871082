import test from "ava";
import { example, failing, render, report, warning } from "./_reports.js";

const lastLine = (text) => text.trimEnd().split("\n").at(-1);

test("rewritten and known examples are counted, and not shown as failures", (t) => {
  const examples = [
    failing([{ kind: "mismatch" }], { updated: true }),
    failing([{}], { line: 9, status: "known" }),
    example({ line: 12, status: "ignored" }),
  ];
  t.is(
    render("default", report(examples, { updated: ["README.md"] })),
    `running 3 examples
test README.md - Guide (line 3) ... rewritten
test README.md - Guide (line 9) ... known failure
test README.md - Guide (line 12) ... ignored

Rewrote 1 file
  README.md

Time      1.23s, with native TypeScript 7.1.2
ok: 0 passed, 0 failed, 1 rewritten, 1 ignored, 1 known
`,
  );
});

test("the summary's facts are aligned above a short last line, and fit a narrow terminal", (t) => {
  const unchecked = [{ file: "README.md", line: 5, column: 1, text: "6", reason: "bare", wouldHold: true }];
  const examples = [example({ checkedOnly: true }), example({ typesUnchecked: true })];
  const run = report(examples, { statements: { checked: 4, unchecked }, changed: { since: "main", files: 2 } });
  t.is(
    render("dot", run, { sink: { isTTY: true, columns: 60 }, env: { NO_COLOR: "1" } }),
    `..

Changed   2 files since main
Passes    1 only type-checked
          1 in JavaScript not type-checked (see checkJs)
Results   4 stated results checked, 1 unchecked
          (--show-unchecked)
          1 bare value would hold with "bareValues": true
Time      1.23s, with native TypeScript 7.1.2
ok: 2 passed, 0 failed
`,
  );
});

test("denied warnings are errors", (t) => {
  const warnings = [warning(), warning({ rule: "empty-example", message: "Empty.", line: 9, denied: true })];
  const text = render("default", report([example()], { ok: false, warnings }));
  t.true(text.includes("README.md\n3:7 warning Did you mean no_run? (invalid-attribute)\n9:7 error   Empty."));
  t.regex(lastLine(text), /^FAILED: 1 passed, 0 failed, 1 warning, 1 denied warning$/);
});

test("unchecked statements are listed on request, and otherwise the summary names the flag", (t) => {
  const unchecked = [{ file: "README.md", line: 5, column: 14, text: "Just(6)", reason: "not a literal" }];
  const run = report([example()], { statements: { checked: 4, unchecked } });
  const quiet = render("default", run);
  t.false(quiet.includes("Just(6)"));
  t.true(quiet.includes("4 stated results checked, 1 unchecked (--show-unchecked)"));
  const listed = render("default", run, { showUnchecked: true });
  t.true(listed.includes("README.md\n5:14 info Not checked: not a literal\n    Just(6)\n"));
  t.false(listed.includes("--show-unchecked"));
});

test("stale baseline entries come with the next step, unless it was just taken", (t) => {
  const baseline = { file: "known.json", fixed: [{ file: "a.md", name: "A" }], gone: [{ file: "b.md", name: "B" }] };
  const stale = render("default", report([example()], { baseline }));
  t.true(stale.includes("known.json has 2 stale entries\n  fixed A\n  gone  B\nRun with --accept"));
  const updated = render("default", report([example()], { baseline: { ...baseline, recorded: 7 } }));
  t.true(updated.includes("Recorded 7 known failures in known.json"));
  t.false(updated.includes("--update-baseline"));
});

test("coverage is a table, with the verdict on its minimum", (t) => {
  const coverage = {
    files: [
      { file: "src/add.ts", exports: 3, documented: 3, withExample: 2 },
      { file: "src/日本.ts", exports: 1, documented: 0, withExample: 0 },
    ],
    total: { exports: 4, documented: 3, withExample: 2 },
    minimum: { percent: 80, met: false },
  };
  t.is(
    render("default", report([example()], { ok: false, coverage })).split("\n\n")[1],
    `+-------------+---------+------------+----------+
| File        | Exports | Documented | Examples |
+-------------+---------+------------+----------+
| src/add.ts  |       3 |   3 100.0% | 2  66.6% |
| src/日本.ts |       1 |   0   0.0% | 0   0.0% |
+-------------+---------+------------+----------+
| Total       |       4 |   3  75.0% | 2  50.0% |
+-------------+---------+------------+----------+
50.0% of exports have an example, which is below the minimum of 80%.`,
  );
});

test("several packages get totals of their own", (t) => {
  const packages = [
    { name: "lib", directory: "a", passed: 0, failed: 1, ignored: 0, known: 0 },
    { name: "@scope/other", directory: "b", passed: 1, failed: 0, ignored: 0, known: 0 },
  ];
  const examples = [failing([{}]), example({ package: "@scope/other" })];
  t.true(
    render("default", report(examples, { packages })).includes(
      "Package       passed  failed\nlib                0       1\n@scope/other       1       0\n",
    ),
  );
  t.false(render("default", report(examples)).includes("Package"));
});

test("ten mistakes or more end with a count by cause", (t) => {
  const causes = ["threw", ...Array(7).fill("undefined-name"), "wrong-value", "wrong-value"];
  const examples = causes.map((cause, line) => failing([{ cause, line: line + 1 }], { line }));
  t.regex(
    render("default", report(examples)),
    /Sure mistakes by cause\n +7 unknown name.+\n +2 wrong value.+--update\)\n +1 threw.+\n\nNext: .+\n {2}npx doctest --update-baseline\n\nTime/,
  );
  t.false(render("default", report(examples.slice(1))).includes("Next:"));
});

test("a listing is one name a line and nothing else", (t) => {
  const listed = [example(), example({ name: "two\nlines" })];
  for (const name of ["default", "dot"]) {
    t.is(render(name, report([], { listed })), "README.md - Guide (line 3)\ntwo\\nlines\n");
  }
});

test("finding nothing is said, with the flag that allows it", (t) => {
  t.is(render("default", report([])), "No examples found.\n");
  const filtered = report([], { ok: false, summary: { passed: 0, failed: 0, ignored: 0, known: 0, filtered: 4 } });
  t.is(
    render("default", filtered),
    "No examples found: 4 filtered out. If that is expected, use --pass-with-no-tests.\n",
  );
});
