import { spawn } from "node:child_process";
import { getEventListeners, once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { bundled } from "../../../../packages/runner/src/parent/base/bundled.ts";
import { AbortGroups } from "../../../../packages/runner/src/parent/pool/abort-groups.ts";
import { OUTPUT_LIMIT } from "../../../../packages/runner/src/parent/pool/endings.ts";
import { findExecutable } from "../../../../packages/runner/src/parent/pool/executable.ts";
import { JobMonitor } from "../../../../packages/runner/src/parent/pool/monitor.ts";
import { PendingOutcome } from "../../../../packages/runner/src/parent/pool/pending-outcome.ts";
import { createPool } from "../../../../packages/runner/src/parent/pool/pool.ts";
import { createMarker, ReportParser } from "../../../../packages/runner/src/parent/pool/report-parser.ts";
import { makeFolder, makeJob, removeFolder } from "../../../runner/harness.js";

/** A pending outcome, and what it has been settled with. */
function makePending(options = {}) {
  const settlements = [];
  const resolvers = {
    resolve: (value) => settlements.push({ value }),
    reject: (reason) => settlements.push({ reason }),
  };
  return { pending: new PendingOutcome(resolvers, options), settlements };
}

/** A monitor with no process. `killed` resolves when it would kill one. */
function makeMonitor(timeout = 60_000) {
  let monitor;
  const killed = new Promise((kill) => {
    monitor = new JobMonitor({ job: { timeout }, pending: makePending().pending }, kill);
  });
  return { monitor, killed };
}

test("reports are separated from output, wherever the chunks are cut", (t) => {
  const marker = createMarker();
  const text = `a\0b${marker}16 {"type":"start"}\nc\n${marker}15 {"typ garbled\n${marker}15 {"ty1pe":"done"}\n${marker}15 {"type":"done"}\nd`;
  for (let size = 1; size <= text.length; size++) {
    let seen = "";
    const parser = new ReportParser(marker, {
      onOutput: (output) => (seen += output),
      onGarbledReport: () => (seen += "<?>"),
      onReport: ({ type }) => (seen += `<${type}>`),
    });
    for (let start = 0; start < text.length; start += size) parser.write(text.slice(start, start + size));
    t.is(seen, "a\0b<start>c\n<?><?><done>d");
  }
});

test("a garbled report is a crash, unless the job has ended", async (t) => {
  const running = makeMonitor();
  running.monitor.onGarbledReport();
  await running.killed;
  t.is(running.monitor.finish().outcome.ending.kind, "crash");

  const ended = makeMonitor();
  ended.monitor.onReport({ type: "end", ending: { kind: "finished" }, duration: 1 });
  ended.monitor.onGarbledReport();
  t.is(ended.monitor.finish().outcome.ending.kind, "finished");
});

test("a job that is run again streams only what is new", (t) => {
  const chunks = [];
  const { pending } = makePending({ onOutput: (text) => chunks.push(text) });
  pending.stream("abc", 0);
  pending.stream("ab", 0);
  pending.stream("cde", 2);
  t.deepEqual(chunks, ["abc", "de"]);
});

test("an error from onOutput stops the job, and is its only settlement", (t) => {
  const reason = new Error("from the caller");
  const { pending, settlements } = makePending({
    onOutput() {
      throw reason;
    },
  });
  let stops = 0;
  pending.onAbort(() => stops++);
  pending.stream("a", 0);
  pending.finishUnstarted({ kind: "finished" });
  t.deepEqual(settlements, [{ reason }]);
  t.is(stops, 1);
});

test("a signal has one listener for as long as it has unsettled jobs", (t) => {
  const controller = new AbortController();
  const groups = new AbortGroups(() => {});
  const jobs = [makePending(), makePending(), makePending()];
  for (const { pending } of jobs) groups.add(pending, controller.signal);
  jobs[0].pending.finish("outcome");
  t.is(getEventListeners(controller.signal, "abort").length, 1);
  controller.abort("enough");
  t.deepEqual(
    jobs.flatMap(({ settlements }) => settlements),
    [{ value: "outcome" }, { reason: "enough" }, { reason: "enough" }],
  );
  t.is(getEventListeners(controller.signal, "abort").length, 0);
});

test("a process that reports no ending is judged by its exit", (t) => {
  function outcomeOf(exit, output = "") {
    const { monitor } = makeMonitor();
    monitor.onOutput(output);
    return monitor.finish({ code: null, signal: null, ...exit }).outcome;
  }
  t.deepEqual(outcomeOf({ code: 0 }).ending, { kind: "finished" });
  t.like(outcomeOf({ code: 3 }).ending, { kind: "exit", code: 3 });
  t.is(outcomeOf({ signal: "SIGSEGV" }).ending.message, "its process was killed by SIGSEGV");
  t.is(outcomeOf({ error: new Error("no") }).ending.message, "its process could not be started: no");
  const { ending, output } = outcomeOf({ signal: "SIGABRT" }, "mine\n<--- Last few GCs --->\nheap out of memory");
  t.regex(ending.message, /^it ran out of memory/);
  t.is(output, "mine");
});

test("output is cut at the limit, and nothing after that is recorded", async (t) => {
  const { monitor, killed } = makeMonitor();
  monitor.onOutput("a".repeat(OUTPUT_LIMIT + 1));
  monitor.onReport({ type: "end", ending: { kind: "finished" }, duration: 0 });
  await killed;
  const { ending, output } = monitor.finish().outcome;
  t.is(ending.kind, "crash");
  t.is(output.length, OUTPUT_LIMIT);
});

test("a timeout with no heartbeat blames the event loop", async (t) => {
  const { monitor, killed } = makeMonitor(1);
  monitor.onOutput("a".repeat(100_000));
  await killed;
  t.regex(monitor.finish().outcome.ending.message, /never returned to the event loop.*its output had no end$/);
});

test("a command must be an executable file", (t) => {
  t.is(findExecutable(process.execPath), process.execPath);
  for (const command of ["./", "./no-such-file", "a\0b"]) t.throws(() => findExecutable(command), { code: "ENOENT" });
});

test.serial("each worker that cannot start fails one job, with what it printed", async (t) => {
  const folder = makeFolder({ "fail.cjs": 'require("node:fs").writeSync(1, "no luck"); process.exit(7);' });
  const { env } = process;
  process.env = { ...env, NODE_OPTIONS: `--require ${JSON.stringify(join(folder, "fail.cjs"))}` };
  const pool = createPool({ threads: 1 });
  t.teardown(async () => {
    process.env = env;
    await pool.close();
    removeFolder(folder);
  });
  const message = "its process exited with code 7 before it could run anything\nno luck";
  for (const { ending } of await Promise.all([pool.run(makeJob(folder, "")), pool.run(makeJob(folder, ""))])) {
    t.deepEqual(ending, { kind: "crash", message });
  }
});

const posixTest = process.platform === "win32" ? test.skip : test;

posixTest("the reaper for systems with no shell kills the listed groups and removes the folder", async (t) => {
  const folder = makeFolder({ file: "" });
  const job = spawn(process.execPath, ["-e", "process.stdin.resume()"], { detached: true });
  t.teardown(() => job.kill());
  const reaper = spawn(process.execPath, [bundled("reaper"), folder]);
  reaper.stdin.end(`\n${job.pid}\n`);
  const [[, signal], [code]] = await Promise.all([once(job, "exit"), once(reaper, "exit")]);
  t.is(signal, "SIGKILL");
  t.is(code, 0);
  t.false(existsSync(folder));
});
