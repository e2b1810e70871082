// What cannot be written ends the run with exit code 2 and the cause.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { ENV, fence, folder, launch, MANIFEST, project, REPOSITORY } from "../support/project.js";

const withFullDevice = existsSync("/dev/full") ? test.serial : test.skip;
const OWN_MOUNTS = ["--map-root-user", "--mount"];
const canMount = spawnSync("unshare", [...OWN_MOUNTS, "mount", "-t", "tmpfs", "tmpfs", REPOSITORY]).status === 0;
const withMounts = canMount ? test.serial : test.skip;

const PAGE = { "README.md": fence("double(1); // => 2") };
const COMMAND = [process.execPath, join(REPOSITORY, "dist/doctest.js")];

/** Runs a shell script, in which `"$@"` is the command with these arguments. */
function inShell({ root }, script, args, { env, wrapper = [] } = {}) {
  const [program, ...words] = [...wrapper, "sh", "-c", script, "sh", ...COMMAND, ...args];
  return launch(program, words, { cwd: root, env: { ...ENV, ...env } }).ended;
}

/** Runs the command with a temporary folder of its own, whose size or number of files is limited. */
function withSmallFolder(t, p, limit, args) {
  const script = `mount -t tmpfs -o ${limit} tmpfs "$TMPDIR" && "$@"; code=$?; ls "$TMPDIR" | grep tskeptic; exit $code`;
  const env = { TMPDIR: folder(t), NODE_DISABLE_COMPILE_CACHE: "1" };
  return inShell(p, script, args, { env, wrapper: ["unshare", ...OWN_MOUNTS] });
}

withFullDevice("standard output that takes nothing is an error, whatever is printed", async (t) => {
  const p = project(t, PAGE);
  const reporters = ["default", "dot", "json", "junit", "tap"].map((name) => ["--reporter", name]);
  for (const args of [...reporters, ["--list"], ["--help"], ["--version"], ["--no-run", "--help"], ["--watch"]]) {
    const { code, stderr } = await inShell(p, 'exec "$@" > /dev/full', args);
    t.is(code, 2, args.join(" "));
    t.is(stderr.match(/^doctest: Standard output cannot be written: ENOSPC/gm)?.length, 1, stderr);
  }
  p.write({ "README.md": fence("double(1); // => 3") });
  t.like(await inShell(p, 'exec "$@" > /dev/full', ["--reporter", "github"]), { code: 2 });
  t.like(await inShell(p, 'exec "$@" > /dev/full 2>&1', []), { code: 2 });
});

withFullDevice("a report that is cut short is an error", async (t) => {
  const p = project(t, { "README.md": fence('console.log("a".repeat(4000));').repeat(40) });
  // The limit is in blocks of 512 bytes. It leaves room for the file in which an instrumented build counts its lines.
  const blocks = 256;
  for (const args of [["--help"], ["--reporter", "junit"], ["--reporter", "junit", "--output-file", "a.xml"]]) {
    p.write({ "out.txt": args.includes("--output-file") ? "" : " ".repeat((blocks - 1) * 512) });
    const { code, stderr } = await inShell(p, `ulimit -f ${blocks}; exec "$@" >> out.txt`, args);
    t.is(code, 2);
    t.regex(stderr, /^doctest: .* cannot be written: EFBIG/);
  }
  t.like(await inShell(p, 'exec "$@" > out.txt', ["--reporter", "json"]), { code: 0, stderr: "" });
  t.is(JSON.parse(p.read("out.txt")).summary.passed, 40);
});

withFullDevice("a reader that has gone before the report does not make a failing run pass", async (t) => {
  const { child, ended } = project(t, { "README.md": fence("double(1); // => 3") }).start(["--reporter", "junit"]);
  child.stdout.destroy();
  const { code, stderr } = await ended;
  // It is 141 if the write fails while the run is still cleaning up.
  t.true([1, 141].includes(code), String(code));
  t.is(stderr, "");
});

test("a temporary folder that is missing is named by each flag that needs one", async (t) => {
  const p = project(t, PAGE);
  const missing = join(folder(t), "missing");
  const env = { TMPDIR: missing, TEMP: missing, NODE_DISABLE_COMPILE_CACHE: "1" };
  for (const args of [["--packed"], ["--tempdir"], ["--runtool", process.execPath]]) {
    const { code, stderr } = await p.run(args, { env });
    t.is(code, 2);
    t.regex(stderr, /^doctest: The temporary folder .*missing cannot be written: ENOENT/);
  }
});

withMounts("a temporary folder that fills up is an error, at whichever step it does", async (t) => {
  const p = project(t, {
    "package.json": { ...MANIFEST, files: ["src", "large.txt"] },
    "large.txt": "a".repeat(2 ** 20),
    ...PAGE,
  });
  const cases = [
    ...["nr_inodes=1", "nr_inodes=3", "nr_inodes=6", "size=256k"].map((limit) => [limit, "--packed"]),
    ...["nr_inodes=1", "nr_inodes=2", "nr_inodes=3"].map((limit) => [limit, "--tempdir"]),
    ["nr_inodes=2", "--runtool", process.execPath],
    ["size=4k", "--runtool", process.execPath],
  ];
  for (const [limit, ...args] of cases) {
    const { code, stdout, stderr } = await withSmallFolder(t, p, limit, args);
    t.is(code, 2, `${limit} ${args}`);
    t.regex(stderr, /^doctest: The temporary folder .* cannot be written: ENOSPC.*\nMake room.*\n$/);
    t.notRegex(stdout, /tskeptic-/);
  }
  t.like(await withSmallFolder(t, p, "nr_inodes=1", []), { code: 0, stderr: "" });
});
