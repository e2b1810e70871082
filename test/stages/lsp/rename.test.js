import test from "ava";
import { editor } from "../../support/editor.js";
import { fence, MANIFEST, project, until } from "../../support/project.js";
import { repository } from "../../support/repository.js";
import { library, page, source } from "./library.js";

const FILES = {
  "README.md": `To add, call it.\n\n${fence("add(1, someValue); // add them")}`,
  "docs/closed.md": page(
    'import { add } from "flat-shapes";\nconst all = { add };',
    "const { add } = flatShapes;\nadd(1);",
  ),
  "docs/other.md": page("const add = (list: string[]) => list;\nadd([]);", "new Set().add(1);"),
  "docs/script.md":
    fence('const { add } = require("flat-shapes");\nadd(1);', "js") + fence('add("1");', "ts compile_fail"),
  "docs/migrating-from-v0.md": page("add(1);"),
  "test/add.test.ts": 'import { add as plus } from "../src/index.ts";\nplus(1);\n',
};

const RENAMED = {
  "README.md": FILES["README.md"].replace("add(", "sum("),
  "docs/closed.md": page(
    'import { sum } from "flat-shapes";\nconst all = { add: sum };',
    "const { sum: add } = flatShapes;\nadd(1);",
  ),
  "docs/script.md": FILES["docs/script.md"].replaceAll("add", "sum"),
  "src/index.ts": source().replaceAll("add(", "sum("),
  "test/add.test.ts": FILES["test/add.test.ts"].replace("add as", "sum as"),
};

test("an export is renamed by its symbol, from its declaration or from an example, in closed pages and in code", async (t) => {
  const e = await editor(t, library(t, FILES));
  const rename = async (name, text) => e.edited(await e.at("rename", name, text, { newName: "sum" }));
  t.deepEqual(await rename("src/index.ts", source().replace("function add", "function a‸dd")), RENAMED);
  t.deepEqual(await rename("README.md", FILES["README.md"].replace("add(", "add‸(")), RENAMED);
});

test("a member is renamed in keys and shorthands, and a variable in the blocks that borrow it", async (t) => {
  const e = await editor(t, library(t, { "other.md": page("const box = 1;") }));
  const blocks = ["const width = 2;\nconst box = new Box({ width });", "box.grow(width);\nnew Box({ width: 3 });"];
  const rename = async (from, to, newName) =>
    e.edited(await e.at("rename", "README.md", page(...blocks).replace(from, to), { newName }));

  const member = await rename("width: 3", "wi‸dth: 3", "size");
  t.is(
    member["README.md"],
    page(...blocks)
      .replace("{ width }", "{ size: width }")
      .replace("width: 3", "size: 3"),
  );
  t.regex(
    member["src/index.ts"],
    /^ {2}size: number;\n {2}mode[^]*^ {2}width: number;\n {2}constructor\(\{ size: width \}/m,
  );
  t.deepEqual(await rename("box.grow", "b‸ox.grow", "crate"), {
    "README.md": page(...blocks).replaceAll("box", "crate"),
  });
  t.deepEqual(await rename("const width", "const wid‸th", "side"), {
    "README.md": page(
      "const side = 2;\nconst box = new Box({ width: side });",
      "box.grow(side);\nnew Box({ width: 3 });",
    ),
  });
});

test("an export of CommonJS is renamed where it is required, and its shorthand is written out", async (t) => {
  const code = 'const { twice } = require("flat-shapes");\ntwice(1);\nrequire("flat-shapes").twice(2);';
  const index = "function twice(n) {\n  return n * 2;\n}\nmodule.exports = { twice };\n";
  const manifest = { ...MANIFEST, type: "commonjs", exports: "./index.js" };
  const e = await editor(
    t,
    project(t, { "package.json": manifest, "tsconfig.json": null, "src/index.ts": null, "index.js": index }),
  );
  const edit = await e.at("rename", "README.md", fence(code.replace("twice(1", "tw‸ice(1"), "js"), {
    newName: "double",
  });
  t.deepEqual(e.edited(edit), {
    "README.md": fence(code.replaceAll("twice", "double"), "js"),
    "index.js": index.replace("{ twice }", "{ double: twice }"),
  });
});

test("what cannot be renamed is refused with the reason, and what no example names is left to TypeScript", async (t) => {
  const e = await editor(t, library(t));
  const prepare = (name, text) => e.at("prepareRename", name, text);
  await t.throwsAsync(prepare("README.md", page("Math.ma‸x(1);")), {
    message: /`max` is declared outside this project/,
  });
  await t.throwsAsync(prepare("README.md", page("add(some‸Value);")), { message: /Nothing here declares `someValue`/ });
  await t.throwsAsync(e.at("rename", "README.md", page("a‸dd(1);"), { newName: "a b" }), {
    message: /"a b" is not an identifier/,
  });
  await t.throwsAsync(e.at("rename", "README.md", page("a‸dd(1);"), { newName: "class" }), {
    message: /"class" is not/,
  });
  t.truthy(await e.at("rename", "README.md", page("new Box({ width: 1 }).gr‸ow(1);"), { newName: "catch" }));
  t.is(await prepare("src/index.ts", source().replace("const plus", "const pl‸us")), null);
  t.is(
    e.textAt("src/index.ts", await prepare("src/index.ts", source().replace("function add", "function a‸dd"))),
    "add",
  );
});

test("references from a declaration are the examples alone, and from an example the code too", async (t) => {
  const e = await editor(t, library(t, { "README.md": page("add(1);"), "docs/migrating-from-v0.md": page("add(0);") }));
  const inExamples = ["README.md: [add](1);", "docs/migrating-from-v0.md: [add](0);", "src/index.ts:  * [add](1, 2);"];
  const references = async (name, text, includeDeclaration) =>
    e.places(await e.at("references", name, text, { context: { includeDeclaration } }));
  t.deepEqual(await references("src/index.ts", source().replace("function add", "function a‸dd"), true), inExamples);
  const inCode = "src/index.ts:     return new Box({ width: [add](this.width, by) });";
  t.deepEqual(await references("README.md", page("a‸dd(1);"), false), [...inExamples, inCode].sort());
});

test("a rename reaches the examples of a workspace's other members", async (t) => {
  const p = project(t, {
    "package.json": { name: "root", private: true, workspaces: ["packages/*"] },
    "src/index.ts": null,
    "packages/shapes/package.json": MANIFEST,
    "packages/shapes/src/index.ts": source(),
    "packages/app/package.json": { ...MANIFEST, name: "app", dependencies: { "flat-shapes": "*" } },
    "packages/app/src/index.ts": "export const add = 1;\n",
    "packages/app/README.md": page('import { add } from "flat-shapes";\nadd(1);', "add.toFixed();"),
    "packages/app/other.md": page("add.toFixed();"),
  });
  const e = await editor(t, p);
  const edit = await e.at("rename", "packages/shapes/src/index.ts", source("a‸dd(1);"), { newName: "sum" });
  const texts = e.edited(edit);
  t.deepEqual(Object.keys(texts).sort(), ["packages/app/README.md", "packages/shapes/src/index.ts"]);
  t.regex(texts["packages/app/README.md"], /import \{ sum \} from "flat-shapes";\nsum\(1\);/);
});

test("after a rename by another server, a lens and a quick fix on the declaration follow it through all examples", async (t) => {
  const p = repository(t, { "src/index.ts": source(), "README.md": page("add(1);", "divde(1);", "add(2);") });
  const capabilities = { workspace: { codeLens: { refreshSupport: true }, workspaceEdit: { documentChanges: true } } };
  const e = await editor(t, p, { capabilities, initializationOptions: { isOwnExtension: true } });
  const inCode = (text) => text.replace("function add", "function sum").replace("add(this", "sum(this");
  t.is(await e.at("prepareRename", "src/index.ts", source().replace("function add", "function a‸dd")), null);

  e.type("src/index.ts", inCode(source()));
  const lens = await until(async () => (await e.about("codeLens", "src/index.ts")).at(1));
  t.is(lens.command.title, "Rename add to sum in 3 examples");
  t.regex(inCode(source()).split("\n")[lens.range.start.line], /^export function sum/);
  const [action] = await e.about("codeAction", "src/index.ts", { range: lens.range, context: { diagnostics: [] } });
  t.deepEqual(action.command, lens.command);

  await e.ask("workspace/executeCommand", lens.command);
  const [{ edit }] = e.heard("workspace/applyEdit");
  t.deepEqual(e.edited(edit), {
    "README.md": page("sum(1);", "divde(1);", "sum(2);"),
    "src/index.ts": inCode(source("sum(1, 2);")),
  });
  t.deepEqual(
    edit.documentChanges.map(({ textDocument }) => textDocument.version),
    [null, 2],
  );
});
