import test from "ava";
import { fence, project } from "../support/project.js";

const FILE = "doctest-baseline.jsonl";
const [ONE, TWO, THROWS] = [fence("one;"), fence("two;"), fence("throw new Error();")];
const files = (p) =>
  p
    .read(FILE)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => JSON.parse(line).file);

test("version 1 of the format is read and written as it was released", async (t) => {
  const stored = '{"version":1}\n{"file":"a.md","hash":"30c33f88dd2c5c84","title":"Title"}\n';
  const p = project(t, { "a.md": `# Title\n${ONE}`, [FILE]: stored });
  t.like(await p.report(), { code: 0, summary: { known: 1 } });
  p.write({ [FILE]: null });
  await p.run(["--update-baseline"]);
  t.is(p.read(FILE), stored);
});

test("recorded failures are known wherever they move, and new ones fail", async (t) => {
  const p = project(t, { "a.md": ONE });
  t.like(await p.report(["--update-baseline"]), { code: 0, baseline: { recorded: 1 } });
  p.write({ "a.md": `# Moved\n\n${TWO}${ONE}${ONE}`.replaceAll("\n", "\r\n"), "b.md": ONE });
  const failed = "compile-error TS2304";
  t.deepEqual(await p.verdicts(), [failed, "known", failed, failed]);
});

test("entries that are fixed or gone are told, and go at the next update", async (t) => {
  const p = project(t, { "a.md": ONE + TWO, "b.md": ONE, "c.md": TWO });
  await p.run(["--update-baseline"]);
  p.write({ "src/index.ts": "export const one = 1;", "a.md": ONE, "b.md": null });
  const { baseline, code } = await p.report();
  t.deepEqual(
    [code, baseline.fixed.map(({ file }) => file), baseline.gone.map(({ file }) => file)],
    [0, ["a.md"], ["a.md", "b.md"]],
  );
  await p.run(["--update-baseline"]);
  t.deepEqual(files(p), ["c.md"]);
});

test("a run on part of the project keeps the other entries", async (t) => {
  const p = project(t, { "b.md": ONE + TWO + THROWS, "c.md": ONE });
  await p.run(["--update-baseline"]);
  p.write({ "a.md": ONE, "c.md": null });
  for (const args of [["a.md"], ["b.md:1"], ["b.md", "--no-run"], ["b.md", "--shard", "1/2"]]) {
    t.like(await p.report(["--update-baseline", ...args]), { baseline: { fixed: [], gone: [] } });
    t.deepEqual(files(p), ["a.md", "b.md", "b.md", "b.md", "c.md"]);
  }
});

test("runs that record at once lose nothing", async (t) => {
  const names = ["a.md", "b.md", "c.md"];
  const p = project(t, Object.fromEntries(names.map((name) => [name, ONE])));
  await Promise.all(names.map((name) => p.run(["--update-baseline", name])));
  t.deepEqual(files(p), names);
});

test("a damaged or newer file is refused, and left as it is", async (t) => {
  for (const [content, message] of [
    ['{"version":2}\n', /version 2.*Upgrade/],
    ['{"version":1}\n<<<<<<< ours\n', /line 2, which marks a merge conflict/],
    ["", /damaged/],
  ]) {
    const p = project(t, { "a.md": ONE, [FILE]: content });
    const { code, stderr } = await p.run(["--update-baseline"]);
    t.regex(stderr, message);
    t.deepEqual([code, p.read(FILE)], [2, content]);
  }
});
