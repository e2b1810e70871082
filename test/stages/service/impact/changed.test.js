// What `--changed` takes from git, and what it reports.
import { join } from "node:path";
import test from "ava";
import { parseFlags } from "../../../../packages/cli/src/command/parse-flags.ts";
import { doctest, project } from "../../../support/project.js";
import { gitIn, repository, section } from "../../../support/repository.js";
import { caller } from "../../../support/wasm.js";
import { ALL, EDIT_ONE, EDIT_TWO, LIBRARY, library } from "./_library.js";

test("REF is optional, and never the next flag", (t) => {
  t.like(parseFlags(["--changed"]), { changed: true });
  t.like(parseFlags(["--changed", "--list"]), { changed: true, list: true });
  t.deepEqual(parseFlags(["a", "--changed", "main", "b"]), { changed: "main", paths: ["a", "b"] });
  t.deepEqual(parseFlags(["--changed=main", "b"]), { changed: "main", paths: ["b"] });
  t.deepEqual(parseFlags(["--changed", "--", "b"]), { changed: true, paths: ["b"] });
});

test.serial("staged, untracked and oddly named files count, and REF counts from where HEAD left it", async (t) => {
  const { affected, write, commit, git } = library(t);
  git("switch", "--create", "topic");
  git("switch", "main");
  write(EDIT_ONE);
  commit();
  git("switch", "topic");
  write(EDIT_TWO);
  git("add", "--all");
  t.deepEqual(await affected(), ["imported"]);
  commit();
  write({ "-é 'a'.md": section("odd", "1;") });
  t.deepEqual(await affected(), ["odd"]);
  t.deepEqual(await affected({ changed: "main" }), ["odd", "imported"]);
});

test.serial("all is new before the first commit, and a repository within may hold anything", async (t) => {
  const { root } = project(t, LIBRARY);
  gitIn(root)("init");
  t.is((await doctest({ cwd: root, changed: true, list: true })).listed.length, ALL.length);

  const outer = library(t);
  outer.git("init", "vendor");
  const inner = gitIn(join(outer.root, "vendor"));
  inner("commit", "--allow-empty", "--message", "Begin");
  outer.commit();
  t.deepEqual(await outer.affected(), []);
  outer.write({ "vendor/a.txt": "" });
  t.deepEqual(await outer.affected(), ALL);
});

test.serial("a project in a subfolder is not affected by its neighbour's settings", async (t) => {
  const inFolder = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`lib/${name}`, text]));
  const { after, root } = repository(t, { "package.json": null, "tsconfig.json": null, ...inFolder(LIBRARY) });
  const cwd = join(root, "lib");
  t.deepEqual(await after({ ...inFolder(EDIT_TWO), "other/package.json": {} }, { cwd }), ["imported"]);
});

test.serial("the command says when nothing is affected, and names the cause of an error", async (t) => {
  const { run, write } = library(t);
  t.like(await run(["--changed"]), { code: 0, stdout: "No example is affected: 0 files changed since HEAD.\n" });
  write(EDIT_TWO);
  const failing = await run(["--changed"]);
  t.is(failing.code, 1);
  t.regex(failing.stdout, /Changed +1 file since HEAD[^]*0 passed, 1 failed/);
  write({ "deno.lock": "{}" });
  t.regex((await run(["--changed"])).stdout, /Every example is affected, since deno.lock is a lockfile\./);

  const refusals = [
    [await run(["--changed", "absent"]), /no commit "absent"/],
    [await run(["--changed=--output=x"]), /no commit "--output=x"/],
    [await run(["--changed", "README.md"]), /doctest README.md --changed/],
    [await run(["--changed", "--watch"]), /--watch cannot go with --changed/],
    [await project(t).run(["--changed"]), /needs a git repository/],
  ];
  for (const [{ code, stderr }, message] of refusals) {
    t.is(code, 2);
    t.regex(stderr, message);
  }
});

test.serial("the baseline keeps its entries for what was not tested", async (t) => {
  const wrong = (title) => section(title, `1; // => ${title.length}`) + section("placeholder", `${title}Thing;`);
  const { root, write, commit, read } = library(t, { "a.md": wrong("aa"), "b.md": wrong("bbb") });
  await doctest({ cwd: root, updateBaseline: true });
  commit();
  const recorded = read("doctest-baseline.jsonl");
  write({ "a.md": `${wrong("aa")}${section("new", "1;")}` });
  const { baseline, ok } = await doctest({ cwd: root, changed: true, updateBaseline: true });
  t.true(ok);
  t.like(baseline, { fixed: [], gone: [] });
  t.is(read("doctest-baseline.jsonl").replace(/\{"file":"a.md","passed".*\n/, ""), recorded);
});

test.serial("a change is followed through the imports of a WebAssembly file", async (t) => {
  const { affected, write } = library(t, {
    "caller.wasm": caller("./glue.js"),
    "damaged.wasm": "no binary",
    "glue.js": "export const give = () => 1;",
    "more.md": section("caller", 'import "./caller.wasm";') + section("damaged", 'import "./damaged.wasm";'),
  });
  write({ "glue.js": "export const give = () => 2;" });
  t.deepEqual(await affected(), ["caller"]);
});
