import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { docComment, fence, project, SHAPES } from "../../../support/project.js";
import { repository } from "../../../support/repository.js";

const WRONG = 'import { area } from "flat-shapes";\narea(sqaure(doubel(1)));';
const RIGHT = 'import { area, square, double } from "flat-shapes";\narea(square(double(1)));';
const MULTILINE = (more) => `import {\n  area,${more}\n} from "flat-shapes";\narea(square(1));`;
const page = (code) => `# Größe\n\nCall doubel or sqaure.\n\n${fence(code)}`;
const crlf = (text) => text.replaceAll("\n", "\r\n");

/** Each gives a file's bytes for some code. */
const PLACES = {
  "plain.md": page,
  "quoted.md": (code) => crlf(page(code).replace(/^(?=.)/gm, "> ")),
  "list.md": (code) => `- One\n\n${fence(code).replace(/^(?=.)/gm, "  ")}`.trimEnd(),
  "src/commented.ts": (code) => crlf(`${docComment(`@module\n@example\n${fence(code)}`)}export const doubel2 = 1;\n`),
  "with space and mark.md": (code) => `\uFEFF${page(code)}`,
  "latin.md": (code) => Buffer.from(page(code), "latin1"),
  "little.md": (code) => Buffer.from(`\uFEFF${crlf(page(code))}`, "utf16le"),
  "big.md": (code) => Buffer.from(`\uFEFF${page(code)}`, "utf16le").swap16(),
};
const filesWith = (code) => Object.fromEntries(Object.entries(PLACES).map(([name, place]) => [name, place(code)]));

function assertHas(t, p, code) {
  for (const [name, wanted] of Object.entries(filesWith(code))) {
    t.is(p.read(name, "latin1"), Buffer.from(wanted).toString("latin1"), name);
  }
}

test("an edit lands in every kind of place and encoding, and a second --fix changes nothing", async (t) => {
  const p = project(t, filesWith(WRONG));
  const report = await p.report(["--fix"]);
  assertHas(t, p, RIGHT);
  t.is(report.code, 0);
  t.is(report.mended.files.length, Object.keys(PLACES).length);
  t.deepEqual((await p.report(["--fix"])).mended, { fixes: [], files: [] });
});

test("a new line gets the margin and the line end of its place", async (t) => {
  const p = project(t, filesWith(MULTILINE("")));
  await p.run(["--fix"]);
  assertHas(t, p, MULTILINE("\n  square,"));
});

test("--dry-run writes nothing, and prints only a diff, which git applies to the same effect", async (t) => {
  const p = repository(t, filesWith(WRONG));
  const { stdout, stderr, code } = await p.run(["--fix", "--dry-run", ".."], { cwd: "src" });
  assertHas(t, p, WRONG);
  t.is(code, 1);
  t.regex(stderr, /--fix would make 24 fixes, in 8 files/);
  t.notRegex(stdout, /FAILED/);
  execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: p.root, input: stdout });
  assertHas(t, p, RIGHT);
});

test("an included file is mended, unless it is the library's code", async (t) => {
  const library = `${SHAPES}// #region use\nexport const four = () => doubel(2);\n// #endregion use\n`;
  const p = project(t, {
    "src/index.ts": library,
    "docs/use.ts": 'import { doubel } from "flat-shapes";\ndoubel(1);\n',
    "docs/a.md": "<<< ./use.ts\n\n<<< ../src/index.ts#use\n",
    "docs/b.md": "<<< ./use.ts\n",
  });
  t.deepEqual((await p.report(["--fix"])).mended.files, ["docs/use.ts"]);
  t.is(p.read("docs/use.ts"), 'import { double } from "flat-shapes";\ndouble(1);\n');
});

test("the past, generated pages, compile_fail, ignored blocks and what is not selected are left", async (t) => {
  const p = project(t, {
    "docs/blog/old.md": fence("doubel(1);"),
    "api.md": `<!-- Do not edit: this file is generated. -->\n\n${fence("doubel(1);")}`,
    "a.md": ["ts compile_fail", "ts ignore"].map((info) => fence("doubel(1);", info)).join(""),
    "b.md": fence("const n = 1;\nn = 2;", "ts compile_fail") + fence("square(1).widht;", "ts compile_fail"),
    "c.md": `# Skipped\n\n${fence("doubel(1);")}`,
  });
  const { mended, summary } = await p.report(["--fix", "--skip", "Skipped"]);
  t.deepEqual(mended.files, []);
  t.like(summary, { failed: 4, passed: 1, ignored: 1, filtered: 1 });
});

test("--fix leaves a stated result, and with --update both are put right", async (t) => {
  const p = project(t, { "a.md": fence("doubel(2); // => 5") });
  const { code, stdout } = await p.run(["--fix"]);
  t.is(code, 1);
  t.is(p.read("a.md"), fence("double(2); // => 5"));
  t.regex(stdout.replace(/\s+/g, " "), /Either the code is wrong, .* or else the stated result is/);
  p.write({ "a.md": fence("doubel(2); // => 5") });
  t.is((await p.run(["--fix", "--update"])).code, 0);
  t.is(p.read("a.md"), fence("double(2); // => 4"));
});

test("the report says what --fix would mend, from the cache too", async (t) => {
  const p = project(t, { "a.md": fence("doubel(2);") + fence("square(1).widht;") + fence('double("2");') });
  for (const run of ["first", "second"]) {
    const { stdout } = await p.run(["a.md"], { built: true });
    t.regex(stdout, /fix: Change `doubel` to `double` \(--fix does this\)/, run);
    t.regex(stdout, /--fix would mend 2 mistakes.*\n {2}npx doctest a\.md --fix/, run);
  }
});

test("a file that cannot be written is told of, and the others are mended", async (t) => {
  const p = project(t, { "a.md": fence("doubel(2);"), "b.md": fence("doubel(2);") });
  chmodSync(join(p.root, "a.md"), 0o444);
  const { code, mended, warnings } = await p.report(["--fix"]);
  t.is(code, 1);
  t.deepEqual(mended.files, ["b.md"]);
  t.like(warnings, [{ rule: "not-fixed", file: "a.md", message: "This file was not mended: the file is read-only." }]);
});

test("flags that cannot go with it are refused before anything is written", async (t) => {
  const p = repository(t, { "a.md": fence("doubel(2);") });
  const refusals = [
    [["--dry-run"], /Give --fix too/],
    [["--fix", "--dry-run", "--update"], /cannot go with --update/],
    [["--fix", "--list"], /cannot go with --fix/],
    [["--fix", "--watch"], /cannot go with --fix/],
    [["--fix", "--against", "nowhere"], /knows no commit/],
    [["--fix", "--against", "HEAD", "--accept"], /cannot write one/],
    [["--fix", "--output-file", "out.xml"], /needs a reporter/],
    [["--fix", "--reporter", "json", "--reporter", "tap"], /cannot share standard output/],
  ];
  for (const [args, message] of refusals) {
    const { code, stderr } = await p.run(args);
    t.is(code, 2);
    t.regex(stderr, message);
  }
  t.is(p.read("a.md"), fence("doubel(2);"));
});

test("a mistake that shows only once another page is mended goes in the same --fix", async (t) => {
  const p = project(t, {
    "imports.md": fence('import { squaare } from "flat-shapes";\nsquaare(2);'),
    "uses.md": fence("const { width } = squaare(3);"),
  });
  await p.run(["--fix"]);
  t.is(p.read("uses.md"), fence("const { width } = square(3);"));
});
