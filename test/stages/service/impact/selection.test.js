// What a change affects, and how little. property.test.js shows that no example is missed.
import { join } from "node:path";
import test from "ava";
import { Parsers } from "../../../../packages/core/src/internal.ts";
import { ChangeTracker } from "../../../../packages/service/src/impact/change-tracker.ts";
import { ProjectService } from "../../../../packages/service/src/index.ts";
import { Project } from "../../../../packages/service/src/project/project.ts";
import { docComment, doctest, fence, MANIFEST, OPTIONS, project } from "../../../support/project.js";
import { repository, section } from "../../../support/repository.js";
import { ALL, EDIT_ONE, EDIT_TWO, LIBRARY, library } from "./_library.js";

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

test.serial("when a change affects all, the report names the file and says why", async (t) => {
  const { root, write, git } = library(t, {
    "package.json": { ...MANIFEST, pnpm: { patchedDependencies: { dep: "fixes/dep" } } },
    "pnpm-workspace.yaml": "patchedDependencies:\n  other: fixes/other\n",
  });
  const everythingAfter = async (edits, options) => {
    write(edits);
    const { listed, changed } = await doctest({ cwd: root, changed: true, list: true, noCache: true, ...options });
    git("reset", "--hard");
    git("clean", "-dff");
    t.is(listed.length, changed.everything ? ALL.length : 0);
    return changed.everything;
  };
  const reasons = [
    ["tsconfig.json", {}, "holds settings"],
    ...["bun.lockb", "npm-shrinkwrap.json", "deno.lock"].map((name) => [name, "", "is a lockfile"]),
    ...["patches/dep+1.0.0.patch", ".yarn/patches/dep.patch", "fixes/dep", "fixes/other"].map((name) => [
      name,
      "",
      "patches a dependency",
    ]),
    ["doctest-baseline.jsonl", '{"version":2}\n', "is the baseline"],
    ["src/env.d.ts", "declare const FLAG: boolean;", "may declare globals"],
    ["src/index.ts", "export {};", "has gained or lost an `export *`"],
  ];
  for (const [name, content, why] of reasons) t.is(await everythingAfter({ [name]: content }), `${name} ${why}.`);
  t.is(await everythingAfter({ "fixes/notes.txt": "" }), undefined);
  t.is(await everythingAfter({ "notes.txt": "" }, { packed: true }), "notes.txt may be part of the tarball.");
});

test.serial(
  "a module that may now fail to load affects every importer, and a new export its near misses",
  async (t) => {
    const { after } = library(t, { "near.md": section("near", "widgetz();") + section("far", "gadgets();") });
    const importers = ["injected", "imported", "indirect"];
    t.deepEqual(await after({ "src/two.ts": 'export const two = JSON.parse("{");' }), importers);
    t.deepEqual(await after({ "src/two.ts": "export type two = 1;" }), importers);
    const more = "export const one = () => 1;\nexport const widgets = () => 1;";
    t.deepEqual(await after({ "src/one.ts": more }), ["injected", "indirect", "near"]);
  },
);

test.serial("an edit to a page affects no other that merely uses the same exports", async (t) => {
  const page = (value) => section("edited", `import { one } from "flat-shapes";\nconst sum = one() + ${value};`);
  const { after } = library(t, { "page.md": page(1), "own.md": section("own", "const sum = one();") });
  t.deepEqual(await after({ "page.md": page(2) }), ["edited"]);
});

test.serial("what cannot be followed affects its users, and no others", async (t) => {
  const { after } = library(t, {
    "src/two.ts": "export const two = (name: string) => import(`./locales/${name}.ts`);",
    "src/locales/en.ts": "export default 1;",
    "src/user.ts": 'export const user = () => import.meta.glob("../posts/*.md");',
    "posts/a.md": "",
    "data/conf.json": {},
    "data/a.txt": "",
    "uses.md": [
      section("requires", 'require("./data/conf");', "cjs"),
      section("lists", 'import { readdirSync } from "node:fs";\nreaddirSync(".");'),
      section("globs", 'import glob from "fast-glob";\nglob("data/*");'),
    ].join(""),
  });
  t.deepEqual(await after({ "src/locales/en.ts": "export default 2;" }), ["imported", "indirect"]);
  t.deepEqual(await after({ "data/conf.json": { a: 1 } }), ["imported", "indirect", "requires", "globs"]);
  t.deepEqual(await after({ "data/a.txt": "a" }), ["globs"]);
  t.deepEqual(await after({ "posts/a.md": "Text." }), ["indirect"]);
  t.deepEqual(await after({ "b.txt": "" }), ["imported", "indirect", "lists"]);
});

test("a path is the same in either normal form", async (t) => {
  for (const [onDisk, given] of [
    ["NFD", "NFC"],
    ["NFC", "NFD"],
  ]) {
    const { root } = project(t, {
      ["café/crème.js".normalize(onDisk)]: "export default 2;",
      ["données.txt".normalize(onDisk)]: "",
      "imports.md": fence('import "./café/crème.js";'.normalize(onDisk)),
      "reads.md": fence('read("données.txt");'.normalize(given)),
    });
    const tools = { parsers: new Parsers(), supply: { faultOf: () => undefined } };
    const affectedBy = async (name) => {
      const path = join(root, name.normalize(given));
      const changes = new Map([[path, { path, kind: "edited", oldText: "export default 1;" }]]);
      const { documents } = await new ChangeTracker().affectedBy(changes, await Project.load({ cwd: root }), tools);
      return [...documents].filter((item) => item.endsWith(".md"));
    };
    t.deepEqual(await affectedBy("café/crème.js"), [join(root, "imports.md")]);
    t.deepEqual(await affectedBy("données.txt"), [join(root, "reads.md")]);
  }
});

test.serial("a service follows what an earlier edit has come to import", async (t) => {
  const { root, write } = project(t, {
    ...LIBRARY,
    "package.json": { ...LIBRARY["package.json"], doctest: { setup: "setup.ts" } },
    "setup.ts": "",
    "src/first.ts": "export const first = 1;",
    "src/second.ts": "export const second = 1;",
  });
  const service = new ProjectService({ cwd: root, noRun: true, noCache: true });
  t.teardown(() => service.close());
  await service.run();
  const countAfter = async (edits) => {
    write(edits);
    return (await service.rerun()).examples.length;
  };
  t.is(await countAfter({ "src/first.ts": "export const first = 2;" }), 0);
  await countAfter({ "src/two.ts": 'import { first } from "./first.ts";\nexport function two() { return first; }' });
  t.is(await countAfter({ "src/first.ts": "export const first = 3;" }), 1);
  await countAfter({ "setup.ts": 'import { second } from "./src/second.ts";' });
  t.is(await countAfter({ "src/second.ts": "export const second = 2;" }), ALL.length);
});
