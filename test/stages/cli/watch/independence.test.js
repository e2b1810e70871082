// After any series of edits, a warm run and the standing results of a watch equal those of a cold run.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { doctest } from "../../../../packages/service/src/service/doctest.ts";
import { isWatched } from "../../../../packages/cli/src/watch/file-watcher.ts";
import { WatchSession } from "../../../../packages/cli/src/watch/watch-session.ts";
import { fence, MANIFEST, OPTIONS, project } from "../../../support/project.js";
import { randomFrom } from "../../../support/random.js";

const SEEDS = (process.env.TSKEPTIC_SEEDS ?? "1,2").split(",").map(Number);
const STEPS = Number(process.env.TSKEPTIC_STEPS ?? 8);
/** The cache keeps nothing of a run that began just after an edit, and would then not be tested. */
const SETTLE_MS = 25;

const section = (title, code, info) => `# ${title}\n\n${fence(code, info)}\n`;
const EXAMPLES = [
  section("a", "a(); // => 1"),
  section("b", "b(); // => 1"),
  section("registry", "known(); // => []"),
  section("util", 'import { u } from "./src/user.ts";\nu(); // => "folder"'),
  section("rejected", 'import { u } from "./src/user.ts";\nconst n: number = u();', "ts compile_fail"),
  section("global", "const o: Opt = {};", "ts no_run"),
  section("types", 'import { v } from "dep";\nconst n: number = v;', "ts no_run"),
  section("code", 'import { v } from "dep";\nv; // => 1', "js"),
  section("subpath", 'import type { S } from "dep/sub";\nconst s: S = 1;'),
  section("plugin", 'import "plug";', "ts no_run"),
  section("host", 'import type { App } from "dep";\nconst app: App = {};'),
  section("alias", "fl.b(); // => 1"),
  section("data", 'import { readFileSync } from "node:fs";\nreadFileSync("data.txt", "utf8"); // => "one"'),
];
const aliased = (title) => section(title, 'import * as fl from "flat-shapes";\nfl.b();');
const dependency = (name, more) => ({ name, version: "1.0.0", type: "module", main: "i.js", ...more });
const EXPORTS = { ".": "./i.js", "./sub": "./deep/sub.js" };

/** The states of each file, of which `null` is absence. It begins in the first. */
const STATES = {
  "src/a.ts": [
    "export const a = () => 1;",
    "export const a = () => 2;",
    "export const a = () => { const x = 1; const x = 2; return x; };",
    'export const a = JSON.parse("{");',
    'import { all } from "./registry.ts";\nall.push(1);\nexport const a = () => 1;',
    'import { absent } from "./registry.ts";\nexport const a = () => absent;',
    null,
  ],
  "src/b.ts": ["export const b = () => 1;", 'export const b = () => "1";', "export type b = 1;", "export const c = 1;"],
  "src/util.ts": [null, "export const which = 1;"],
  "src/util/index.ts": ['export const which = "folder";', 'export const which = "other";', null],
  "gen/more.d.ts": [null, "interface Opt { must: 1 }", "interface Opt { may?: 1 }"],
  ".gen/hidden.d.ts": [null, "interface Opt { hidden: 1 }"],
  "node_modules/dep/t.d.ts": [null, "export type T = string;", 'export type { T } from "other";'],
  "node_modules/other/index.d.ts": [null, "export type T = boolean;"],
  "node_modules/dep/deep/sub.d.ts": [null, "export type S = number;", "export type S = string;"],
  "node_modules/dep/v.js": ["export const v = 1;", "export const v = 2;", null],
  "node_modules/dep/package.json": [dependency("dep", { exports: EXPORTS }), dependency("dep")],
  "node_modules/plug/i.d.ts": ["export {};", 'import "dep";\ndeclare module "dep" { interface App { p: 1 } }', null],
  "guide.md": [aliased("one") + aliased("two"), aliased("one"), null],
  "data.txt": ["one", "two", null],
};

const FIXED = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "preserve" }, include: ["src"] },
  "README.md": EXAMPLES.join(""),
  "src/index.ts": 'export * from "./a.ts";\nexport { b } from "./b.ts";\nexport * from "./registry.ts";',
  "src/registry.ts": "export const all: number[] = [];\nexport const known = () => all;",
  "src/user.ts": 'import { which } from "./util";\nexport const u = () => which;',
  "src/env.d.ts":
    '/// <reference path="../gen/more.d.ts" />\n/// <reference path="../.gen/hidden.d.ts" />\ninterface Opt {}',
  "node_modules/dep/i.js": 'export * from "./v.js";',
  "node_modules/dep/i.d.ts": 'import type { T } from "./t.js";\nexport const v: T;\nexport interface App {}',
  "node_modules/dep/deep/sub.js": "",
  "node_modules/plug/package.json": dependency("plug"),
};

function verdictsOf({ examples }) {
  const describe = ({ status, diagnosis, problems }) => [status, diagnosis, ...problems.map((p) => p.code ?? p.kind)];
  return Object.fromEntries(examples.map((example) => [example.name, describe(example).join(" ")]));
}

/** A watch that is told of changes as its watcher would tell it. `standing` has each example's latest verdict. */
function watching(t, root) {
  const standing = {};
  const stdout = { write: (text) => Object.assign(standing, verdictsOf(JSON.parse(text))) };
  const stderr = { write: (text) => t.regex(text, /Waiting for changes/) };
  const terminal = { stdout, stderr, env: {}, signal: new AbortController().signal };
  const session = new WatchSession({ cwd: root, reporter: ["json"] }, terminal, { root, hasScreen: false });
  t.teardown(() => session.close());
  const after = (path) => session.testAfter(isWatched(root, path) ? [path] : []);
  return { standing, start: () => session.obey("all"), after };
}

for (const seed of SEEDS) {
  test.serial(`neither the cache nor a watch changes a verdict, with seed ${seed}`, async (t) => {
    const random = randomFrom(seed);
    const names = Object.keys(STATES);
    const files = Object.fromEntries(names.map((name) => [name, STATES[name][0]]));
    const { root, write } = project(t, { ...FIXED, ...files });
    await sleep(SETTLE_MS);
    const watch = watching(t, root);
    await watch.start();
    const outcomes = new Set();
    const edits = [];

    for (let step = 0; step < STEPS; step++) {
      // A broken library would hide most else, so it is mended next. One edit in three is to `a`, which has most states.
      const [, registry] = Object.entries(watch.standing).find(([example]) => example.includes("registry"));
      const isBroken = /ERR_|thrown/.test(registry);
      const broken = isBroken && ["src/a.ts", "src/b.ts"].find((name) => files[name] !== STATES[name][0]);
      const name = broken || (random(3) === 0 ? "src/a.ts" : names[random(names.length)]);
      const others = STATES[name].filter((state) => state !== files[name]);
      const content = others[broken ? 0 : random(others.length)];
      files[name] = content;
      edits.push(`${name}: ${JSON.stringify(content)}`);
      write({ [name]: content });
      await sleep(SETTLE_MS);

      const cold = verdictsOf(await doctest({ cwd: root, noCache: true }));
      t.deepEqual(verdictsOf(await doctest({ cwd: root })), cold, `A warm run differs after:\n${edits.join("\n")}`);
      await watch.after(join(root, name));
      const standing = Object.fromEntries(Object.keys(cold).map((example) => [example, watch.standing[example]]));
      t.deepEqual(standing, cold, `The watch differs after:\n${edits.join("\n")}`);
      outcomes.add(JSON.stringify(cold));
    }
    t.true(outcomes.size > 2, "The edits must change verdicts, or nothing has been tested.");
  });
}
