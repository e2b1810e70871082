import { join } from "node:path";
import test from "ava";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { select } from "../../../../packages/service/src/project/selection.ts";
import { Parsers } from "../../../../packages/core/src/internal.ts";
import { fence, folder, project } from "../../../support/project.js";

const MONOREPO = {
  "package.json": { name: "root", workspaces: ["packages/*"], doctest: { timeout: 1, bail: true } },
  "src/index.ts": null,
  "README.md": `# One\n${fence("1;")}# Two\n${fence("2;")}# Three\n${fence("3;", "ts ignore")}`,
  "packages/a/package.json": { name: "@scope/alpha" },
  "packages/a/README.md": "",
  "packages/b/package.json": { name: "beta" },
  "packages/b/README.md": "",
};

const selectedIn = ({ selected, documents }) =>
  Object.fromEntries([...selected].map(([path, lines]) => [documents.nameOf(path), lines ?? "whole"]));

function loader(t) {
  const { root } = project(t, MONOREPO);
  return { root, load: (options) => Project.load({ cwd: root, ...options }) };
}

test("lines of one document add up, and the whole document outranks them", async (t) => {
  const { load } = loader(t);
  const selected = async (...paths) => selectedIn(await load({ paths }));
  t.deepEqual(await selected("README.md:3", "README.md:7:2"), { "README.md": [3, 7] });
  t.deepEqual(await selected("README.md:3", "README.md", "README.md:7"), { "README.md": "whole" });
});

test("a package is chosen by its name or its folder", async (t) => {
  const { root, load } = loader(t);
  for (const name of ["beta", "packages/b"]) {
    const loaded = await load({ package: name });
    t.deepEqual(selectedIn(loaded), { "packages/b/README.md": "whole" });
    t.true(loaded.wouldSelect(join(root, "packages/b/gone.md")));
    t.false(loaded.wouldSelect(join(root, "gone.md")));
  }
});

test("a bad folder, path, package or tsconfig is a usage error", async (t) => {
  const { root, load } = loader(t);
  const refuses = (options, message) => t.throwsAsync(load(options), { name: "UsageError", message });
  await refuses({ cwd: join(root, "gone") }, /^The working directory .* does not exist/);
  await refuses({ paths: ["gone.md:3"] }, /^gone\.md does not exist/);
  await refuses({ paths: ["package.json"] }, /is not Markdown/);
  await refuses({ package: "alpha" }, /Did you mean "@scope\/alpha"\?$/);
  await refuses({ package: "omicron" }, /It has: .*beta/);
  await refuses({ tsconfig: "gone.json" }, /^The tsconfig gone\.json does not exist/);
});

test("a path outside the workspace brings its own", async (t) => {
  const { root } = project(t, MONOREPO);
  const loaded = await Project.load({ cwd: folder(t), paths: [join(root, "README.md")] });
  t.is(loaded.workspace.root.directory, root);
});

test("a flag overrides a setting, unless it is undefined", async (t) => {
  const loaded = await loader(t).load({ timeout: 2, bail: undefined });
  t.like(loaded.settingsOf(), { timeout: 2, bail: true });
});

test("a location becomes a place, with an end only if it covers text", async (t) => {
  const { root, load } = loader(t);
  const { documents } = await load();
  const file = join(root, "README.md");
  const start = { file: "README.md", line: 1, column: 3 };
  t.deepEqual(documents.placeOf({ file, start: 2, end: 2 }), start);
  t.deepEqual(documents.placeOf({ file, start: 2, end: 7 }), { ...start, endLine: 2, endColumn: 2 });
});

test("examples are selected by line, name, `ignore` and shard", async (t) => {
  const { root, load } = loader(t);
  const parsers = new Parsers();
  t.teardown(() => parsers.close());
  const path = join(root, "README.md");
  const titles = async (options) => {
    const loaded = await load(options);
    const extractions = new Map([[path, await parsers.extract(loaded.documents.get(path))]]);
    return select(extractions, loaded, options, () => true).selected.map(({ example }) => example.title);
  };
  t.deepEqual(await titles({ paths: ["README.md:7"] }), ["Two"]);
  t.deepEqual(await titles({ filter: "- T", skip: "Two" }), ["Three"]);
  t.deepEqual(await titles({ filter: ["README.md - One", "Two"], exact: true }), ["One"]);
  t.deepEqual(await titles({ ignored: true }), ["Three"]);
  const shards = [...(await titles({ shard: "1/2" })), ...(await titles({ shard: "2/2" }))];
  t.deepEqual(shards.sort(), ["One", "Three", "Two"]);
});
