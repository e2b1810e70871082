import test from "ava";
import { SaxesParser } from "saxes";
import { Parser } from "tap-parser";
import { example, failing, HOSTILE, HOSTILE_SHOWN, render, report, warning } from "./_reports.js";

const RUN = report([
  failing([{ message: `first\n${HOSTILE}`, code: "TS2345" }], { name: HOSTILE, output: HOSTILE }),
  example({ line: 9, duration: 1500 }),
  example({ line: 12, status: "ignored" }),
  failing([{}], { file: "b.md", status: "known" }),
  failing([{}], { file: "b.md", line: 9, updated: true }),
]);

const UNCOVERED = {
  files: [],
  total: { exports: 2, documented: 2, withExample: 1 },
  minimum: { percent: 80, met: false },
};
const FAULTY_RUNS = {
  "README.md - invalid-attribute (line 3)": report([example()], { ok: false, warnings: [warning({ denied: true })] }),
  "examples found": report([], { ok: false }),
  "example coverage": report([example()], { ok: false, coverage: UNCOVERED }),
  doctest: report([example()], { ok: false }),
};

/** Throws unless the XML is well formed. */
function parseXml(xml) {
  const open = [{ children: [] }];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    const element = { tag: name, ...attributes, text: "", children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on("text", (text) => (open.at(-1).text += text));
  parser.on("closetag", () => open.pop());
  parser.write(xml).close();
  return open[0].children[0];
}

function parseTap(tap) {
  const events = Parser.parse(tap, { strict: true });
  const of = (type) => events.filter(([name]) => name === type).map(([, value]) => value);
  return { points: of("assert"), extra: of("extra"), complete: of("complete")[0] };
}

test("json is the report, on one line", (t) => {
  const text = render("json", RUN, { before: [{ type: "output", name: "a", text: "noise" }] });
  t.deepEqual(JSON.parse(text), RUN);
  t.regex(text, /^\P{Control}+\n$/u);
});

test("junit has a suite for each document, and keeps text as text", (t) => {
  const root = parseXml(render("junit", RUN));
  t.like(root, { tag: "testsuites", tests: "5", failures: "1", skipped: "2", time: "1.234" });
  t.like(root.children, [
    { name: "README.md", tests: "3", failures: "1", skipped: "1" },
    { name: "b.md", tests: "2", failures: "0", skipped: "1" },
  ]);
  const [failed, passed, ignored] = root.children[0].children;
  t.like(failed, { name: HOSTILE_SHOWN, file: "README.md", line: "3" });
  t.like(failed.children, [
    { tag: "failure", message: "TS2345: first", type: "compile-error" },
    { tag: "system-out", text: HOSTILE_SHOWN },
  ]);
  t.true(failed.children[0].text.startsWith(`README.md:5:5: TS2345: first\n\n${HOSTILE_SHOWN}`));
  t.deepEqual([passed.time, passed.children], ["1.500", []]);
  t.like(ignored.children, [{ tag: "skipped", message: "ignored" }]);
});

test("junit spells out what XML cannot hold", (t) => {
  const root = parseXml(render("junit", report([example({ name: "\ud800 \uffff 😀" })])));
  t.is(root.children[0].children[0].name, "\\ud800 \\uffff 😀");
});

test("tap has a point for each example, and keeps text as text", (t) => {
  const { points, extra, complete } = parseTap(render("tap", RUN));
  t.deepEqual(extra, []);
  t.like(complete, { ok: false, count: 5, fail: 1, skip: 2 });
  t.like(points, [
    { ok: false, skip: false, name: HOSTILE_SHOWN.replaceAll("\n", "\\n") },
    { ok: true, skip: false },
    { ok: true, skip: "ignored" },
    { ok: true, skip: "known failure" },
    { ok: true, skip: false },
  ]);
  t.like(points[0].diag, { message: "TS2345: first", at: { file: "README.md", line: 5 }, output: HOSTILE_SHOWN });
  t.true(points[0].diag.details.includes(HOSTILE_SHOWN));
});

test("tap passes an allowed empty run", (t) => {
  t.like(parseTap(render("tap", report([]))).complete, { ok: true, count: 0 });
});

for (const [name, run] of Object.entries(FAULTY_RUNS)) {
  test(`a run that fails though no example did gets a failing test: ${name}`, (t) => {
    const failedPoints = parseTap(render("tap", run)).points.filter((point) => !point.ok);
    t.deepEqual(
      failedPoints.map((point) => point.name),
      [name],
    );
    t.is(parseXml(render("junit", run)).failures, "1");
    t.regex(render("github", run), /^::error [^\n]+\n$/);
  });
}
