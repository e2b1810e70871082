import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { CANVAS_FILES } from "../../support/canvas.js";
import { editor } from "../../support/editor.js";
import { fence, folder, MANIFEST, OPTIONS, project, REPOSITORY, until } from "../../support/project.js";
import { library, page, source } from "./library.js";

const some = (diagnostics) => diagnostics.length > 0;
const none = (diagnostics) => diagnostics.length === 0;

/** What the design asks for: a sure mistake is an error, a doubt a warning, and a fragment nothing. */
function expectedIn(name, { examples, warnings }) {
  const severityOf = ({ diagnosis, doubt }) => ({ mistake: doubt ? 2 : 1, environment: 4 })[diagnosis];
  const problems = examples
    .filter((result) => result.file === name && result.status === "failed" && severityOf(result))
    .flatMap((result) =>
      result.problems.map((problem) => {
        const { line, column } = problem.file === name ? problem : { line: result.line, column: 1 };
        return [line, column, severityOf(result), problem.message.split("\n")[0]].join(" ");
      }),
    );
  const lints = warnings
    .filter(({ file }) => file === name)
    .map(({ line, column, advice, message }) => [line, column, advice ? 4 : 2, message.split("\n")[0]].join(" "));
  return [...new Set([...problems, ...lints])].sort();
}

for (const [fixtures, files] of [
  ["diagnoses", CANVAS_FILES],
  ["verdicts", {}],
]) {
  test(`its diagnostics are those of \`doctest --no-run\` on the fixtures of ${fixtures}`, async (t) => {
    const directory = join(REPOSITORY, "test/fixtures", fixtures);
    const pages = Object.fromEntries(
      readdirSync(directory).map((name) => [name, readFileSync(join(directory, name), "utf8")]),
    );
    const p = project(t, { ...files, ...pages });
    const report = await p.report(["--no-run"]);
    const e = await editor(t, p);
    let count = 0;
    for (const [name, text] of Object.entries(pages).filter(([item]) => !item.endsWith(".skt.md"))) {
      // What it keeps from an earlier text must make no difference.
      e.type(name, fence("const earlier = 1;") + text.slice(0, text.length / 2));
      await e.diagnostics(name);
      e.type(name, text);
      const found = (await e.diagnostics(name)).map(({ range: { start }, severity, message }) =>
        [start.line + 1, start.character + 1, severity, message.split("\n")[0]].join(" "),
      );
      t.deepEqual([...new Set(found)].sort(), expectedIn(name, report), name);
      count += found.length;
      await e.close(name);
    }
    t.true(count > 20);
  });
}

test("a lint has its level, and a problem in another file is shown on its example", async (t) => {
  const settings = { lints: { "invalid-attribute": "deny" }, setup: ["./setup.ts"] };
  const p = library(t, { "package.json": { ...MANIFEST, doctest: settings }, "setup.ts": "" });
  const e = await editor(t, p);
  e.type("README.md", fence("plus(1, 2);", "ts no_rn"));
  t.deepEqual((await e.marks("README.md")).sort(), ["error no_rn", "hint plus"]);
  t.deepEqual((await e.diagnostics("README.md")).find(({ code }) => code === "deprecated").tags, [2]);

  e.type("setup.ts", 'const count: number = "one";');
  e.type("README.md", page("add(1);"));
  const [{ relatedInformation }] = await e.diagnostics("README.md");
  t.deepEqual(await e.marks("README.md"), ["warning ```ts"]);
  t.deepEqual(e.places([relatedInformation[0].location]), ['setup.ts: const [count]: number = "one";']);
});

test("edits to a comment's example, to its tags and to the library each take effect", async (t) => {
  const e = await editor(t, library(t));
  const marksAfter = (text) => e.type("src/index.ts", text) && e.marks("src/index.ts");
  t.deepEqual(await marksAfter(source("add(1);")), []);
  // The library now stands lower in the file than it does in the Program that is kept.
  t.deepEqual(await marksAfter(source("add(1);\n1;\n2;\nnew Box({ width: 1 }).groww(1);")), ["error groww"]);
  t.deepEqual(
    await marksAfter(source("add(1);\n1;\n2;\nbox.grow(1);\ngrow(1);")),
    await freshMarks("add(1);\n1;\n2;\nbox.grow(1);\ngrow(1);"),
  );
  t.deepEqual(await marksAfter(source("add(1);").replace("a: number", "a: string")), ["error 1"]);
  t.deepEqual(await marksAfter(source('parse("1");\nplus(1, 2);\nadd(1);').replace("@deprecated", "@see")), []);

  async function freshMarks(code) {
    const fresh = await editor(t, library(t));
    fresh.type("src/index.ts", source(code));
    return fresh.marks("src/index.ts");
  }
});

test("it notices the library, the settings, a dependency and the baseline as they change on disk", async (t) => {
  const p = library(t, { "README.md": page('import { twice } from "twice";\nadd(twice(1));') });
  const e = await editor(t, p);
  const becomes = (marks) => until(async () => String(await e.marks("README.md")) === marks);
  e.type("README.md");
  t.deepEqual(await e.marks("README.md"), []);
  p.write({
    "node_modules/twice/package.json": {},
    "node_modules/twice/index.d.ts": "export function twice(n: number): string;",
  });
  await becomes("error twice(1)");
  await p.run(["--update-baseline", "--no-run"]);
  await becomes("");
  p.write({ "src/index.ts": source("").replace("b: number = 1", "b: number").replace("a: number", "a: string") });
  // This request is the first to meet the change, and the marks must follow all the same.
  await e.about("hover", "README.md", { position: { line: 4, character: 0 } });
  await becomes("error add");
  p.write({ "package.json": { ...MANIFEST, doctest: { exclude: ["README.md"] } } });
  await becomes("");
});

test("closing a file drops its diagnostics and its unsaved text", async (t) => {
  const e = await editor(t, library(t));
  e.type("README.md", page("add(1);"));
  e.type("src/index.ts", source('add("1", "2");').replace("a: number", "a: string"));
  await Promise.all(["README.md", "src/index.ts"].map((name) => e.diagnostics(name, some)));
  await e.close("src/index.ts");
  t.deepEqual(await e.diagnostics("README.md", none), []);
  t.deepEqual(await e.diagnostics("src/index.ts"), []);
});

test("an answer for an older text is never given", async (t) => {
  const e = await editor(t, library(t));
  const hover = e.at("hover", "README.md", page("a‸dd(1);"));
  const completion = e.at("completion", "README.md", page("p‸"));
  for (const code of ["pa", "parse(1);", 'parse("1");']) e.type("README.md", page(code));
  await t.throwsAsync(hover, { code: -32801 });
  t.true((await completion).some(({ label }) => label === "parse"));
  t.deepEqual(await e.marks("README.md"), []);
  t.deepEqual(
    e.heard("textDocument/publishDiagnostics").map(({ version }) => version),
    [5],
  );
});

test("a broken tsconfig gives one message, and checking goes on once it is mended", async (t) => {
  const p = library(t, { "tsconfig.json": "{ nonsense" });
  const e = await editor(t, p);
  t.is(await e.at("hover", "README.md", page('a‸dd("1");')), null);
  t.like(await e.diagnostics("README.md"), [{ code: "not-checked", severity: 2 }]);
  await until(() => e.heard("window/showMessage").length > 0);
  p.write({ "tsconfig.json": { compilerOptions: OPTIONS } });
  t.deepEqual(await e.marks("README.md", ([{ code }]) => code !== "not-checked"), ['error "1"']);
  t.like(e.heard("window/showMessage"), { length: 1, 0: { type: 1 } });
  t.regex(e.heard("window/showMessage")[0].message, /tsconfig\.json/);
});

test("a folder that is opened through a link keeps the editor's paths", async (t) => {
  const p = library(t);
  const root = join(folder(t), "link");
  symlinkSync(p.root, root, "junction");
  const e = await editor(t, p, { root });
  const [definition] = await e.at("definition", "README.md", page('a‸dd("1");'));
  t.is(definition.uri, e.uri("src/index.ts"));
  t.deepEqual(await e.marks("README.md"), ['error "1"']);
});

test("a page that is created while it runs is checked, and so is each project in a folder of several", async (t) => {
  const p = project(t, {
    "package.json": null,
    "one/package.json": MANIFEST,
    "one/src/index.ts": source(),
    "one/a.md": page("add(1);"),
  });
  const e = await editor(t, p);
  e.type("one/a.md");
  t.deepEqual(await e.marks("one/a.md"), []);
  p.write({ "one/b.md": page('add("1");') });
  e.type("one/b.md");
  t.deepEqual(await e.marks("one/b.md"), ['error "1"']);
});
