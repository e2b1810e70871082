import { basename, join } from "node:path";
import test from "ava";
import { ProjectService } from "../../../../packages/service/src/index.ts";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { isConfiguration } from "../../../../packages/service/src/impact/configuration.ts";
import { FileWatcher } from "../../../../packages/cli/src/watch/file-watcher.ts";
import { fence, MANIFEST, project } from "../../../support/project.js";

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

/** `after(files)` writes the files, and gives the titles of the examples that a rerun tests. Nothing is run. */
async function planning(t, overrides) {
  const { root, write } = project(t, { ...LIBRARY, ...overrides });
  let standing;
  const onReport = (_latest, all) => (standing = all.examples);
  const service = new ProjectService({ cwd: root, noRun: true, noCache: true }, { onReport });
  t.teardown(() => service.close());
  await service.run();

  async function after(edits) {
    write(edits);
    for (const name of Object.keys(edits)) service.noteChange(name);
    const { examples } = await service.rerun();
    return examples.map(({ name }) => / - (.*) \(line/.exec(name)[1]);
  }
  return { after, failing: () => standing.filter(({ status }) => status === "failed").map(({ file }) => file) };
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
  const { after, failing } = await planning(t, { "broken.md": section("broken", "FAIL;") });
  t.true(failing().includes("broken.md"));
  t.deepEqual(await after({ "src/new.ts": "export {};" }), ["broken"]);
  t.deepEqual(await after({ "src/new.ts": null }), ["broken"]);
  t.deepEqual(await after({ "broken.md": null }), []);
  t.false(failing().includes("broken.md"));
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
  t.deepEqual(await interrupted, []);

  write({ "node_modules/a.js": "1", ".cache/b.js": "1", "new.md": "" });
  const seen = [];
  while (!seen.includes("new.md")) {
    const paths = await watcher.next(new AbortController().signal);
    seen.push(...paths.map((path) => basename(path)));
  }
  t.false(seen.includes("a.js") || seen.includes("b.js"));
});
