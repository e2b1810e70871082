import { join } from "node:path";
import test from "ava";
import { parseFlags } from "../../../../packages/cli/src/command/parse-flags.ts";
import { doctest } from "../../../../packages/service/src/service/doctest.ts";
import { docComment, fence, MANIFEST, OPTIONS, project } from "../../../support/project.js";
import { gitIn, repository, section } from "./_repository.js";

const LIBRARY = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "src/index.ts": 'export * from "./one.ts";\nexport { two } from "./two.ts";\nexport { user } from "./user.ts";',
  "src/one.ts": "export const one = () => 1;",
  "src/two.ts": "export function two() { return 2; }",
  "src/user.ts": 'import { one } from "./one.ts";\nexport const user = () => one();',
  "README.md": [
    section("injected", "one(); // => 1"),
    section("imported", 'import { two } from "flat-shapes";\ntwo(); // => 2'),
    section("indirect", "user(); // => 1"),
    section("plain", "Math.abs(1); // => 1"),
  ].join(""),
};
const ALL = ["injected", "imported", "indirect", "plain"];
const EDIT_ONE = { "src/one.ts": "export const one = () => 11;" };
const EDIT_TWO = { "src/two.ts": "export function two() { return 22; }" };
const library = (t, files) => repository(t, { ...LIBRARY, ...files });

test("REF is optional, and never the next flag", (t) => {
  t.like(parseFlags(["--changed"]), { changed: true });
  t.like(parseFlags(["--changed", "--list"]), { changed: true, list: true });
  t.deepEqual(parseFlags(["a", "--changed", "main", "b"]), { changed: "main", paths: ["a", "b"] });
  t.deepEqual(parseFlags(["--changed=main", "b"]), { changed: "main", paths: ["b"] });
  t.deepEqual(parseFlags(["--changed", "--", "b"]), { changed: true, paths: ["b"] });
});

test.serial("an edit to a function affects its users, and one to a comment affects none", async (t) => {
  const { after } = library(t);
  t.deepEqual(await after(EDIT_ONE), ["injected", "indirect"]);
  t.deepEqual(await after(EDIT_TWO), ["imported"]);
  t.deepEqual(await after({ "src/one.ts": "export const one = () => 1; // One." }), []);
  t.deepEqual(await after(EDIT_ONE, { filter: "indirect" }), ["indirect"]);
});

test.serial("with side effects, an example in source is affected by what its own file imports", async (t) => {
  const documented = (name) => `${docComment(`@example\n${fence(`${name}();`)}`)}export function ${name}() {}`;
  const files = { "package.json": MANIFEST, "src/one.ts": documented("one"), "src/two.ts": documented("two") };
  const { after } = library(t, files);
  const edit = { "src/two.ts": documented("two").replace("{}", "{ return 2; }") };
  t.deepEqual(await after(edit), ["injected", "imported", "indirect", "two"]);
});

test.serial("a module that is or was invalid JavaScript affects every example", async (t) => {
  const { affected, write, commit } = library(t);
  write({ "src/one.ts": "export const one = () => { const x = 1; const x = 2; return x; };" });
  t.deepEqual(await affected(), ALL);
  commit();
  write(EDIT_ONE);
  t.deepEqual(await affected(), ALL);
});

test.serial("constants, and exports that are hung on a function, do not make a change affect all", async (t) => {
  const head = 'import * as all from "./index.ts";\nconst MOST = 2 ** 8;\nexport const kit = (() => MOST) as any;\n';
  const kit = (statements) => ({
    "src/kit.ts": head + statements,
    "kit.md": section("kit", 'import { kit } from "./src/kit.ts";'),
    "src/user.ts": 'export { kit } from "./kit.ts";\nexport const user = () => 1;',
  });
  const merge = "Object.assign(kit, all);\n";
  t.deepEqual(await library(t, kit(merge)).after(EDIT_ONE), ["injected", "kit"]);
  const stored = library(t, kit(`${merge}kit.two.kit = kit;`));
  t.deepEqual(await stored.after(EDIT_ONE), ["injected", "imported", "kit"]);
  for (const statement of ["kit.first = all.one();", "const first = all.one();", "globalThis.kit = all;"]) {
    t.true((await library(t, kit(statement)).after(EDIT_ONE)).includes("indirect"), statement);
  }
});

test.serial("an edit to a document affects the edited examples, and those that build on them", async (t) => {
  const page = (value) =>
    [
      section("first", `const size = ${value};`),
      section("continues", "Math.abs(1);", "ts continue"),
      section("borrows", "size.toFixed();"),
      section("apart", "const size = 5;"),
    ].join("");
  const { after } = library(t, { "page.md": page(1) });
  t.deepEqual(await after({ "page.md": `Some prose.\n\n${page(1)}` }), []);
  t.deepEqual(await after({ "page.md": page('"1"') }), ["first", "continues", "borrows"]);
});

test.serial("a fragment is affected through a convention on another page", async (t) => {
  const declares = (title, use) => section(title, `const app = two();\n${use};`);
  const pages = { "a.md": declares("a", "app"), "b.md": declares("b", "app + 1"), "c.md": section("c", "app - 1;") };
  const { after } = library(t, pages);
  t.deepEqual(await after(EDIT_TWO, { paths: ["c.md"] }), ["c"]);
  t.deepEqual(await after({ "b.md": null }, { paths: ["c.md"] }), ["c"]);
  t.deepEqual(await after(EDIT_ONE, { paths: ["c.md"] }), []);
});

test.serial("a variable's name affects no example that has a variable of its own", async (t) => {
  const own = "function f() {\n  const result: number = 1;\n  return result;\n}";
  const { after } = library(t, { "a.md": section("a", "const result = two();"), "b.md": section("b", own) });
  t.deepEqual(await after(EDIT_TWO, { paths: ["a.md", "b.md"] }), ["a"]);
});

test.serial("included files, set-up and templates are followed", async (t) => {
  const { after } = library(t, {
    "include.md": "# included\n\n<<< ./snippets/a.ts\n",
    "snippets/a.ts": 'import { two } from "../src/two.ts";\ntwo();',
    "template.md": section("templated", "1;", "ts,skt-main"),
    "template.md.skt.md": fence("one();\n{}", "ts,skt-main"),
  });
  t.deepEqual(await after({ "snippets/a.ts": "export {};" }), ["included"]);
  t.deepEqual(await after(EDIT_TWO), ["imported", "included"]);
  t.deepEqual(await after(EDIT_ONE), ["injected", "indirect", "templated"]);
  t.deepEqual(await after({ "template.md.skt.md": null }), ["templated"]);

  const manifest = { ...LIBRARY["package.json"], doctest: { setup: "setup.ts" } };
  const withSetup = library(t, { "package.json": manifest, "setup.ts": "export const made = two();" });
  t.deepEqual(await withSetup.after(EDIT_TWO), ALL);
  t.deepEqual(await withSetup.after({ "setup.ts": "export const made = 1;" }), ALL);
});

test.serial("a file that an example or the library names is followed, though nothing imports it", async (t) => {
  const { after } = library(t, {
    "src/two.ts": 'export function two() { return new URL("./worker.js", import.meta.url); }',
    "src/worker.js": "",
    "data.md": section("reads", 'const path = "data.txt";'),
  });
  t.deepEqual(await after({ "src/worker.js": "1;" }), ["imported"]);
  t.deepEqual(await after({ "data.txt": "" }), ["reads"]);
});

test.serial("in a workspace, a change reaches the packages that import it and no others", async (t) => {
  const member = (name, source) => ({
    [`packages/${name}/package.json`]: { ...MANIFEST, name },
    [`packages/${name}/src/index.ts`]: source,
    [`packages/${name}/README.md`]: section(name, "value();"),
  });
  const { after } = repository(t, {
    "package.json": { private: true, workspaces: ["packages/*"] },
    ...member("apart", "export const value = () => 1;"),
    ...member("base", "export const value = () => 1;"),
    ...member("user", 'export { value } from "base";'),
  });
  t.deepEqual(await after({ "packages/base/src/index.ts": "export const value = () => 2;" }), ["base", "user"]);
});

test.serial("a file that comes or goes affects the imports that may lead to it", async (t) => {
  const { after } = library(t, {
    "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "preserve", paths: { "@/*": ["./lib/*"] } } },
    "src/util/index.ts": "export const which = 1;",
    "util.md": section("util", 'import * as util from "./src/util";') + section("alias", 'import "@/absent";'),
  });
  t.deepEqual(await after({ "src/unused.ts": "export const unused = 1;" }), []);
  t.deepEqual(await after({ "src/util.ts": "export const which = 2;" }), ["util"]);
  t.deepEqual(await after({ "src/util/index.ts": null }), ["util"]);
  t.true((await after({ "lib/absent.ts": "export {};" })).includes("alias"));
});

test.serial("settings, global declarations and the baseline affect all, as anything does when packed", async (t) => {
  const { after } = library(t);
  const edits = {
    "package.json": MANIFEST,
    "tsconfig.json": {},
    "package-lock.json": {},
    "doctest-baseline.jsonl": '{"version":2}\n',
    "src/env.d.ts": "declare const FLAG: boolean;",
  };
  for (const [name, content] of Object.entries(edits)) t.deepEqual(await after({ [name]: content }), ALL, name);
  t.deepEqual(await after({ "notes.txt": "" }), []);
  t.deepEqual(await after({ "notes.txt": "" }, { packed: true }), ALL);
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
