import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { leftBackups } from "../../../../packages/service/src/update/left-backups.ts";
import { backupOf } from "../../../../packages/core/src/base/files/backup.ts";
import { writeAtomically } from "../../../../packages/core/src/base/files/write-atomically.ts";
import { folder, launch, REPOSITORY } from "../../../support/project.js";

const OLD = "the old and longer text";
const NEW = "NEW";
const urlOf = (path) => pathToFileURL(join(REPOSITORY, path)).href;
const read = (path) => fs.readFileSync(path, "utf8");
const posixTest = process.platform === "win32" ? test.skip : test;
const rootTest = process.getuid?.() === 0 ? test : test.skip;

function page(t, { isLinked = false } = {}) {
  const root = folder(t);
  const path = join(root, "a.md");
  fs.writeFileSync(path, OLD);
  if (isLinked) fs.linkSync(path, join(root, "b.md"));
  return { root, path };
}

/** Writes `NEW` in a process of its own, after `prepare`, which may change the functions of `fs`. */
function writeAfter(path, prepare) {
  const script = `import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
await import("tsx");
const { writeAtomically } = await import("${urlOf("packages/core/src/base/files/write-atomically.ts")}");
const kill = () => process.kill(process.pid, "SIGKILL");
const fail = (code) => { throw Object.assign(new Error(code), { code, syscall: "write" }); };
${prepare};
syncBuiltinESMExports();
try { writeAtomically(${JSON.stringify(path)}, "${NEW}"); } catch (error) { console.log(error.message); }`;
  return launch(process.execPath, ["--input-type=module", "--eval", script], { cwd: REPOSITORY }).ended;
}

posixTest("a file is replaced through a symbolic link, and keeps its mode", (t) => {
  const { root, path } = page(t);
  fs.chmodSync(path, 0o666);
  fs.symlinkSync("a.md", join(root, "link.md"));
  fs.symlinkSync("absent.md", join(root, "dangling.md"));
  const before = fs.statSync(path);
  writeAtomically(join(root, "link.md"), NEW);
  writeAtomically(join(root, "dangling.md"), NEW);
  t.deepEqual([read(path), read(join(root, "absent.md"))], [NEW, NEW]);
  t.not(fs.statSync(path).ino, before.ino);
  t.is(fs.statSync(path).mode, before.mode);
  t.deepEqual(fs.readdirSync(root).sort(), ["a.md", "absent.md", "dangling.md", "link.md"]);
});

test("a file with a hard link is written in place, and no backup stays", (t) => {
  const { root, path } = page(t, { isLinked: true });
  writeAtomically(path, NEW);
  t.is(read(join(root, "b.md")), NEW);
  t.deepEqual(fs.readdirSync(root).sort(), ["a.md", "b.md"]);
});

test("a kill before a file is replaced leaves it as it was", async (t) => {
  const { path } = page(t);
  const { stdout } = await writeAfter(path, "fs.renameSync = (from) => kill(fs.writeSync(1, fs.readFileSync(from)))");
  t.deepEqual([stdout, read(path)], [NEW, OLD]);
});

test("a kill in a write in place leaves a backup, which is pointed out and never overwritten", async (t) => {
  const { path } = page(t, { isLinked: true });
  t.deepEqual(leftBackups([path]), []);
  await writeAfter(path, "fs.ftruncateSync = kill");
  const backup = `${path}.doctest-backup`;
  t.is(read(path), NEW + OLD.slice(NEW.length));
  t.true(leftBackups([path])[0].message.includes(backup));
  t.true(t.throws(() => writeAtomically(path, NEW)).message.includes(backup));
  t.is(read(backup), OLD);

  fs.copyFileSync(backup, path);
  writeAtomically(path, NEW);
  t.deepEqual([read(path), backupOf(path)], [NEW, undefined]);
});

test("a full disk loses nothing, whichever write meets it", async (t) => {
  const failAt = (test) =>
    `let n = 0; const sync = fs.fsyncSync; fs.fsyncSync = (fd) => (++n ${test} ? fail("ENOSPC") : sync(fd))`;
  for (const [isLinked, when] of [
    [false, "=== 1"],
    [true, "=== 1"],
    [true, "=== 2"],
  ]) {
    const { root, path } = page(t, { isLinked });
    const { stdout } = await writeAfter(path, failAt(when));
    t.deepEqual([stdout, read(path), fs.readdirSync(root).length], ["ENOSPC\n", OLD, isLinked ? 2 : 1]);
  }
  const { path } = page(t, { isLinked: true });
  const { stdout } = await writeAfter(path, failAt(">= 2"));
  t.true(stdout.includes(backupOf(path)));
  t.is(read(backupOf(path)), OLD);
});

rootTest("a file keeps its owner, whether or not that can be given", async (t) => {
  const { root, path } = page(t);
  fs.chownSync(path, 1234, 1234);
  writeAtomically(path, OLD);
  t.like(fs.statSync(path), { uid: 1234, gid: 1234 });
  fs.chmodSync(path, 0o666);
  fs.chmodSync(root, 0o777);
  await writeAfter(path, "process.setuid(4321)");
  t.deepEqual([read(path), fs.statSync(path).uid, fs.readdirSync(root)], [NEW, 1234, ["a.md"]]);
});

posixTest("in a folder that may not be written, the backup goes to the temporary folder", async (t) => {
  const { root, path } = page(t);
  fs.chmodSync(path, 0o666);
  fs.chmodSync(root, 0o555);
  await writeAfter(path, "if (process.getuid() === 0) process.setuid(4321); fs.ftruncateSync = kill");
  fs.chmodSync(root, 0o755);
  const backup = backupOf(path);
  t.teardown(() => fs.rmSync(backup));
  t.deepEqual([read(backup), fs.readdirSync(root)], [OLD, ["a.md"]]);
});
