import { join } from "node:path";
import test from "ava";
import { CANVAS, CANVAS_FILES } from "../support/canvas.js";
import { fence, project, REPOSITORY, SHAPES } from "../support/project.js";

const FILE = "doctest-baseline.jsonl";
const HEADER = '{"version":3}\n';
const ONE = fence('double("one");');
const TWO = fence('double("two");');
const THROWS = fence("throw new Error();");

const entries = (p) =>
  p
    .read(FILE)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => JSON.parse(line));
const files = (p) => entries(p).map(({ file }) => file);
const statuses = async (p, args) => (await p.report(args)).examples.map(({ status }) => status);

test("the file is written in one way, whatever the order of the runs", async (t) => {
  const documents = {
    "b.md": `# Title\n${fence("board.draw(zebra, apple);")}${ONE}${ONE}`,
    "a.md": fence("double(1);") + fence("double(2);", "ts no_run") + fence("area({\n  width: 1,\n  // ...\n});"),
  };
  const stored = `${HEADER}{"file":"a.md","checked":"038550a3c088"}
{"file":"a.md","known":"bb5f31a87941","excused":["1-4 type-error at {"]}
{"file":"a.md","passed":"c45d2e5f3a39"}
{"file":"b.md","known":"763a8d9ac55d","placeholders":["apple","board","zebra"],"uses":["Canvas.draw"]}
{"file":"b.md","known":"a36ddf778d06 1/2","title":"Title","problems":["type-error at \\"one\\""]}
{"file":"b.md","known":"a36ddf778d06 2/2","title":"Title","problems":["type-error at \\"one\\""]}
`;
  const p = project(t, { ...CANVAS_FILES, ...documents });
  for (const paths of [["b.md"], ["a.md"]]) await p.run(["--update-baseline", ...paths]);
  t.is(p.read(FILE), stored);
  await p.run(["--accept"]);
  t.is(p.read(FILE), stored);
});

test("--accept takes fragments and the environment, and leaves the mistakes", async (t) => {
  const p = project(t, { "a.md": fence("double(side);") + fence("document.title;") + ONE });
  t.like(await p.report(["--accept"]), { code: 1, baseline: { recorded: 2 } });
  t.deepEqual(await statuses(p), ["known", "known", "failed"]);
});

test("any fragment is known that assumes only its document's placeholders", async (t) => {
  const p = project(t, { "a.md": fence("double(side);") });
  await p.run(["--accept"]);
  p.write({ "a.md": fence("square(side, ...);") + fence("double(side + other);"), "b.md": fence("square(side);") });
  const { examples } = await p.report();
  t.deepEqual(
    examples.map(({ status, diagnosis, newPlaceholders }) => [status, diagnosis, newPlaceholders]),
    [
      ["known", "fragment", undefined],
      ["failed", "fragment", ["other"]],
      ["failed", "fragment", ["side"]],
    ],
  );
  t.regex((await p.run()).stdout, /Cannot find name 'other'[^]*lists no such placeholder/);
});

test("a method that the library drops fails where the compiler cannot see it, and --accept does not take that", async (t) => {
  const unseen = [
    fence("board.draw(square(1));"),
    fence("board.draw(1 2);"),
    fence("new Canvas().draw(square(1)); // fails if full"),
  ];
  const p = project(t, { ...CANVAS_FILES, "a.md": unseen[0], "b.md": unseen[1], "c.md": unseen[2] });
  t.deepEqual(await statuses(p, ["--update-baseline"]), ["known", "known", "passed"]);
  p.write({ "src/index.ts": CANVAS.replace("draw(", "paint(") });
  for (const args of [["--accept"], []]) {
    const { examples } = await p.report(args);
    for (const result of examples) t.like(result, { status: "failed", diagnosis: "mistake" });
    t.regex(examples[0].problems[0].message, /had `Canvas.draw` as of the baseline/);
  }
  t.deepEqual(await statuses(p, ["--update-baseline"]), ["known", "known", "known"]);
});

test("a fragment leaves the entry of a mistake that has the same code", async (t) => {
  const use = fence("double(side);");
  const p = project(t, { "a.md": fence("const side = 1;") + use + fence('const side = "1";') + use });
  await p.run(["--update-baseline"]);
  t.deepEqual(await p.verdicts(), ["passed", "known", "passed", "known"]);
});

test("a known mistake fails for a new problem, and not for one that is gone", async (t) => {
  const p = project(t, { "a.md": fence('double("one");\nsquare("two");\nroll();') });
  await p.run(["--update-baseline"]);
  p.write({ "src/index.ts": SHAPES.replace("(side: number)", "(side: any)") });
  t.deepEqual(await statuses(p), ["known"]);
  p.write({ "src/index.ts": SHAPES.replace("roll = ()", "roll = (_sides: number)") });
  const [{ status, problems }] = (await p.report(["--accept"])).examples;
  t.like({ status, ...problems[0] }, { status: "failed", code: "TS2554" });
  t.is(entries(p).length, 1);
});

test("a recorded problem is the same under another compiler", async (t) => {
  const link = { "node_modules/typescript": { link: join(REPOSITORY, "node_modules/typescript-5") } };
  const p = project(t, { ...link, "a.md": ONE + fence("square(1).depth;\narea();") + fence("double(2); // => 5") });
  await p.run(["--update-baseline"]);
  t.deepEqual(await statuses(p, ["--compiler", "project"]), ["known", "known", "known"]);
});

test("a recorded mistake excuses one copy of its example", async (t) => {
  const p = project(t, { "a.md": ONE });
  t.like(await p.report(["--update-baseline"]), { code: 0, baseline: { recorded: 1 } });
  p.write({ "a.md": `# Moved\n\n${TWO}${ONE}${ONE}`.replaceAll("\n", "\r\n"), "b.md": ONE });
  t.deepEqual(await statuses(p), ["failed", "known", "failed", "failed"]);
});

test("entries that are fixed or gone are told, and go at the next update", async (t) => {
  const p = project(t, { "a.md": ONE + TWO, "b.md": ONE + fence("double(side);"), "c.md": THROWS });
  await p.run(["--update-baseline"]);
  p.write({ "src/index.ts": "export const double = (text: string) => text;", "a.md": ONE, "b.md": null });
  const { baseline, code } = await p.report();
  t.deepEqual(
    [code, baseline.fixed.map(({ file }) => file), baseline.gone.map(({ file }) => file)],
    [0, ["a.md"], ["a.md", "b.md"]],
  );
  await p.run(["--accept"]);
  t.deepEqual(
    entries(p).map(({ file, problems }) => [file, problems]),
    [
      ["a.md", undefined],
      ["c.md", ["thrown Error at new"]],
    ],
  );
});

test("a run on part of the project keeps the other entries", async (t) => {
  const p = project(t, { "b.md": ONE + TWO + THROWS + fence("double(side);", "js"), "c.md": TWO });
  await p.run(["--update-baseline"]);
  p.write({ "a.md": ONE, "c.md": null });
  for (const args of [["a.md"], ["b.md:1"], ["b.md", "--no-run"], ["b.md", "--shard", "1/2"]]) {
    t.like(await p.report(["--update-baseline", ...args]), { baseline: { fixed: [], gone: [] } });
    t.deepEqual(files(p), ["a.md", "b.md", "b.md", "b.md", "b.md", "c.md"]);
  }
});

test("runs that record at once lose nothing", async (t) => {
  const names = ["a.md", "b.md", "c.md"];
  const p = project(t, Object.fromEntries(names.map((name) => [name, ONE + fence("double(side);")])));
  await Promise.all(names.map((name) => p.run(["--update-baseline", name], { built: true })));
  t.deepEqual(files(p), ["a.md", "a.md", "b.md", "b.md", "c.md", "c.md"]);
});

test("a file that a kill has torn is refused with the name of its backup", async (t) => {
  const p = project(t, { "a.md": ONE, [FILE]: `${HEADER}{"file":"a`, [`${FILE}.doctest-backup`]: HEADER });
  t.regex((await p.run()).stderr, /damaged at line 2.*\.doctest-backup holds/);
});

test("a damaged or newer file is refused, and left as it is", async (t) => {
  for (const [content, message] of [
    ['{"version":4}\n', /version 4.*Upgrade/],
    ['{"version":2}\n{"file":"a.md","passed":"0"}\n', /damaged at line 2/],
    [`${HEADER}{"file":"a.md","known":"0","problem":[]}\n`, /damaged at line 2/],
    [`${HEADER}{"file":"a.md","known":"0","ran":"1"}\n`, /damaged at line 2/],
    ['{"version":1}\n<<<<<<< ours\n', /line 2, which marks a merge conflict/],
    ['{"version":1}\n{"file":"a.md","placeholder":"side"}\n', /damaged at line 2/],
    [`${HEADER}\n{"file":"a.md","hash":"0","title":"","problem":[]}\n`, /damaged at line 3/],
    [`${HEADER}{"file":"a.md","placeholder":1}\n`, /damaged at line 2/],
    ["", /damaged/],
  ]) {
    const p = project(t, { "a.md": ONE, [FILE]: content });
    const { code, stderr } = await p.run(["--accept"]);
    t.regex(stderr, message);
    t.deepEqual([code, p.read(FILE)], [2, content]);
  }
});
