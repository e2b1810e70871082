import { relative } from "node:path";
import test from "ava";
import { toPosix } from "../../../../packages/core/src/base/files/paths.ts";
import { Discovery } from "../../../../packages/core/src/discover/discover.ts";
import { loadWorkspace } from "../../../../packages/core/src/project/workspace/workspace.ts";
import { MANIFEST, project } from "../../../support/project.js";

async function discover(t, names, files = {}) {
  const { root } = project(t, { ...Object.fromEntries(names.map((name) => [name, "\n"])), ...files });
  const workspace = await loadWorkspace(root);
  const discovery = new Discovery(workspace);
  const shown = (paths) => paths.map((path) => toPosix(relative(root, path))).filter((path) => path !== "src/index.ts");
  return {
    all: shown(discovery.within(root)),
    matching: (pattern) => shown(discovery.matching(pattern, root)),
    unmatched: discovery.unmatchedIncludes(workspace.root),
  };
}

test("only a page is a changelog, and among docs only one that says so", async (t) => {
  const passedOver = ["CHANGELOG.mdx", "history-2020.md", "docs/change-log.md", "a.skt.md", "docs/__tests__/a.md"];
  const kept = ["docs/history.md", "historyless.md", "src/changelog.ts"];
  t.deepEqual((await discover(t, [...passedOver, ...kept])).all, kept);
});

test("build output is passed over, unless its folder is named", async (t) => {
  const built = ["out/a.js", "dist/b.js", "lib/index.js", "src/index.js"];
  const tsconfig = { compilerOptions: { outDir: "out" }, include: ["src"] };
  const { all, matching } = await discover(t, [...built, "lib/own.js"], { "tsconfig.json": tsconfig });
  t.deepEqual(all, ["lib/own.js"]);
  t.deepEqual(matching("dist"), ["dist/b.js"]);
});

test("a public package is found even in a folder named as tests are", async (t) => {
  const { all } = await discover(t, ["p/test/a.md", "p/tests/a.md"], {
    "package.json": { ...MANIFEST, workspaces: ["p/*"] },
    "p/test/package.json": { name: "public" },
    "p/tests/package.json": { name: "hidden", private: true },
  });
  t.deepEqual(all, ["p/test/a.md"]);
});

test("a link to a folder is followed only if it leads elsewhere", async (t) => {
  const links = { "docs/out": { link: "../other" }, "docs/up": { link: ".." } };
  const { matching } = await discover(t, ["a.md", "docs/b.md", "other/c.md"], links);
  t.deepEqual(matching("docs").sort(), ["docs/b.md", "other/c.md"]);
});

test("`include` may negate, and its entries that match nothing are told", async (t) => {
  const doctest = { include: ["docs", "!./docs/old/", "gone/*.md"] };
  const found = await discover(t, ["a.md", "docs/b.md", "docs/old/c.md"], { "package.json": { ...MANIFEST, doctest } });
  t.deepEqual(found.all, ["docs/b.md"]);
  t.deepEqual(found.unmatched, ["gone/*.md"]);
});
