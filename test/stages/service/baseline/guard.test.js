import test from "ava";
import { CANVAS, CANVAS_FILES } from "../../../support/canvas.js";
import { fence, project, SHAPES } from "../../../support/project.js";
import { gitIn, repository } from "../../../support/repository.js";
import { ACCEPT, accepted, FILE, linesOf, page, reportOf, source, standings } from "./_harness.js";

test.serial("no excuse hides what an unedited example has gained, and only --update-baseline takes it", async (t) => {
  const p = await accepted(t, {
    ...source(
      "export const load = (_id: number) => ({ name: 'a' });\nexport const open = (_: { host: string }) => 1;\n",
    ),
    "a.md": page(
      "load(1).name;",
      "load(someId).name;",
      "// This fails\nopen({ host });",
      "open({\n  host: 'a',\n  // ...\n});",
      "other();",
    ),
  });
  p.write(
    source(
      "export const load = (_id: number): unknown => 1;\nexport const open = (_: { host: string; port: 1 }) => 1;\n",
    ),
  );
  const stored = p.read(FILE);
  for (const options of [{}, ACCEPT])
    t.deepEqual(await standings(p, options), ["worse", "worse", "worse", "worse", "known"]);
  t.is(p.read(FILE), stored);

  const [passed, fragment] = (await reportOf(p)).examples;
  t.like(passed, { regression: { since: "the baseline", was: "passed" } });
  t.regex(passed.problems[0].hint, /^This is new: the example worked as of the baseline/);
  t.deepEqual(
    fragment.problems.map(({ code }) => code),
    ["TS2571"],
  );
  await reportOf(p, { updateBaseline: true });
  t.deepEqual(await standings(p), Array(5).fill("known"));
});

test.serial("a removed export is no new placeholder, unless the page says that it is one", async (t) => {
  const p = await accepted(t, { "a.md": page("square(side);"), "b.md": page("square(side);") });
  p.write({
    ...source(SHAPES.replace("const square", "const box")),
    "b.md": `<!-- doctest: placeholders=square -->\n${p.read("b.md")}`,
  });
  t.deepEqual(await standings(p, ACCEPT), ["worse", "known"]);
});

test.serial("a record follows its example to another page, and a copy is new", async (t) => {
  const text = page("double(1);", "double(side);", 'double("1");');
  const p = await accepted(t, { "a.md": text }, { updateBaseline: true });
  p.write({ "b.md": text });
  t.deepEqual(await standings(p, { paths: ["b.md"] }), ["passed", "new placeholder", "sure"]);
  p.write({ "a.md": page("double(2);") });
  t.deepEqual(await standings(p, { paths: ["b.md"] }), ["passed", "known", "known"]);
  p.write(source(SHAPES.replace("const double", "const twice")));
  for (const options of [ACCEPT, {}])
    t.deepEqual(await standings(p, { ...options, paths: ["b.md"] }), Array(3).fill("worse"));
  t.true(linesOf(p).every((line) => line.includes('"b.md"')));
});

test.serial("each copy of an example on a page has its own record", async (t) => {
  const p = await accepted(t, {
    "a.md": page("const side = 1;", "double(side);") + fence("const side: any = 1;") + page("double(side);"),
  });
  p.write(source(SHAPES.replace("double = (n: number): number => n", "double = (n: string): number => +n")));
  t.deepEqual(await standings(p), ["passed", "worse", "passed", "known"]);
});

test.serial("an example that is new or edited is counted, and judged by its document's names", async (t) => {
  const p = await accepted(t, { ...CANVAS_FILES, "a.md": page("board.draw(side);", "double(1);") });
  p.write({ "a.md": page("board.draw(side, 'red');", "double(1);", "double(other);") });
  const report = await reportOf(p);
  t.is(report.baseline.unrecorded, 2);
  t.regex((await p.run()).stdout, /^Baseline +2 examples not recorded/m);
  p.write(source(CANVAS.replace("draw(", "paint(")));
  for (const options of [ACCEPT, {}]) t.deepEqual(await standings(p, options), ["sure", "passed", "known"]);
});

test.serial("to change what an example expects is to edit it", async (t) => {
  const p = await accepted(t, { "a.md": page("double(1);") });
  p.write({ "a.md": fence("double(1);", "ts should_throw") });
  t.deepEqual(await standings(p), ["sure"]);
});

test.serial("what a record could not have seen is no regression", async (t) => {
  const p = await accepted(
    t,
    {
      "a.md":
        fence("double(side);", "js") +
        page("const n = pen.width;\nn.toFixed();", "const list = [1];", "list.map((n) => n);"),
    },
    { ...ACCEPT, noRun: true },
  );
  p.write({
    ...source(`${SHAPES}export const pen: { width: unknown } = { width: 1 };\n`),
    "a.md": p.read("a.md").replace("[1]", "someList"),
  });
  t.deepEqual(await standings(p), ["new placeholder", "known", "new placeholder", "new placeholder"]);
  t.true((await reportOf(p, ACCEPT)).ok);
});

test.serial("an excused error may move within its lines, and not to others", async (t) => {
  const library = (wraps, opens) =>
    source(
      `export const wrap = ${wraps};\nexport const make = (_: { a: 1 }) => 1;\nexport const open = (_: { ${opens} }) => 1;\n`,
    );
  const gap = "{\n  // ...\n}";
  const p = await accepted(t, {
    ...library("(shape: { a: 1 }) => shape", "b?: 1"),
    "a.md": page(`make(\n  wrap(${gap}),\n);`, `wrap(${gap});\nopen(${gap});`),
  });
  p.write(library("(shape: object) => shape", "b: 1"));
  t.deepEqual(await standings(p), ["known", "worse"]);
});

test.serial("a stated result that is no longer checked has got worse, under both kinds of baseline", async (t) => {
  const library = (body) => source(`export function find(n: number): number | undefined { ${body} }\n`);
  const p = repository(t, {
    ...library("return n;"),
    "a.md": page(
      "const found = find(1);\nif (found) {\n  found; // => 1\n}",
      "try {\n  const found = find(2);\n  found; // => 2\n} catch {}",
      "for (const n of [3, 4]) {\n  find(n) === n; // => true\n}",
      "const one = 1;",
      "if (find(one)) {\n  one; // => 1\n}",
      "if (find(0)) {\n  find(0); // => 1\n}",
    ),
  });
  await reportOf(p, ACCEPT);
  p.write(library('if (n === 2) throw new Error("No");\nreturn n === 3 ? n : undefined;'));
  for (const options of [{}, { against: "HEAD" }, ACCEPT]) {
    t.deepEqual(await standings(p, options), ["worse", "worse", "worse", "passed", "worse", "passed"]);
  }
  await reportOf(p, { updateBaseline: true });
  t.true((await reportOf(p)).ok);
});

test.serial(
  "a new overload leaves a known mistake known, and a new export leaves a declared placeholder",
  async (t) => {
    const add = "export function add(a: number, b: number): number;\n";
    const body = "export function add(a: any, b: any) { return a + b; }\n";
    const shown = `${page('add(1, "two");')}<!-- doctest: placeholders=user -->\n${page("add(user.age, 1);")}`;
    const p = await accepted(t, { ...source(add + body), "a.md": shown }, { updateBaseline: true });
    p.write(source(`${add}${add.replaceAll("number", "bigint")}${body}export function user() {}\n`));
    t.deepEqual(await standings(p), ["known", "known"]);
  },
);

test.serial("--no-run leaves what the baseline knows of running", async (t) => {
  const p = await accepted(t, { "a.md": page("double(1);", "area(square(-1));") }, { updateBaseline: true });
  const stored = p.read(FILE);
  await reportOf(p, { updateBaseline: true, noRun: true });
  t.is(p.read(FILE), stored);
});

test.serial("a library that comes to need what this machine lacks has got worse", async (t) => {
  const p = await accepted(t, { "a.md": page("double(1);") });
  p.write(source(`declare const window: object;\nwindow.toString();\n${SHAPES}`));
  t.deepEqual(await standings(p, ACCEPT), ["worse"]);
  t.regex((await p.run()).stdout, /1 a DOM: set `environment`/);
});

test.serial("a page about the past fails when it gets worse, stays in doubt, and can be accepted", async (t) => {
  const p = await accepted(t, {
    "blog/a.md": page("double(1);"),
    "b.md": `<!-- Generated by a tool. Do not edit. -->\n${page("double(1);")}`,
  });
  p.write(source(SHAPES.replace("const double", "const twice")));
  t.deepEqual(await standings(p), ["worse", "history"]);
  await reportOf(p, ACCEPT);
  t.deepEqual(await standings(p), ["worse", "known"]);
});

test.serial("a page's own placeholders need no baseline, and are no slips", async (t) => {
  const code = 'import { save } from "my/disk";\nconst amount = 1;\nsave(double(amout));';
  const p = project(t, {
    "a.md": `<!-- doctest: placeholders=amout,my/disk no_run -->\n${page(code, code)}`,
    "b.md": `---\ndoctest: placeholders=side\n---\n${page("double(side);", "double(side, ...);")}`,
  });
  t.deepEqual(await standings(p), ["known", "sure", "known", "fragment"]);
});

test("--accept prints what it records, with the placeholders that look like slips first", async (t) => {
  const p = project(t, {
    "a.md": page("double(1);", "double(side);"),
    "b.md": page("const sideLength = 1;\nsquare(side);"),
  });
  const { stdout } = await p.run(["--accept"]);
  t.regex(
    stdout,
    /new: 1 doubtful mistake, 1 fragment, 1 passing\n[^]*like slips\n +b\.md:3:8 side: .*sideLength[^]*\n +a\.md: side\n/,
  );
  t.regex((await p.run(["--accept"])).stdout, /new: none\n\n(?:Passes|Time)/);
});

test.serial("two branches' baselines merge, and each keeps its guard", async (t) => {
  const p = await accepted(t, { "a.md": page("double(1);"), ".gitattributes": `${FILE} merge=union\n` });
  const git = gitIn(p.root);
  const commit = async (files) => {
    p.write(files);
    await reportOf(p, ACCEPT);
    git("add", "--all");
    git("commit", "--message", "Edit");
  };
  git("init", "--initial-branch", "main");
  await commit({});
  git("switch", "--create", "topic");
  await commit({ "b.md": page("double(left);") });
  git("switch", "main");
  await commit({ "c.md": page("double(right);") });
  git("merge", "topic", "--no-edit");
  t.deepEqual(await standings(p), ["passed", "known", "known"]);
  p.write(source(SHAPES.replace("const double", "const twice")));
  t.deepEqual(await standings(p), ["worse", "worse", "worse"]);
});
