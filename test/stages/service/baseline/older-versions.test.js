// Each fixture has some documents, and the baseline that a release wrote for them.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { CANVAS, CANVAS_FILES } from "../../../support/canvas.js";
import { fence, project, REPOSITORY } from "../../../support/project.js";
import { ACCEPT, FILE, linesOf, reportOf, standings, standingsIn } from "./_harness.js";

function fixture(name) {
  const folder = join(REPOSITORY, "test/fixtures", name);
  return Object.fromEntries(
    readdirSync(folder).map((file) => [file.replace(/\.txt$/, ""), readFileSync(join(folder, file), "utf8")]),
  );
}

const known = (count) => Array(count).fill("known");
const RELEASES = {
  "baseline-v1": { version: 1, recorded: [...known(3), "passed", ...known(3)] },
  "baseline-v1-site": { version: 1, recorded: known(2) },
  "baseline-v2": { version: 2, recorded: [...known(3), "passed", ...known(7)] },
};

for (const [name, { version, recorded }] of Object.entries(RELEASES)) {
  test.serial(`${name} excuses what it did, is not written unasked, and migrates whole`, async (t) => {
    const files = fixture(name);
    const p = project(t, { ...CANVAS_FILES, ...files });
    const before = await reportOf(p);
    t.deepEqual(standingsIn(before), recorded);
    t.like(before.baseline, { version, fixed: [], gone: [] });
    t.is(p.read(FILE), files[FILE]);

    t.like(await reportOf(p, ACCEPT), { ok: true, baseline: { fixed: [], gone: [] } });
    t.is(linesOf(p).filter((line) => /"(?:known|passed)":/.test(line)).length, recorded.length);
    t.is(linesOf(p).length, recorded.length);
    const after = await reportOf(p);
    t.deepEqual(standingsIn(after), recorded);
    t.like(after.baseline, { version: 3, unrecorded: 0 });
  });
}

test.serial("version 1 accepts no other fragment", async (t) => {
  const p = project(t, { ...fixture("baseline-v1"), "new.md": fence("square(1, ...);") });
  t.is((await standings(p)).at(-1), "fragment");
});

test.serial("version 2 watches its words, and holds its entries to their problems", async (t) => {
  const p = project(t, { ...CANVAS_FILES, ...fixture("baseline-v2") });
  p.write({
    "src/index.ts": CANVAS.replace("draw(", "paint(").replace("double = (n: number)", "double = (n: number, _by: 2)"),
  });
  for (const options of [{}, ACCEPT, {}]) {
    const { examples } = await reportOf(p, { ...options, paths: ["guide.md"] });
    t.deepEqual(standingsIn({ examples }).slice(0, 6), ["sure", "sure", "sure", "sure", "sure", "known"]);
    t.regex(examples[1].problems[0].hint, /with other problems/);
    t.regex(examples[4].problems[0].message, /had `draw`/);
  }
});

for (const name of ["baseline-v1", "baseline-v2"]) {
  test.serial(`what a run does not prove is carried over from ${name}`, async (t) => {
    const p = project(t, { ...CANVAS_FILES, ...fixture(name) });
    for (const options of [{ paths: ["guide.md:3"] }, { noRun: true }, { shard: "1/2" }, { shard: "2/2" }]) {
      await reportOf(p, { ...ACCEPT, ...options });
      t.deepEqual(await standings(p), RELEASES[name].recorded, JSON.stringify(options));
    }
  });
}

test("a run on an older version says once that --accept brings the stronger guard", async (t) => {
  const p = project(t, fixture("baseline-v1"));
  const count = async (args) => (await p.run(args)).stdout.match(/--accept for the stronger guard/g)?.length ?? 0;
  t.deepEqual([await count([]), await count(["--accept"]), await count([])], [1, 0, 0]);
});
