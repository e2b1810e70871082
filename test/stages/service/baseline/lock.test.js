import { existsSync, mkdirSync, rmdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import test from "ava";
import { withLock } from "../../../../packages/service/src/baseline/lock.ts";
import { folder } from "../../../support/project.js";

test.serial("taking a lock leaves the process's signals as they were", async (t) => {
  const state = () => [process.emit, process.listenerCount("SIGINT"), process.listenerCount("SIGXFSZ")];
  const before = state();
  t.deepEqual(await withLock(join(folder(t), "file"), state), before);
});

test("a write waits for another run's lock, and holds its own only while it lasts", async (t) => {
  const path = join(folder(t), "file");
  mkdirSync(`${path}.lock`);
  const writing = withLock(path, () => existsSync(`${path}.lock`));
  t.is(await Promise.race([writing, sleep(100, "waiting")]), "waiting");
  rmdirSync(`${path}.lock`);
  t.true(await writing);
  await t.throwsAsync(
    withLock(path, () => JSON.parse("")),
    { name: "SyntaxError" },
  );
  t.false(existsSync(`${path}.lock`));
});

test("the lock of a run that died is taken over", async (t) => {
  const path = join(folder(t), "file");
  mkdirSync(`${path}.lock`);
  utimesSync(`${path}.lock`, 0, 0);
  t.is(await withLock(path, () => "written"), "written");
});

test("a lock that cannot be made is an error at once", async (t) => {
  const writing = withLock(join(folder(t), "absent/file"), () => t.fail());
  await t.throwsAsync(writing, { name: "UsageError", message: /file cannot be written: ENOENT/ });
});
