import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import test from "ava";
import { doctest, UsageError } from "tskeptic";
import { docComment, fence, launch, MANIFEST, project, REPOSITORY } from "../support/project.js";

const GUIDE = `# One\n${fence('console.log("said");')}# One more\n${fence('double("2");')}# Later\n${fence("throw new Error();", "ts,ignore")}`;
const lines = async (p, args) => (await p.report(args)).examples.map(({ line }) => line);

test("flags and paths select examples", async (t) => {
  const p = project(t, { "README.md": GUIDE });
  t.deepEqual(await lines(p, ["--filter", "One"]), [2, 6]);
  t.deepEqual(await lines(p, ["--filter", "README.md - One (line 2)", "--exact"]), [2]);
  t.deepEqual(await lines(p, ["--filter", "One", "--exact", "--pass-with-no-tests"]), []);
  t.deepEqual(await lines(p, ["--skip", "more", "--skip", "Later"]), [2]);
  t.deepEqual(await lines(p, ["README.md:7", "README.md:10"]), [6, 10]);
  t.deepEqual(await p.verdicts(["--ignored"]), ["thrown"]);
  t.deepEqual(await p.verdicts(["--include-ignored", "--no-run"]), ["passed", "compile-error TS2345", "passed"]);
  t.like(await p.report(["--filter", "Later"]), { code: 0, summary: { ignored: 1, filtered: 2 } });
  t.like(await p.report(["--filter", "nothing"]), { code: 1, ok: false });
  t.regex((await p.run(["--list"])).stdout, /^README.md - One \(line 2\)\nREADME.md - One more \(line 6\)\n/);
});

test("shards are disjoint, complete, and keep their examples as others come", async (t) => {
  const page = (from, to) =>
    Array.from({ length: to - from }, (_, n) => `# ${from + n}\n${fence(`${from + n};`)}`).join("");
  const p = project(t, { "README.md": page(1, 30) });
  const shares = () =>
    Promise.all(
      [1, 2, 3].map(async (n) =>
        (await p.report(["--list", "--shard", `${n}/3`])).listed.map(({ name }) => Number(/- (\d+)/.exec(name)[1])),
      ),
    );
  const before = await shares();
  t.deepEqual(
    before.flat().sort((a, b) => a - b),
    Array.from({ length: 29 }, (_, n) => n + 1),
  );
  t.true(before.every((share) => share.length > 0));
  p.write({ "README.md": page(0, 30) });
  t.deepEqual(
    (await shares()).map((share) => share.filter((n) => n !== 0)),
    before,
  );
});

test("the report shows a failure, its place, a hint and how to rerun it", async (t) => {
  const p = project(t, { "README.md": fence("const side = 2;") + fence("square(side);") });
  const { stdout, stderr, code } = await p.run(["--timeout", "9000", "--show-fragments"]);
  t.regex(stdout, /5:8.*Cannot find name 'side'/);
  t.regex(stdout, /5 \| square\(side\);/);
  t.regex(stdout, /`continue`/);
  t.regex(stdout, /npx doctest --timeout=9000 --show-fragments README.md:4/);
  t.deepEqual([stderr, code], ["", 1]);
});

test("output is captured, unless it is asked for", async (t) => {
  const p = project(t, { "README.md": fence('console.log("sa" + "id");') });
  t.notRegex((await p.run()).stdout, /said/);
  t.regex((await p.run(["--show-output"])).stdout, /said/);
  t.regex((await p.run(["--nocapture"])).stdout, /said/);
});

test("stated results are counted, and the unchecked ones can be listed", async (t) => {
  const p = project(t, {
    "README.md": fence(
      "double(1); // => 2\nsquare(1); // => Size(1)\nroll(); // => 0\n[1].map((n) => {\n  n; // => 1\n});",
    ),
  });
  const { statements, warnings } = await p.report();
  t.is(statements.checked, 2);
  t.deepEqual(
    statements.unchecked.map(({ line }) => line),
    [3, 4],
  );
  t.like(warnings, [{ rule: "unstable-value", line: 4 }]);
  t.regex((await p.run(["--show-unchecked"])).stdout, /Size\(1\)/);
});

test("--bail stops at the first failure", async (t) => {
  const endless = fence("setInterval(() => {}, 1000);", "ts timeout=200000");
  const p = project(t, { "README.md": fence('double("1");') + endless.repeat(3) });
  const report = await p.report(["--bail", "--test-threads", "1"]);
  t.like(report, { code: 1, bailed: 3, summary: { failed: 1, passed: 0 }, examples: [{ line: 1 }] });
});

test("--timeout, --network and --runtool reach the runner", async (t) => {
  const server =
    'import net from "node:net";\nconst server = net.createServer((socket) => socket.end()).listen(0, "127.0.0.1", () => {\n  net.connect((server.address() as net.AddressInfo).port, "127.0.0.1").on("close", () => server.close()).resume();\n});';
  const p = project(t, {
    "slow.md": fence("for (;;);"),
    "net.md": fence(server) + fence(server, "ts,network"),
    "tool.md": fence('process.title; // => "from-the-tool"\ndouble(1); // => 2'),
  });
  t.deepEqual(await p.verdicts(["slow.md", "--timeout", "200"]), ["timeout"]);
  t.deepEqual(await p.verdicts(["net.md"]), ["passed", "passed"]);
  t.deepEqual(await p.verdicts(["net.md", "--network", "none"]), ["thrown", "passed"]);
  t.deepEqual(await p.verdicts(["tool.md", "--runtool", process.execPath, "--runtool-arg", "--title=from-the-tool"]), [
    "passed",
  ]);
  t.like(await p.run(["tool.md", "--runtool", "no-such-tool"]), { code: 2 });
});

test("several reporters write at once, and GitHub's joins by itself", async (t) => {
  const p = project(t, { "README.md": GUIDE });
  const args = [
    "--reporter",
    "junit",
    "--output-file",
    "out/a.xml",
    "--reporter",
    "tap",
    "--output-file",
    "json=out/b.json",
  ];
  t.regex((await p.run(args)).stdout, /^TAP version/);
  t.regex(p.read("out/a.xml"), /<failure/);
  t.is(JSON.parse(p.read("out/b.json")).summary.failed, 1);
  const env = { GITHUB_ACTIONS: "true" };
  t.regex((await p.run([], { env })).stdout, /^::error file=README.md,line=7/m);
  t.is((await p.report([], { env })).summary.failed, 1);
});

test("--persist writes programs that run, and whose stacks point into the document", async (t) => {
  const p = project(t, {
    "README.md":
      fence("console.log(double(2)); // => 4") + fence("\narea({ width: -1, height: 1 });") + fence('double("2");'),
  });
  await p.run(["--persist", "out"]);
  const files = readdirSync(join(p.root, "out")).filter((name) => name.startsWith("README"));
  t.deepEqual(files.filter((name) => !name.endsWith(".map")).sort(), [
    "README_md-line-1.mjs",
    "README_md-line-1.ts",
    "README_md-line-4.mjs",
    "README_md-line-4.ts",
    "README_md-line-8.ts",
  ]);
  const node = (name) => launch(process.execPath, ["--enable-source-maps", join("out", name)], { cwd: p.root }).ended;
  t.like(await node("README_md-line-1.mjs"), { code: 0, stdout: "4\n" });
  t.regex((await node("README_md-line-4.mjs")).stderr, /README\.md:6:1/);
});

test("coverage and lints follow the public exports", async (t) => {
  const example = (info) => docComment(fence("1;", info));
  const lints = { "missing-example": "warn", "private-example": "warn", "needless-ignore": "deny" };
  const p = project(t, {
    "src/index.ts": 'export * from "./a.ts";\nexport { inner as renamed } from "./b.ts";\n',
    "src/a.ts": `${example("ts")}export const shown = 1;\n${example("ts,ignore")}export const skipped = 1;\nexport type Bare = 1;\n`,
    "src/b.ts": `/** Told. */\nexport const inner = 1;\n${example("ts")}export const hidden = 1;\n`,
  });
  const { coverage, warnings: none } = await p.report(["--show-coverage"]);
  t.deepEqual(coverage.files, [
    { file: "src/a.ts", exports: 3, documented: 2, withExample: 1 },
    { file: "src/b.ts", exports: 1, documented: 1, withExample: 0 },
  ]);
  t.deepEqual(none, []);
  t.is((await p.report(["--min-coverage", "25"])).code, 0);
  t.is((await p.report(["--min-coverage", "26"])).code, 1);

  p.write({ "package.json": { ...MANIFEST, doctest: { lints } } });
  const { warnings, code } = await p.report();
  t.deepEqual(
    warnings.map(({ file, line, rule, denied }) => `${file}:${line} ${rule}${denied ? "!" : ""}`),
    [
      "src/a.ts:8 needless-ignore!",
      "src/a.ts:12 missing-example",
      "src/a.ts:13 missing-example",
      "src/b.ts:2 missing-example",
      "src/b.ts:4 private-example",
    ],
  );
  t.is(code, 1);
});

test("--deny-warnings fails on a warning, unless its rule is allowed", async (t) => {
  const p = project(t, { "README.md": fence("") });
  t.is((await p.run(["--deny-warnings"])).code, 1);
  p.write({ "package.json": { ...MANIFEST, doctest: { denyWarnings: true, lints: { "empty-block": "allow" } } } });
  t.is((await p.run()).code, 0);
});

const MISUSE = [
  [["--filtre", "a"], {}, /Did you mean --filter\?/],
  [["--timeout"], {}, /--timeout needs a value/],
  [["--timeout", "soon"], {}, /--timeout must be a whole number/],
  [["--bail=1"], {}, /takes no value/],
  [["--shard", "3/2"], {}, /i from 1 to n/],
  [["--reporter", "json", "--reporter", "tap"], {}, /cannot share standard output/],
  [["--compiler", "project"], {}, /needs TypeScript to be installed/],
  [["absent.md"], {}, /absent.md does not exist/],
  [["package.json"], {}, /not Markdown/],
  [[], { "package.json": "{ name: 1 }" }, /package.json:1:3 is not valid JSON/],
  [[], { "package.json": { ...MANIFEST, doctest: { "no-run": true } } }, /Did you mean "noRun"/],
  [[], { "package.json": { ...MANIFEST, doctest: { lints: { nope: "deny" } } } }, /"lints".*must be/],
  [[], { "package.json": { ...MANIFEST, doctest: { entry: "gone.ts" } } }, /gone.ts, which does not exist/],
  [[], { "tsconfig.json": { extends: "./tsconfig.json" } }, /extends itself/],
  [[], { "tsconfig.json": { compilerOptions: { strcit: true } } }, /Unknown compiler option 'strcit'/],
];

test("misuse exits with 2, and is told with its cause and no stack", async (t) => {
  for (const [args, files, message] of MISUSE) {
    const { code, stdout, stderr } = await project(t, { "README.md": fence("1;"), ...files }).run(args);
    t.regex(stderr, message);
    t.notRegex(stderr + stdout, /^\s+at /m);
    t.is(code, 2);
  }
});

test("--help names every flag and setting, and loads no compiler", async (t) => {
  const p = project(t, {
    "spy.cjs":
      'process.on("exit", () => console.error(process.moduleLoadList.includes("NativeModule child_process")));',
  });
  const { stdout, stderr } = await p.run(["--help"], { env: { NODE_OPTIONS: "--require ./spy.cjs" } });
  const schema = JSON.parse(readFileSync(join(REPOSITORY, "dist/schema.json"), "utf8"));
  const flat = stdout.replaceAll("-", "").toLowerCase();
  for (const name of Object.keys(schema.properties).slice(1)) t.true(flat.includes(name.toLowerCase()), name);
  t.is(stderr, "false\n");
  t.regex((await p.run(["--version"])).stdout, /^\d+\.\d+\.\d+\n$/);

  const valid = new Ajv().compile(schema);
  t.true(valid({ exclude: "a.md", entry: { "./a": "a.ts" }, timeout: 5, lints: { "empty-block": "deny" } }));
  for (const settings of [{ exlude: [] }, { timeout: 0 }, { network: "some" }, { lints: { "empty-block": "no" } }])
    t.false(valid(settings));
});

test("the API does what the command does", async (t) => {
  const p = project(t, { "README.md": GUIDE });
  const events = [];
  const report = await doctest({ cwd: p.root, skip: "Later", noCache: true, onEvent: ({ type }) => events.push(type) });
  t.like(report, { ok: false, summary: { passed: 1, failed: 1, filtered: 1 }, examples: [{ output: "said\n" }] });
  t.deepEqual(events, ["start", "result", "result", "end"]);
  t.false(existsSync(join(p.root, "node_modules")));
  await t.throwsAsync(doctest({ cwd: p.root, timeot: 1 }), {
    instanceOf: UsageError,
    message: /Did you mean "timeout"/,
  });

  const stop = new AbortController();
  await t.throwsAsync(doctest({ cwd: p.root, signal: stop.signal, onEvent: () => stop.abort(new Error("enough")) }), {
    message: "enough",
  });
});
