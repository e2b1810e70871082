import { join } from "node:path";
import test from "ava";
import { loadWorkspace } from "../../../../packages/core/src/project/workspace/workspace.ts";
import { launch, project, REPOSITORY } from "../../../support/project.js";

/** Each package is named for its folder's last letter. */
const FOLDERS = ["p/a", "p/b", "p/b/c", "p/.d", "p/a/node_modules/e", "p/bower_components/f", ".h/i", "q"];

/** With the members that Yarn 1.22, Yarn 4.18 and Bun 1.5 gave. npm and pnpm are asked by the tests. */
const CASES = [
  { patterns: ["!p/b", "./p/*/"], classic: "ab", yarn: "a", bun: "a" },
  { patterns: ["p/*", "!p/b", "p/b"], classic: "ab", yarn: "a", bun: "ab" },
  { patterns: ["p/**", "!./p/b/"], classic: "abcf", yarn: "acf", bun: "acf" },
  { patterns: ["p/**", "!p/b"], classic: "abcf", yarn: "af", bun: "acf" },
  { patterns: ["p/**", "!p/b/**", "p/b/c"], classic: "abcf", yarn: "af", bun: "acf" },
  { patterns: ["**", "!**/b/**"], classic: "abcfq", yarn: "afq", bun: "afq" },
  { patterns: ["p/.d", ".h/*", "p/{a,b}"], classic: "abdi", yarn: "abdi", bun: "abdi" },
  { patterns: ["p/*", "!p/*", "p/a"], classic: "ab", yarn: "", bun: "a" },
];

function workspace(t, manifest, files = {}) {
  const members = FOLDERS.map((name) => [`${name}/package.json`, { name: name.at(-1), version: "1.0.0" }]);
  return project(t, { ...Object.fromEntries(members), "package.json": { name: "root", ...manifest }, ...files }).root;
}

const letters = (names) =>
  names
    .filter((name) => name !== "root")
    .sort()
    .join("");
const ours = async (root) => letters((await loadWorkspace(root)).packages.map(({ name }) => name));

async function ask(program, args, cwd) {
  const { stdout, stderr, code } = await launch(program, args, { cwd }).ended;
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

for (const { patterns, classic, yarn, bun } of CASES) {
  test.serial(`${patterns.join(" ")} means what it does to npm`, async (t) => {
    const root = workspace(t, { workspaces: patterns });
    const names = await ask("npm", ["pkg", "get", "name", "--workspaces", "--json"], root);
    t.is(await ours(root), letters(Object.keys(names)));
  });

  test.serial(`${patterns.join(" ")} means what it does to pnpm`, async (t) => {
    const root = workspace(
      t,
      { workspaces: ["q"] },
      {
        "pnpm-workspace.yaml": { packages: patterns },
        "p/y/package.yaml": "name: y",
        "p/z/package.json5": "{ name: 'z' }",
      },
    );
    const listed = await ask(join(REPOSITORY, "node_modules/.bin/pnpm"), ["list", "-r", "--depth=-1", "--json"], root);
    t.is(await ours(root), letters(listed.map(({ name }) => name)));
  });

  test(`${patterns.join(" ")} means what it does to Yarn and Bun`, async (t) => {
    const under = (manifest, files) => ours(workspace(t, { workspaces: { packages: patterns }, ...manifest }, files));
    t.is(await under({ packageManager: "yarn@1.22.22" }), classic);
    t.is(await under({}, { "yarn.lock": "# yarn lockfile v1\n" }), classic);
    t.is(await under({ packageManager: "yarn@4.18.1" }), yarn);
    t.is(await under({}, { "yarn.lock": "__metadata:\n" }), yarn);
    t.is(await under({}, { "bun.lock": "{}" }), bun);
  });
}

test("in Yarn a member may have members, and they all have one root", async (t) => {
  const files = { "yarn.lock": "", "p/b/package.json": { name: "b", workspaces: ["c"] } };
  const root = workspace(t, { workspaces: ["p/*"] }, files);
  for (const start of [".", "p/b", "p/b/c"]) t.is(await ours(join(root, start)), "abc");
});

test("a package.yaml gives a member's name and settings, also to a run that starts in it", async (t) => {
  const files = { "pnpm-workspace.yaml": "packages: [y]", "y/package.yaml": "name: why\ndoctest:\n  alias: w" };
  const root = workspace(t, {}, files);
  const { packages } = await loadWorkspace(join(root, "y"));
  t.like(packages, [{ directory: root }, { name: "why", settings: { alias: "w" } }]);
  const broken = workspace(t, {}, { ...files, "y/package.yaml": "name: [" });
  await t.throwsAsync(loadWorkspace(broken), { name: "UsageError", message: /package\.yaml is not valid YAML/ });
});

test("Plug'n'Play is refused, with the cure, if a dependency is in its keeping", async (t) => {
  const under = (devDependencies, files) =>
    ours(workspace(t, { workspaces: ["q"], devDependencies }, { ".pnp.cjs": "", ...files }));
  const message = /Plug'n'Play .*`yarn config set nodeLinker node-modules`/;
  await t.throwsAsync(under({ dep: "1" }), { name: "UsageError", message });
  t.is(await under({ q: "workspace:*" }), "q");
  t.is(await under({ dep: "1" }, { "node_modules/dep/package.json": {} }), "q");
});
