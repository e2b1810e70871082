import { existsSync, readdirSync, readFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { fence, folder, MANIFEST, project, SHAPES, until } from "../../../support/project.js";
import { FILE, page, reportOf, standings, standingsIn } from "../baseline/_harness.js";
import { gitIn, repository } from "../../../support/repository.js";

const AGAINST = { against: "HEAD" };
const RENAMED = { "src/index.ts": SHAPES.replace("const square", "const box") };
const PAGE = page('double("1");', "double(side);", "square(1);", "square(side);", "double(1); // => 2");
const AS_BEFORE = ["known", "known", "passed", "known", "passed"];
const AFTER_RENAME = ["known", "known", "worse", "worse", "passed"];

test.serial("only what got worse since the shared commit fails", async (t) => {
  const p = repository(t, { "a.md": PAGE });
  t.deepEqual(await standings(p, AGAINST), AS_BEFORE);
  const base = p.git("rev-parse", "HEAD").trim();
  p.git("switch", "--create", "topic");
  p.write(RENAMED);
  p.commit();
  // What main does later, be it the same, is no part of the comparison.
  p.git("switch", "main");
  p.write({ ...RENAMED, "b.md": "" });
  p.commit();
  p.git("switch", "topic");
  const report = await reportOf(p, { against: "main" });
  t.deepEqual(standingsIn(report), AFTER_RENAME);
  t.deepEqual(report.against, { ref: "main", commit: base, unrecorded: 0 });
  t.regex(report.examples[2].problems[0].hint, new RegExp(`worked as of main \\(${base.slice(0, 7)}\\)`));
  t.notRegex((await p.run(["--against", "main"])).stdout, /--accept|--update-baseline/);
});

test.serial("a new example fails only for a sure mistake, and one that has moved is not new", async (t) => {
  const p = repository(t, { "a.md": PAGE });
  p.write({
    "a.md": null,
    "b.md": PAGE,
    "c.md": page("save(other);", "document.title;", "const sideLength = 1;\nroll() + side;", 'double("2");'),
  });
  const report = await reportOf(p, AGAINST);
  t.deepEqual(standingsIn(report), [...AS_BEFORE, "known", "known", "known", "sure"]);
  t.is(report.against.unrecorded, 4);
});

test.serial("a new failure that is no sure mistake is shown as what it is, and does not fail the run", async (t) => {
  const slip = "const sideLength = 1;\nroll() + side;";
  const p = repository(t, { "a.md": page(slip) });
  p.write({ "b.md": page(slip.replace("1", "2"), "save(other);") });
  const { examples } = await reportOf(p, AGAINST);
  t.deepEqual(
    examples.map(({ status, tolerated }) => [status, tolerated]),
    [
      ["known", undefined],
      ["known", true],
      ["known", true],
    ],
  );
  const printed = async (...args) => (await p.run(["--against", "HEAD", ...args])).stdout;
  const text = await printed();
  t.deepEqual(text.match(/(?<= \.\.\. ).*/g), ["known failure", "doubtful", "fragment"]);
  t.regex(text, /Worth a look\n\nslip.*\n {2}b\.md:\d+:\d+ Cannot find name 'side'.*\n\n/);
  t.regex(text, /2 new failures tolerated[^]*\nok: 0 passed, 0 failed, 3 known\n$/);
  t.regex(await printed("--show-fragments"), /Cannot find name 'save'/);
  const annotations = await printed("--reporter", "github", "--show-fragments");
  t.deepEqual(annotations.match(/^::\w+ file=[\w.]+|^::error/gm), ["::warning file=b.md", "::notice file=b.md"]);
  t.notRegex(await printed("--reporter", "tap"), /^not ok/m);
  const [{ results }] = JSON.parse(await printed("--reporter", "sarif")).runs;
  t.deepEqual([...new Set(results.map(({ level }) => level))], ["warning", "note"]);
});

test.serial("an edit to an example does not hide an export that the same change drops", async (t) => {
  const p = repository(t, { "a.md": page("square(1);") });
  p.write({ ...RENAMED, "a.md": page("square(2);", "circle(2);") });
  const report = await reportOf(p, AGAINST);
  t.deepEqual(standingsIn(report), ["sure", "known"]);
  t.regex(report.examples[0].problems[0].message, /had `square` as of HEAD/);
});

test.serial("an example that was ignored is new, and the baseline file is not read", async (t) => {
  const p = repository(t, { "a.md": fence("double(side);", "ts ignore"), [FILE]: "damaged" });
  p.write({ "a.md": page("double(side);") });
  t.deepEqual(await standings(p, AGAINST), ["known"]);
});

test.serial("it goes with --changed, --shard, paths and --bail", async (t) => {
  const p = repository(t, { "a.md": PAGE, "b.md": page("roll(1);"), "dist/c.md": page("roll(2);") });
  p.write(RENAMED);
  p.commit();
  const against = "HEAD~1";
  const changed = await reportOf(p, { against, changed: true });
  t.deepEqual([changed.changed.since, standingsIn(changed).filter((word) => word === "worse").length], [against, 2]);
  const shards = [await standings(p, { against, shard: "1/2" }), await standings(p, { against, shard: "2/2" })];
  t.deepEqual(shards.flat().sort(), [...AFTER_RENAME, "known"].sort());
  t.deepEqual(await standings(p, { against, paths: ["a.md:13", "dist/c.md"] }), ["worse", "known"]);
  t.like(await reportOf(p, { against, bail: true }), { ok: false, summary: { failed: 1 } });
});

test.serial("in a workspace, links lead to the commit's members, and dependencies are today's", async (t) => {
  const p = repository(t, {
    "package.json": { private: true, type: "module", workspaces: ["packages/*"] },
    "packages/core/package.json": { name: "@kit/core", type: "module", exports: "./index.js" },
    "packages/core/index.js": "export const one = 1;\n",
    "packages/app/package.json": { name: "app", type: "module", exports: "./index.js" },
    "packages/app/index.js": "export {};\n",
    // A file that is read through the link, which no resolver of ours could redirect.
    "packages/app/README.md": fence(
      `import { readFileSync } from "node:fs";\nimport { two } from "other";\nconst text = readFileSync(new URL("../../node_modules/@kit/core/index.js", import.meta.url), "utf8");\nassert.match(text, /one = 1/);\ntwo;`,
      "js",
    ),
    "node_modules/@kit/core": { link: "../../packages/core" },
    "node_modules/other/package.json": { name: "other", type: "module", exports: "./index.js" },
    "node_modules/other/index.js": "export const two = 2;\n",
  });
  t.deepEqual(await standings(p), ["passed"]);
  p.write({ "packages/core/index.js": "export const one = 2;\n", "package-lock.json": "{}" });
  const report = await reportOf(p, { ...AGAINST, cwd: join(p.root, "packages/app") });
  t.like(report.examples[0], { status: "failed", regression: { was: "passed" } });
  t.deepEqual(report.against.lockfiles, ["../../package-lock.json"]);
});

test.serial("the commit gets the files that git ignores, but for what was built", async (t) => {
  const p = repository(t, {
    ".gitignore": "dist\nsrc/made.ts\n",
    "src/index.ts": `${SHAPES}export * from "./made.ts";\n`,
    "src/made.ts": "export const made = 1;\n",
    "dist/data.json": "1",
    "a.md": page(
      "made.toFixed('1');",
      'import { readFileSync } from "node:fs";\nassert.equal(readFileSync("dist/data.json", "utf8"), "1");',
    ),
  });
  p.write({ "dist/data.json": "2", "b.md": "" });
  const { examples } = await reportOf(p, AGAINST);
  t.deepEqual(
    examples.map(({ status }) => status),
    ["known", "failed"],
  );
});

test.serial("a submodule is taken as it was", async (t) => {
  const inner = repository(t, {});
  const p = repository(t, { "src/index.ts": 'export * from "../inner/src/index.ts";\n', "a.md": page("square(1);") });
  p.git("-c", "protocol.file.allow=always", "submodule", "add", inner.root, "inner");
  p.commit();
  p.write({ "inner/src/index.ts": RENAMED["src/index.ts"] });
  t.deepEqual(await standings(p, AGAINST), ["worse"]);
});

test.serial("where the commit cannot be tested, the report says why, and its examples count as new", async (t) => {
  const p = repository(t, {
    "package.json": { ...MANIFEST, doctest: { timout: 1 } },
    "a.md": page("double(side);", "double('1');"),
  });
  p.write({ "package.json": MANIFEST });
  const report = await reportOf(p, AGAINST);
  t.deepEqual(standingsIn(report), ["known", "sure"]);
  t.regex(report.against.fault, /no setting "timout"/);
  t.regex((await p.run(["--against", "HEAD"])).stdout, /could not be tested at HEAD/);
});

test("an unknown REF, a shallow clone and no repository each get their cure", async (t) => {
  const p = repository(t, { "a.md": PAGE });
  p.commit();
  const clone = folder(t);
  gitIn(clone)("clone", "--depth", "1", pathToFileURL(p.root).href, ".");
  for (const [where, options, message] of [
    [p, { against: "mian" }, /no commit "mian".*has been fetched/],
    [{ root: clone }, { against: "HEAD~1" }, /shallow clone.*git fetch --unshallow .*fetch-depth: 0/],
    [project(t), AGAINST, /--against needs a git repository.*leave --against out/],
    [p, { ...AGAINST, accept: true }, /cannot write one/],
  ]) {
    await t.throwsAsync(reportOf(where, options), { name: "UsageError", message });
  }
});

test("a temporary folder that is missing is an error, with its cure", async (t) => {
  const p = repository(t, { "a.md": PAGE });
  p.write(RENAMED);
  const missing = join(folder(t), "missing");
  const env = { TMPDIR: missing, TEMP: missing, NODE_DISABLE_COMPILE_CACHE: "1" };
  const { code, stderr } = await p.run(["--against", "HEAD"], { env });
  t.is(code, 2);
  t.regex(stderr, /^doctest: The temporary folder .*missing cannot be written: ENOENT.*\nMake room/);
});

/** Every file under a folder, with its time and its bytes. */
function stateOf(root) {
  const paths = readdirSync(root, { recursive: true }).map((name) => join(root, name));
  return paths
    .sort()
    .map((path) => (statSync(path).isFile() ? [path, statSync(path).mtimeMs, readFileSync(path)] : path));
}

for (const signal of ["SIGTERM", "SIGKILL"]) {
  test(`${signal} while the commit is tested leaves the checkout and git as they were`, async (t) => {
    const scratch = folder(t);
    const mark = join(folder(t), "reached");
    const waits = `import { writeFileSync } from "node:fs";\nsquare(1);\nwriteFileSync(${JSON.stringify(mark)}, "");\nsetInterval(() => {}, 1000);`;
    const p = repository(t, { "a.md": page(waits) });
    p.write(RENAMED);
    // Git would rewrite its index for a file that was only touched.
    utimesSync(join(p.root, "a.md"), 1, 1);
    const before = stateOf(p.root);
    const env = { TMPDIR: scratch, NODE_DISABLE_COMPILE_CACHE: "1" };
    const { child, ended } = p.start(["--against", "HEAD", "--changed", "--no-cache", "--timeout", "600000"], { env });
    await until(() => existsSync(mark));
    child.kill(signal);
    await ended;
    t.deepEqual(stateOf(p.root), before);
    if (signal === "SIGTERM") t.deepEqual(readdirSync(scratch), []);
  });
}
