import { execFileSync } from "node:child_process";
import test from "ava";
import { CANVAS, CANVAS_FILES } from "../support/canvas.js";
import { KIT } from "../support/kit.js";
import { docComment, fence, MANIFEST, OPTIONS, project, until, verdictOf } from "../support/project.js";

const module = (name, body, stated = 1) =>
  docComment(`@example\nimport { ${name} } from "flat-shapes";\n${name}(); // => ${stated}`) +
  `export const ${name} = () => ${body};\n`;

/** Starts `--watch`. `after(files)` writes them, and gives the next report's verdicts. */
async function watching(t, files, { describe = verdictOf, before, prepare } = {}) {
  const p = project(t, files);
  prepare?.(p);
  if (before) await p.run(before);
  const { child, output, ended } = p.start(["--watch", "--reporter", "json"]);
  t.teardown(() => (child.kill(), ended));
  let seen = 0;
  const after = async (changes) => {
    const rounds = () => output.stderr.split("Waiting for changes").length - 1;
    const earlier = seen;
    const printed = output.stdout.length;
    p.write(changes);
    seen = await until(() => rounds() > earlier && rounds());
    const text = await until(
      () =>
        /^doctest: .*\n.*\n$/m.exec(output.stderr.split("\n").slice(-3).join("\n"))?.[0] ??
        (output.stdout.length > printed && output.stdout.endsWith("\n") && output.stdout.slice(printed)),
    );
    return text.startsWith("doctest")
      ? text
      : JSON.parse(text).examples.map((example) => `${example.file} ${describe(example)}`);
  };
  return { root: p.root, after, first: await after({}) };
}

const LIBRARY = {
  "package.json": { ...MANIFEST, sideEffects: false },
  "src/index.ts": 'export * from "./a.ts";\nexport * from "./b.ts";\nexport * from "./c.ts";\n',
  "src/a.ts": module("a", "1"),
  "src/b.ts": module("b", "1"),
  "src/c.ts": `import { a } from "./a.ts";\n${module("c", "a()")}`,
  "README.md": fence("b(); // => 1") + fence("1;"),
};

test.serial("a change reruns the examples that it can affect, and no others", async (t) => {
  const { first, after } = await watching(t, LIBRARY);
  t.is(first.length, 5);
  t.deepEqual(await after({ "src/a.ts": module("a", "2") }), ["src/a.ts mismatch", "src/c.ts mismatch"]);
  t.deepEqual(await after({ "src/a.ts": module("a", "2", 2) }), ["src/a.ts passed"]);
  t.deepEqual(await after({ "src/b.ts": module("b", "1").replace("() => 1", "(n: number) => n") }), [
    "README.md compile-error TS2554",
    "src/b.ts compile-error TS2554",
  ]);
  t.deepEqual(await after({ "README.md": `Moved.\n\n${fence("b(); // => 1")}${fence("2;")}` }), ["README.md passed"]);
  t.deepEqual(await after({ "src/a.ts": module("a", "1", 2) }), ["src/a.ts mismatch", "src/c.ts passed"]);
});

test.serial("with side effects, whatever reaches a changed file is rerun", async (t) => {
  const { after } = await watching(t, { ...LIBRARY, "package.json": MANIFEST });
  t.is((await after({ "src/a.ts": module("a", "0 + 1") })).length, 4);
});

test.serial("new and deleted files, data and settings are noticed", async (t) => {
  const { after } = await watching(t, { "README.md": fence("const same = (x) => x;"), "data.txt": "a" });
  const guide =
    fence('import { n } from "./src/new.ts";') +
    fence('import fs from "node:fs";\nfs.readFileSync("data.txt", "utf8"); // => "a"');
  t.deepEqual(await after({ "docs.md": guide }), ["docs.md compile-error TS2307", "docs.md passed"]);
  t.deepEqual(await after({ "src/new.ts": "export const n = 1;" }), ["docs.md passed", "docs.md passed"]);
  t.deepEqual(await after({ "data.txt": "b" }), ["docs.md mismatch"]);
  t.true((await after({ "src/new.ts": null })).includes("docs.md compile-error TS2307"));
  t.regex(await after({ "tsconfig.json": "{ broken" }), /not valid JSON/);
  t.is((await after({ "tsconfig.json": { compilerOptions: { ...OPTIONS, strict: false } } }))[0], "README.md passed");
});

test.serial("an inlined constant, and an `export *` that comes back, are noticed", async (t) => {
  const barrel = 'export * from "./a.ts";\n';
  const { after } = await watching(t, {
    "src/index.ts": barrel,
    "src/k.ts": "export const enum K { A = 1 }",
    "src/a.ts": 'import { K } from "./k.ts";\nexport const a = (): number => K.A;',
    "README.md": fence("a(); // => 1"),
  });
  t.deepEqual(await after({ "src/index.ts": "export {};" }), ["README.md compile-error TS2304"]);
  t.deepEqual(await after({ "src/index.ts": barrel }), ["README.md passed"]);
  t.deepEqual(await after({ "src/k.ts": "export const enum K { A = 2 }" }), ["README.md mismatch"]);
});

test.serial("a diagnosis follows the earlier blocks, the other pages and the library's names", async (t) => {
  const canvas = (side) => fence(`const canvas = new Canvas();\ncanvas.draw(square(${side}));`);
  const uses = fence("area(tile);");
  const files = {
    ...CANVAS_FILES,
    "a.md": fence("const tile = square(1);") + uses,
    "b.md": fence("canvas.erase();"),
    "c.md": fence("board.each(() => {});"),
  };
  const describe = ({ status, diagnosis = "" }) => `${status} ${diagnosis}`.trim();
  const { after } = await watching(t, files, { describe, before: ["--accept"] });
  t.deepEqual(await after({ "a.md": fence("const tile = 1;") + uses }), ["a.md passed", "a.md failed mistake"]);
  t.true((await after({ "d.md": canvas(1) + canvas(2) })).includes("b.md failed mistake"));
  t.true((await after({ "src/index.ts": CANVAS.replace("each(", "every(") })).includes("c.md failed mistake"));
});

test.serial("a document is tested once git tracks it, or no longer ignores it", async (t) => {
  const git = (cwd, ...args) => execFileSync("git", args, { cwd, stdio: "pipe" });
  const prepare = ({ root, write }) => {
    git(root, "init");
    write({ ".git/info/exclude": "b.md\nc.md\n" });
  };
  const pages = { "a.md": fence("1;"), "b.md": fence("2; // => 0"), "c.md": fence("3;") };
  const { root, first, after } = await watching(t, pages, { prepare });
  t.deepEqual(first, ["a.md passed"]);
  git(root, "add", "--force", "b.md");
  t.deepEqual(await after({}), ["b.md mismatch"]);
  t.deepEqual(await after({ ".git/info/exclude": "a.md\n" }), ["c.md passed"]);
  t.deepEqual(await after({ "a.md": fence("4;"), "c.md": fence("5;") }), ["c.md passed"]);
});

test("an included file is watched, even while it is gone", async (t) => {
  const { first, after } = await watching(t, { "README.md": "<<< snippets/a.ts\n", "snippets/b.ts": "" });
  t.deepEqual(first, ["README.md invalid-example"]);
  t.deepEqual(await after({ "snippets/a.ts": "1; // => 1" }), ["README.md passed"]);
  t.deepEqual(await after({ "snippets/a.ts": "1; // => 2" }), ["README.md mismatch"]);
});

test("an edit to twoslash's comments alone is noticed", async (t) => {
  const page = (comment) => fence(`${comment}\nconst same = (x) => x;`, "ts twoslash");
  const { first, after } = await watching(t, { "README.md": page("// @noImplicitAny: false") });
  t.deepEqual(first, ["README.md passed"]);
  t.deepEqual(await after({ "README.md": page("// @noImplicitAny: true") }), ["README.md compile-error TS7006"]);
});

test("a set-up block that moves past an example is noticed", async (t) => {
  const setup = "<!-- doctest:setup\nconst side = 2;\n-->\n\n";
  const example = fence("side; // => 2");
  const { first, after } = await watching(t, { "README.md": setup + example });
  t.deepEqual(first, ["README.md passed"]);
  t.deepEqual(await after({ "README.md": example + setup }), ["README.md compile-error TS2304"]);
});

test("an edit to the script that examples run under is noticed", async (t) => {
  const { first, after } = await watching(t, {
    "package.json": { ...MANIFEST, doctest: { runtool: process.execPath, runtoolArg: ["tool.cjs"] } },
    "tool.cjs": "",
    "README.md": fence("1;"),
  });
  t.deepEqual(first, ["README.md passed"]);
  t.deepEqual(await after({ "tool.cjs": "process.exit(3);" }), ["README.md exit"]);
});

test("a diagnosis follows the entry point that its page comes to import a function from", async (t) => {
  const call = fence("double(1, 2);");
  const files = {
    "package.json": { ...MANIFEST, exports: { ".": "./src/index.ts", "./pairs": "./src/pairs.ts" } },
    "src/pairs.ts": "export const double = (a: number, b: number) => [a * 2, b * 2];",
    "a.md": call,
  };
  const { first, after } = await watching(t, files, { describe: ({ status, diagnosis }) => diagnosis ?? status });
  t.deepEqual(first, ["a.md mistake"]);
  const page = call + fence('import { double } from "flat-shapes/pairs";');
  t.deepEqual(await after({ "a.md": page }), ["a.md fragment", "a.md passed"]);
});

test.serial("a page that goes to another member is tested anew with it", async (t) => {
  const page = (name) => fence(`import "@kit/${name}";`) + fence('kind; // => "store"');
  const { first, after } = await watching(t, { ...KIT, "docs/a.md": page("store") });
  t.deepEqual(first, ["docs/a.md passed", "docs/a.md passed"]);
  t.deepEqual(await after({ "docs/a.md": page("vue-store") }), ["docs/a.md passed", "docs/a.md mismatch"]);
  const edit = { "packages/vue-store/src/index.ts": 'export const kind = "store";\n' };
  t.deepEqual(await after(edit), ["docs/a.md passed", "docs/a.md passed"]);
});
