// Each feature once or twice through the built command, in a process of its own: what it prints, and how it exits. Their
// many cases are in the other files, which run the command in the test's process. watch.test.js has `--watch`.
import { join } from "node:path";
import test from "ava";
import { docComment, fence, MANIFEST, project, REPOSITORY, SHAPES } from "../support/project.js";
import { repository } from "../support/repository.js";

const installed = (name, target = name) => ({
  [`node_modules/${name}`]: { link: join(REPOSITORY, "node_modules", target) },
});
const RENAMED = { "src/index.ts": SHAPES.replace("const square", "const box") };

/** Starts the command. It must exit with `code`, print nothing on stderr, and print all of `patterns` on stdout. */
async function prints(t, p, args, code, patterns) {
  const ended = await p.start(args).ended;
  t.like(ended, { code, stderr: "" }, ended.stdout);
  for (const pattern of patterns) t.regex(ended.stdout, pattern);
}

test("examples in Markdown, in doc comments and in included files pass, and a second run agrees", async (t) => {
  const p = project(t, {
    "README.md": fence("double(2); // => 4") + fence('double("2");', "ts compile_fail") + fence("?", "ts ignore"),
    "docs/guide.md": "<<< ./use.ts\n",
    "docs/use.ts": "square(1); // => { width: 1, height: 1 }\n",
    "src/one.ts": `${docComment("@example\none; // => 1")}export const one = 1;\n`,
  });
  const summary = /^ok: 4 passed, 0 failed, 1 ignored/m;
  await prints(t, p, [], 0, [/^test README.md \(line 1\) \.\.\. ok$/m, /3 stated results checked/, summary]);
  await prints(t, p, [], 0, [summary]);
});

test("a type error, a throw and a wrong result each fail, at their place", (t) => {
  const p = project(t, {
    "README.md": fence('double("2");') + fence("area(square(-1));") + fence("double(2); // => 5"),
  });
  return prints(t, p, [], 1, [
    /2:8.*TS2345/,
    /5:1.*RangeError: A width cannot be negative/,
    /8:\d+.*The stated value is 5, but the actual one is 4/,
    /^FAILED: 0 passed, 3 failed/m,
  ]);
});

test("--update rewrites a wrong result", async (t) => {
  const p = project(t, { "README.md": fence("double(2); // => 5") });
  await prints(t, p, ["--update"], 0, [/^Rewrote 1 file\n +README.md$/m]);
  t.is(p.read("README.md"), fence("double(2); // => 4"));
});

test("--accept records a fragment, which fails once the library breaks it", async (t) => {
  const p = project(t, { "README.md": fence("square(side);") });
  await prints(t, p, ["--accept"], 0, [/new: 1 fragment/, /README.md: side/]);
  p.write(RENAMED);
  await prints(t, p, [], 1, [/Cannot find name 'square'/, /^FAILED: /m]);
});

test("--against fails only what got worse, and --changed tests only what an edit can affect", async (t) => {
  const p = repository(t, { "a.md": fence("square(1);") + fence('double("1");'), "b.md": fence("1;") });
  p.write({ "b.md": fence("2;") });
  await prints(t, p, ["--changed"], 0, [/^test b.md/m, /^ok: 1 passed/m]);
  p.write(RENAMED);
  await prints(t, p, ["--against", "HEAD"], 1, [/worked as of HEAD/, /^FAILED: 1 passed, 1 failed, 1 known/m]);
});

test("--packed names a file that the tarball lacks", (t) => {
  const p = project(t, {
    "package.json": { ...MANIFEST, files: [] },
    "README.md": fence('import "flat-shapes";', "mjs"),
  });
  return prints(t, p, ["--packed"], 1, [/src\/index.ts in flat-shapes would not be packed/]);
});

test("--environment gives a DOM, and --compiler takes the project's TypeScript", (t) => {
  const p = project(t, {
    ...installed("happy-dom"),
    ...installed("typescript", "typescript-native"),
    "README.md": fence('document.createElement("p").tagName; // => "P"'),
  });
  const args = ["--environment", "happy-dom", "--compiler", "project"];
  return prints(t, p, args, 0, [/with project TypeScript 7\./, /^ok: 1 passed/m]);
});

test("reporters write to stdout and to a file, and missed coverage fails", async (t) => {
  const p = project(t, { "README.md": fence("double(2);") });
  const args = ["--reporter", "tap", "--output-file", "json=out.json", "--min-coverage", "50"];
  await prints(t, p, args, 1, [/^TAP version/, /^ok 1 - README.md/m, /^not ok 2 - example coverage/m]);
  t.like(JSON.parse(p.read("out.json")), { ok: false, summary: { passed: 1 } });
});

test("--list prints the names, and misuse only its cause", async (t) => {
  const p = project(t, { "README.md": `# Title\n${fence("for (;;);")}` });
  await prints(t, p, ["--list"], 0, [/^README.md - Title \(line 2\)\n/]);
  const { stdout, stderr, code } = await p.start(["--filtre", "a"]).ended;
  t.deepEqual([stdout, code], ["", 2]);
  t.regex(stderr, /^doctest: .*Did you mean --filter\?.*\n$/);
});
