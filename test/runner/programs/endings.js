// Programs about when and how Node exits. Each has `assert` and `util`.
export const passing = {
  "the order of the queues": `setTimeout(() => { console.log("timer"); setImmediate(() => console.log("immediate")); }, 5);
    process.nextTick(() => console.log("tick")); Promise.resolve().then(() => console.log("promise"));
    queueMicrotask(() => console.log("microtask")); console.log("code");`,
  "the order of the queues, with a top-level await": `process.nextTick(() => console.log("tick"));
    Promise.resolve().then(() => console.log("promise")); await null; console.log("after");`,
  "an unref'd timer": 'setTimeout(() => console.log("unreached"), 50_000).unref();',
  "an unref'd server": 'import net from "node:net"; net.createServer().listen(0, "127.0.0.1").unref();',
  beforeExit: `let left = 2; process.on("beforeExit", () => { if (left--) setTimeout(() => console.log(left), 1); });
    process.on("exit", (code) => console.log("exit", code));`,
  "exit with 0": 'try { process.exit(0); } finally { console.log("unreached"); }',
  "exit in a pending await": "setTimeout(() => process.exit(), 1); await new Promise(() => {});",
  "an exit code taken back": 'process.exitCode = 1; process.on("exit", () => { process.exitCode = 0; });',
  "a handled exception":
    'process.on("uncaughtException", (e) => console.log(e.message)); setTimeout(() => { throw new Error("b"); }, 1); throw new Error("a");',
  "a handled rejection": 'process.on("unhandledRejection", (e) => console.log(e)); Promise.reject("a");',
  "a rejection handled in time": "const p = Promise.reject(1); await null; p.catch(() => {});",
  "a floating promise that never settles": "new Promise(() => {});",
  "a child's output": `import { spawnSync } from "node:child_process";
    console.log("a"); spawnSync(process.execPath, ["-p", "'b'"], { stdio: "inherit" }); console.log("c");`,
  "a worker thread": `import { Worker } from "node:worker_threads";
    new Worker('require("worker_threads").parentPort.postMessage([1])', { eval: true }).on("message", (m) => assert.deepEqual(m, [1]));`,
  "a pipeline to standard output": `import { pipeline } from "node:stream/promises";
    await pipeline(["a", "b"], process.stdout, { end: false }); console.log("c");`,
  "a prompt that is closed":
    'import { createInterface } from "node:readline"; createInterface({ input: process.stdin }).close();',
};

export const failing = {
  "a throw stops the queues":
    'setTimeout(() => console.log("unreached"), 1000); console.log("a"); throw new TypeError("a");',
  "a late throw": 'setTimeout(() => { throw new RangeError("a"); }, 20);',
  "a throw in a microtask": 'queueMicrotask(() => { throw new RangeError("a"); });',
  "a throw in a listener":
    'const t = new EventTarget(); t.addEventListener("a", () => { throw new RangeError("a"); }); t.dispatchEvent(new Event("a"));',
  "a floating rejection": 'Promise.reject(new RangeError("a"));',
  "a rejection handled too late":
    'const p = Promise.reject(new RangeError("a")); setTimeout(() => p.catch(() => {}), 20);',
  "a throw with an exit listener": 'process.on("exit", (code) => console.log(code)); throw new RangeError("a");',
  "a throw in an exit listener": 'process.on("exit", () => assert.fail());',
  "an exit code": "process.exitCode = 2;",
  "an exit": 'process.on("exit", (code) => console.log(code)); process.exit(3);',
  "an await that never settles": "await new Promise(() => {});",
  "a stack overflow": "const down = () => down() + 1; down();",
};
