import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { CancellationTokenSource } from "vscode-jsonrpc";
import { editor } from "../../support/editor.js";
import { fence, until } from "../../support/project.js";
import { library, page } from "./library.js";

const WRITES = 'import { writeFileSync } from "node:fs";\nwriteFileSync("ran.txt", "");';
const titlesOf = (lenses) => lenses.map(({ range, command }) => `${range.start.line} ${command.title}`);

test("a quick fix mends one slip, and fixing all mends those that others hide, in unsaved text", async (t) => {
  const p = library(t);
  const e = await editor(t, p);
  const blocks = ["new Box({ width: 1 }).grwo(1);", 'prase("1" 2);'];
  const mended = page("new Box({ width: 1 }).grow(1);", 'parse("1", 2);');
  e.type("README.md", page(...blocks));
  const [{ range }] = await e.diagnostics("README.md");
  const actions = (only) => e.about("codeAction", "README.md", { range, context: { diagnostics: [], only } });

  const [fix, all] = await actions();
  t.true(fix.isPreferred);
  t.deepEqual(e.edited(fix.edit), { "README.md": page(blocks[0].replace("grwo", "grow"), blocks[1]) });
  await e.ask("workspace/executeCommand", all.command);
  t.deepEqual(e.edited(e.heard("workspace/applyEdit")[0].edit), { "README.md": mended });
  const onSave = await actions(["source.fixAll"]);
  t.deepEqual(
    onSave.map(({ edit }) => e.edited(edit)),
    [{ "README.md": mended }],
  );
  t.deepEqual(await actions(["refactor"]), []);
  t.is(p.read("README.md"), "");
});

test("a misspelt attribute has a quick fix, which keeps its value", async (t) => {
  const e = await editor(t, library(t));
  e.type("README.md", fence("add(1, 2);", "ts timout=500"));
  const [{ range }] = await e.diagnostics("README.md");
  const [fix] = await e.about("codeAction", "README.md", { range, context: { diagnostics: [] } });
  t.deepEqual(e.edited(fix.edit), { "README.md": fence("add(1, 2);", "ts timeout=500") });
});

test("a block follows an unsaved edit to the one that it imports by its title", async (t) => {
  const e = await editor(t, library(t));
  const text = (value) =>
    fence('import { n } from "./a";\nadd(n, 1);') + fence(`export const n = ${value};`, 'ts title="a.ts"');
  e.type("README.md", text("1"));
  t.deepEqual(await e.diagnostics("README.md"), []);
  const [definition] = await e.about("definition", "README.md", { position: { line: 2, character: 4 } });
  t.is(definition.range.start.line, 5);
  e.type("README.md", text('"1"'));
  t.like(await e.diagnostics("README.md"), { length: 1, 0: { range: { start: { line: 2 } } } });
});

test("what a run finds is shown with the actual value, and moves with its example until that is edited", async (t) => {
  const e = await editor(t, library(t));
  const blocks = ["add(1, 2); // => 4", 'throw new Error("Oh");', "add(someValue);"];
  e.type("README.md", page(...blocks) + fence("x", "ts ignore"));
  t.deepEqual(await e.marks("README.md"), []);
  const lenses = await e.about("codeLens", "README.md");
  t.deepEqual(titlesOf(lenses), ["2 Run example", "2 Run all 3", "6 Run example", "10 Run example"]);

  await e.ask("workspace/executeCommand", lenses[0].command);
  const [mismatch] = await e.diagnostics("README.md");
  t.regex(mismatch.message, /stated value is 4, but the actual one is 3/);
  await e.ask("workspace/executeCommand", lenses[1].command);
  t.is((await e.diagnostics("README.md")).length, 2);
  t.is(e.heard("window/showMessage").at(-1).message, "tskeptic: 2 failed, 2 skipped.");

  const moved = ["add(5);", blocks[0], 'throw new Error("Oh dear");'];
  e.type("README.md", page(...moved));
  t.deepEqual(await e.marks("README.md"), ["error // => 4"]);
  t.is(titlesOf(await e.about("codeLens", "README.md"))[2], "6 Run again (it failed)");
  const [{ range }] = await e.diagnostics("README.md");
  const [fix] = await e.about("codeAction", "README.md", { range, context: { diagnostics: [] } });
  t.deepEqual(e.edited(fix.edit), { "README.md": page(...moved).replace("=> 4", "=> 3") });
  e.type("README.md", page(...blocks));
  t.deepEqual(await e.marks("README.md"), ["error // => 4"]);
});

test("saving runs nothing unless the setting asks", async (t) => {
  const p = library(t, { "README.md": page(WRITES) });
  const settings = {};
  const e = await editor(t, p, { settings, capabilities: { workspace: { configuration: true } } });
  const save = () => e.notify("textDocument/didSave", { textDocument: { uri: e.uri("README.md") } });
  e.type("README.md");
  await save();
  await until(() => e.heard("workspace/configuration").length > 0);
  // Runs take their turns, so one that the save had begun would be over after this.
  await e.ask("tskeptic/run", { examples: [{ uri: e.uri("src/index.ts") }] });
  t.false(existsSync(join(p.root, "ran.txt")));
  settings.runOnSave = true;
  await save();
  await until(() => existsSync(join(p.root, "ran.txt")));
});

test("the extension can list all examples and run closed ones, and hears each outcome", async (t) => {
  const p = library(t, { "README.md": page('console.log("Hi");\nadd(1); // => 3') });
  const e = await editor(t, p, { initializationOptions: { isOwnExtension: true } });
  t.is(e.capabilities.executeCommandProvider, undefined);
  const examples = await e.ask("tskeptic/examples", {});
  t.deepEqual(examples, [
    { uri: e.uri("README.md"), title: "Guide 🙂", line: 2, lastLine: 5, isIgnored: false },
    { uri: e.uri("src/index.ts"), title: "add", line: 4, lastLine: 6, isIgnored: false },
  ]);
  const outcomes = await e.ask("tskeptic/run", { id: 7, examples });
  t.deepEqual(
    e.heard("tskeptic/outcome"),
    outcomes.map((outcome) => ({ id: 7, outcome })),
  );
  t.like(
    outcomes.find(({ line }) => line === 2),
    { status: "failed", output: "Hi\n", problems: [{ stated: "3", actual: "2" }] },
  );
  t.like(
    outcomes.find(({ line }) => line === 4),
    { status: "passed" },
  );

  e.type("README.md", page("1;", "2;"));
  await e.diagnostics("README.md");
  t.like(await until(() => e.heard("tskeptic/didListExamples")[0]), { examples: [{ line: 2 }, { line: 6 }] });
});

test("an example that never ends holds up no other answer, and can be stopped", async (t) => {
  const p = library(t, { "README.md": fence(`${WRITES}\nwhile (add(1));`, "ts timeout=600000") });
  const e = await editor(t, p);
  const stop = new CancellationTokenSource();
  const run = e.ask("tskeptic/run", { examples: [{ uri: e.uri("README.md") }] }, stop.token);
  await until(() => existsSync(join(p.root, "ran.txt")));
  e.type("README.md", page('add("1");'));
  t.deepEqual(await e.marks("README.md"), ['error "1"']);
  stop.cancel();
  await t.throwsAsync(run, { code: -32800 });
});
