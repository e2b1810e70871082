// `--packed` under each package manager. Those that we do not depend on are installed from the registry.
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import test from "ava";
import { ENV, fence, launch, project, REPOSITORY } from "../support/project.js";

const RELEASES = { npm10: "npm@10", npm11: "npm@11", yarn1: "yarn@1", yarn4: "@yarnpkg/cli-dist@4" };
const DOCTEST = `node ${JSON.stringify(join(REPOSITORY, "dist/doctest.js"))} --packed`;
let tools;

test.before(async () => {
  tools = realpathSync(mkdtempSync(join(tmpdir(), "tskeptic-managers-")));
  for (const [name, release] of Object.entries(RELEASES)) {
    const cwd = join(tools, name);
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    const args = ["install", "--prefer-offline", "--no-audit", "--ignore-scripts", release];
    const { code, stderr } = await launch("npm", args, { cwd }).ended;
    if (code !== 0) throw new Error(stderr);
  }
});

test.after.always(() => tools && rmSync(tools, { recursive: true, force: true }));

function environmentWith(manager) {
  const bin = join(manager === "pnpm" ? REPOSITORY : join(tools, manager), "node_modules/.bin");
  return { ...ENV, PATH: bin + delimiter + ENV.PATH, YARN_ENABLE_TELEMETRY: "0" };
}

async function succeed(t, manager, cwd, program, ...args) {
  const { code, stdout, stderr } = await launch(program, args, { cwd, env: environmentWith(manager) }).ended;
  t.is(code, 0, stdout + stderr);
  return stdout;
}

const LOGGED = ["prepack", "prepare", "postpack"];
const LIBRARY = {
  "log.cjs": 'require("node:fs").appendFileSync("scripts.log", `${process.argv[2]}\\n`);',
  "README.md": fence('import "lib";', "mjs"),
  "index.js": "",
  "left-out.js": "",
};
const manifestWith = (scripts) => ({
  name: "lib",
  version: "1.0.0",
  main: "index.js",
  files: ["index.js"],
  scripts: { ...Object.fromEntries(LOGGED.map((name) => [name, `node log.cjs ${name}`])), ...scripts },
});
const PLAIN = { "tsconfig.json": null, "src/index.ts": null };
const LOCKFILES = { npm10: {}, npm11: {}, pnpm: { "pnpm-lock.yaml": "" }, yarn1: { "yarn.lock": "" } };

for (const [manager, lockfile] of Object.entries(LOCKFILES)) {
  test.serial(`${manager} packs, and runs none of the package's scripts`, async (t) => {
    const readme = fence('import "lib";', "mjs") + fence('import "lib/left-out.js";', "mjs");
    const p = project(t, { ...PLAIN, ...LIBRARY, ...lockfile, "README.md": readme, "package.json": manifestWith() });
    const { examples } = await p.report(["--packed"], { env: environmentWith(manager) });
    t.like(examples, [{ status: "passed" }, { status: "failed" }]);
    t.false(existsSync(join(p.root, "scripts.log")));
  });
}

for (const [manager, ...publish] of [
  ["npm10", "npm", "publish", "--dry-run", "--offline"],
  ["npm11", "npm", "publish", "--dry-run", "--offline", "--force"],
  ["pnpm", "pnpm", "publish", "--dry-run", "--no-git-checks", "--force"],
]) {
  test.serial(`in ${manager}'s prepublishOnly, each script runs once`, async (t) => {
    const manifest = manifestWith({ prepublishOnly: `node log.cjs prepublishOnly && ${DOCTEST}` });
    const p = project(t, { ...PLAIN, ...LIBRARY, "package.json": manifest });
    t.regex(await succeed(t, manager, p.root, ...publish), /ok: 1 passed/);
    t.deepEqual(p.read("scripts.log").trim().split("\n"), ["prepublishOnly", ...LOGGED]);
  });
}

const WORKSPACES = {
  pnpm: { "pnpm-workspace.yaml": "packages:\n  - packages/*\n" },
  yarn4: { "yarn.lock": "", ".yarnrc.yml": "nodeLinker: node-modules\nenableImmutableInstalls: false\n" },
};

for (const [manager, files] of Object.entries(WORKSPACES)) {
  test.serial(`${manager} applies publishConfig and workspace: ranges, and runs no script`, async (t) => {
    const member = (name, fields) => ({
      name,
      version: "1.2.3",
      type: "module",
      files: ["dist"],
      main: "source.js",
      publishConfig: { main: "dist/index.js" },
      scripts: { prepack: "exit 1" },
      ...fields,
    });
    const p = project(t, {
      ...PLAIN,
      ...files,
      "package.json": { private: true, workspaces: ["packages/*"] },
      "packages/base/package.json": member("base"),
      "packages/base/source.js": 'export const from = "source";',
      "packages/base/dist/index.js": 'export const from = "dist";',
      "packages/top/package.json": member("top", { dependencies: { base: "workspace:^" } }),
      "packages/top/source.js": "",
      "packages/top/dist/index.js": 'export { from } from "base";',
      "packages/top/README.md":
        fence('import { from } from "top";\nassert.equal(from, "dist");', "mjs") +
        fence('assert.equal(require("top/package.json").dependencies.base, "^1.2.3");', "cjs"),
    });
    await succeed(t, manager, p.root, manager.replace(/\d+$/, ""), "install");
    t.deepEqual(await p.verdicts(["--packed"], { env: environmentWith(manager) }), ["passed", "passed"]);
  });
}

test.serial("pnpm packs publishConfig.directory", async (t) => {
  const p = project(t, {
    "pnpm-lock.yaml": "",
    "package.json": { name: "lib", version: "1.0.0", main: "absent.js", publishConfig: { directory: "dist" } },
    "dist/package.json": { name: "lib", version: "1.0.0", main: "built.js" },
    "dist/built.js": "",
    "README.md": fence('import "lib";', "mjs"),
  });
  t.deepEqual(await p.verdicts(["--packed"], { env: environmentWith("pnpm") }), ["passed"]);
});

test.serial("under Yarn, publishConfig.directory is packed too", async (t) => {
  const p = project(t, {
    ...WORKSPACES.yarn4,
    "package.json": { name: "lib", version: "1.0.0", main: "absent.js", publishConfig: { directory: "dist" } },
    "dist/package.json": { name: "lib", version: "1.0.0", main: "built.js", files: ["built.js"] },
    "dist/built.js": "",
    "dist/left-out.js": "",
    "README.md": fence('import "lib";', "mjs") + fence('import "lib/left-out.js";', "mjs"),
  });
  await succeed(t, "yarn4", p.root, "yarn", "install");
  t.deepEqual(await p.verdicts(["--packed"], { env: environmentWith("yarn4") }), ["passed", "thrown"]);
});

test.serial("pnpm packs manifests in YAML and JSON5, and a member under an alias", async (t) => {
  const p = project(t, {
    ...PLAIN,
    ...WORKSPACES.pnpm,
    "package.json": { private: true },
    "packages/base/package.yaml": "name: base\nversion: 1.0.0\ntype: module\nexports: ./dist/index.js\n",
    "packages/base/dist/index.js": 'export const from = "dist";',
    "packages/base/dist/index.d.ts": 'export declare const from: "dist";',
    "packages/base/src/index.ts": 'export const from = "source";',
    "packages/top/package.json5": `{ name: "top", version: "1.0.0", type: "module", main: "index.js",
      dependencies: { other: "workspace:base@^" } }`,
    "packages/top/index.js": 'export { from } from "other";',
    "packages/top/README.md":
      fence('import { from } from "top";\nfrom; // => "dist"', "mjs") +
      fence('import { from } from "other";\nconst built: "dist" = from;\nbuilt; // => "dist"'),
  });
  await succeed(t, "pnpm", p.root, "pnpm", "install");
  t.deepEqual(await p.verdicts(["--packed"], { env: environmentWith("pnpm") }), ["passed", "passed"]);
});
