import { basename, join } from "node:path";
import test from "ava";
import { candidatesOf } from "../../../../packages/service/src/project/candidate.ts";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { isConfiguration } from "../../../../packages/service/src/impact/configuration.ts";
import { FileWatcher } from "../../../../packages/cli/src/watch/file-watcher.ts";
import { RerunPlanner } from "../../../../packages/cli/src/watch/rerun-planner.ts";
import { Parsers } from "../../../../packages/core/src/internal.ts";
import { fence, MANIFEST, project } from "../../../support/project.js";

const parsers = new Parsers();
test.after.always(() => parsers.close());

const section = (title, code, info) => `# ${title}\n\n${fence(code, info)}\n`;
const importing = (name) => section(name, `import { ${name} } from "./src/index.ts";`);

const LIBRARY = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "src/index.ts": 'export * from "./a.ts";\nexport { b as renamed } from "./b.ts";\nexport * from "./user.ts";\n',
  "src/a.ts": "export const a = 1; // One.\n",
  "src/b.ts": 'export const b = "table.csv";\n',
  "src/user.ts": 'import { a } from "./a.ts";\nexport const user = a;\n',
  "README.md": [
    importing("a"),
    importing("renamed"),
    importing("user"),
    section("namespace", 'import * as all from "./src/index.ts";'),
    section("plain", 'later("notes.txt");'),
  ].join(""),
};
const EVERY_TITLE = ["a", "renamed", "user", "namespace", "plain"];

/**
 * Drives a planner as `--watch` does, but runs nothing: an example's unit is its own code, and it fails if it says
 * FAIL. `after(files)` writes the files, and gives the titles of the examples that the planner wants rerun.
 */
async function planning(t, overrides) {
  const files = { ...LIBRARY, ...overrides };
  const { root, write } = project(t, files);
  const planner = new RerunPlanner();

  async function carryOut({ rerun }, loaded, changed) {
    const titles = [];
    for (const path of rerun ? loaded.selected.keys() : []) {
      if (rerun.documents && !rerun.documents.has(path)) continue;
      const extraction = await parsers.extract(loaded.documents.get(path));
      for (const candidate of candidatesOf(path, extraction, loaded).filter(rerun.wanted)) {
        const { code, title } = candidate.example;
        const main = { path: `${path}.ts`, text: code.text, segments: [] };
        rerun.tested(candidate, { main, files: [] }, { findings: [] }, code.text.includes("FAIL"));
        titles.push(title);
      }
    }
    await planner.recordDependencies(loaded, undefined, changed);
    return titles;
  }

  function kindOf(name, content) {
    if (content === null) return "unlink";
    return files[name] ? "change" : "add";
  }

  async function after(edits) {
    const changes = new Map(Object.entries(edits).map(([name, content]) => [join(root, name), kindOf(name, content)]));
    Object.assign(files, edits);
    write(edits);
    const loaded = await Project.load({ cwd: root });
    return carryOut(await planner.planAfter(changes, loaded, parsers), loaded, [...changes.keys()]);
  }

  await carryOut(planner.planFullRun(), await Project.load({ cwd: root }), []);
  return { after, planner };
}

test("a change is followed through re-exports and importers, by name", async (t) => {
  const { after } = await planning(t);
  t.deepEqual(await after({ "src/a.ts": "export const a = 2;" }), ["a", "user", "namespace"]);
  t.deepEqual(await after({ "src/b.ts": "export const b = 2;" }), ["renamed", "namespace"]);
  t.deepEqual(await after({ "src/a.ts": "export const a = 3;" }), ["a", "user", "namespace"]);
});

test("in a package that may have side effects, every importer is affected", async (t) => {
  const { after } = await planning(t, { "package.json": MANIFEST });
  t.deepEqual(await after({ "src/b.ts": "export const b = 2;" }), ["a", "renamed", "user", "namespace"]);
});

test("a module that may now fail to load, or have an effect, affects every importer", async (t) => {
  const { after } = await planning(t);
  const importers = ["a", "renamed", "user", "namespace"];
  t.deepEqual(await after({ "src/b.ts": 'export const b = JSON.parse("{");' }), importers);
  t.deepEqual(await after({ "src/b.ts": "export const b = 1;" }), importers);
  t.deepEqual(await after({ "src/b.ts": "export type b = 1;" }), importers);
  t.deepEqual(await after({ "src/b.ts": 'import "./absent.ts";\nexport type b = 1;' }), importers);
});

test("a file that comes affects the examples whose imports now lead to it", async (t) => {
  const { after } = await planning(t, {
    "src/util/index.ts": "export const u = 1;",
    "util.md": section("util", 'import { u } from "./src/util";'),
  });
  t.deepEqual(await after({ "src/util.ts": "export const other = 2;" }), ["util"]);
});

test("a cycle of imports is followed to its end", async (t) => {
  const { after } = await planning(t, {
    "src/a.ts": 'import { user } from "./user.ts";\nexport const a = () => user;',
  });
  const edited = 'import { a } from "./a.ts";\nexport const user = [a];';
  t.deepEqual(await after({ "src/user.ts": edited }), ["a", "user", "namespace"]);
});

test("an edit to a comment reruns nothing, unless the compiler reads the comment", async (t) => {
  const { after } = await planning(t);
  t.deepEqual(await after({ "src/a.ts": "export const a = 1; // Uno.\n" }), []);
  t.deepEqual(await after({ "src/a.ts": "export const a = 1; // @jsx h\n" }), ["a", "user", "namespace"]);
});

test("a new export affects the examples that mention its name", async (t) => {
  const { after } = await planning(t);
  t.deepEqual(await after({ "src/b.ts": "export const b = 1, later = 2;" }), ["renamed", "namespace", "plain"]);
});

test("global declarations, or a change of `export *`, rerun everything", async (t) => {
  const { after } = await planning(t);
  t.deepEqual(await after({ "src/globals.d.ts": "declare const G: 1;" }), EVERY_TITLE);
  t.deepEqual(await after({ "src/index.ts": 'export * from "./a.ts";' }), EVERY_TITLE);
});

test("a data file affects the examples and the modules that mention its name", async (t) => {
  const { after } = await planning(t);
  t.deepEqual(await after({ "notes.txt": "x" }), ["plain"]);
  t.deepEqual(await after({ "table.csv": "x" }), ["renamed", "namespace"]);
  t.deepEqual(await after({ "other.txt": "x" }), []);
});

test("an edit to a document reruns the edited examples and those that continue them", async (t) => {
  const readme = (first) => section("first", first) + section("next", "2;", "ts continue") + section("apart", "3;");
  const { after } = await planning(t, { "README.md": readme("1;") });
  t.deepEqual(await after({ "README.md": `Moved.\n\n${readme("1;")}` }), []);
  t.deepEqual(await after({ "README.md": readme("0;") }), ["first", "next"]);
});

test("a failing example is retried when a module comes or goes, and forgotten once it is deleted", async (t) => {
  const { after, planner } = await planning(t, { "broken.md": section("broken", "FAIL;") });
  t.is(planner.failingCount, 1);
  t.deepEqual(await after({ "src/new.ts": "export {};" }), ["broken"]);
  t.deepEqual(await after({ "src/new.ts": null }), ["broken"]);
  t.deepEqual(await after({ "broken.md": null }), []);
  t.is(planner.failingCount, 0);
});

test("manifests, tsconfigs and lockfiles are configuration, and other JSON is not", async (t) => {
  const { root } = project(t, { "data.json": {} });
  const loaded = await Project.load({ cwd: root });
  const names = ["package.json", "a/tsconfig.build.json", "pnpm-lock.yaml", ".gitignore", "data.json", "src/index.ts"];
  const configuration = names.filter((name) => isConfiguration(join(root, name), loaded));
  t.deepEqual(configuration, names.slice(0, 4));
});

test("the file watcher leaves out node_modules and dot-folders, and a signal ends its wait", async (t) => {
  const { root, write } = project(t, { "node_modules/a.js": "", ".cache/b.js": "" });
  const watcher = new FileWatcher(root, (error) => t.fail(String(error)));
  t.teardown(() => watcher.close());
  await watcher.ready;

  const stop = new AbortController();
  const interrupted = watcher.next(stop.signal);
  stop.abort();
  t.true((await interrupted) instanceof Map);

  write({ "node_modules/a.js": "1", ".cache/b.js": "1", "new.md": "" });
  const seen = new Map();
  while (!seen.has("new.md")) {
    for (const [path, kind] of await watcher.next(new AbortController().signal)) seen.set(basename(path), kind);
  }
  t.is(seen.get("new.md"), "add");
  t.false(seen.has("a.js") || seen.has("b.js"));
});
