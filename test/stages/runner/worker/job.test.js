import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { intercept } from "../../../../packages/runner/src/worker/base/intercept.ts";
import { JobHolder } from "../../../../packages/runner/src/worker/base/job-holder.ts";
import { Inbox } from "../../../../packages/runner/src/worker/ipc/inbox.ts";
import { MessageReader } from "../../../../packages/runner/src/worker/ipc/message-reader.ts";
import { Snapshot } from "../../../../packages/runner/src/worker/isolation/snapshot.ts";
import { endingAtExit } from "../../../../packages/runner/src/worker/job/exit.ts";
import { RunningJob } from "../../../../packages/runner/src/worker/job/running-job.ts";
import { toThrown } from "../../../../packages/runner/src/worker/job/thrown.ts";
import { ModuleStore } from "../../../../packages/runner/src/worker/loader/module-store.ts";
import { createNamespace, createPartialNamespace } from "../../../../packages/runner/src/worker/loader/namespace.ts";
import { ModuleRequests } from "../../../../packages/runner/src/worker/loader/requests.ts";
import { fakeOutbox } from "./fakes.js";

/** Reads these messages from a pipe that gives `size` bytes at a time. */
function readerOf(messages, size) {
  const bytes = Buffer.from(messages.map((message) => `${JSON.stringify(message)}\n`).join(""));
  let offset = 0;
  return new MessageReader((buffer) => {
    if (offset >= bytes.length) throw new Error("it would block");
    const length = bytes.copy(buffer, 0, offset, offset + size);
    offset += length;
    return length;
  });
}

test("messages are read whole, wherever the reads end", (t) => {
  const messages = [{ text: "é😀\n" }, { text: "" }, { text: "long ".repeat(9) }];
  for (const size of [1, 2, 3, 7, 1000]) {
    const reader = readerOf(messages, size);
    t.deepEqual([reader.next(), reader.next(), reader.next()], messages);
  }
});

test("jobs that are handed back are dropped, but their modules are kept", (t) => {
  const job = (name, round) => ({ type: "job", name, round });
  const messages = [job("a", 0), job("b", 0), { type: "answer", name: "answer" }, job("c", 0), job("d", 1)];
  const outbox = fakeOutbox();
  const kept = [];
  const inbox = new Inbox(readerOf(messages, 5), outbox, ({ name }) => kept.push(name));
  t.is(inbox.nextJob().name, "a");
  t.is(inbox.ask("why").name, "answer");
  t.deepEqual(outbox.sent, [{ type: "question", question: "why" }]);
  inbox.handBackJobs();
  t.is(inbox.nextJob().name, "d");
  t.deepEqual(kept, ["a", "b", "answer", "c", "d"]);
});

test("a holder without a job says so", (t) => {
  t.throws(() => new JobHolder().current, { message: /before the process had a job/ });
});

test("an interceptor is removed without trace, unless the job has replaced it", (t) => {
  const owner = Object.assign(Object.create({ inherited: (n) => n }), { own: (n) => n, replaced() {} });
  const { own } = owner;
  const remove = intercept(owner, ["own", "inherited", "replaced", "absent"], (call, [n]) => call([n + 1]));
  t.deepEqual([owner.own(1), owner.inherited(1), owner.own.name], [2, 2, "own"]);
  owner.replaced = "the job's";
  remove();
  t.deepEqual(Reflect.ownKeys(owner), ["own", "replaced"]);
  t.like(owner, { own, replaced: "the job's" });
});

test("a snapshot sees each kind of change, and passes over accessors that hold no state", (t) => {
  const changes = {
    nothing() {},
    value: (root) => (root.options.depth = 3),
    key: (root) => (root.options.more = 1),
    prototype: (root) => Object.setPrototypeOf(root.options, null),
    lock: (root) => Object.preventExtensions(root.options),
    accessor: (root) => (root.limit = 2),
  };
  const goesUnseen = (name) => {
    let limit = 1;
    const root = {
      options: { depth: 2 },
      get limit() {
        return limit;
      },
      set limit(value) {
        limit = value;
      },
      get fresh() {
        return {};
      },
      get broken() {
        throw new Error("not here");
      },
    };
    const snapshot = new Snapshot(root);
    changes[name](root);
    return snapshot.isUnchanged();
  };
  t.deepEqual(Object.keys(changes).filter(goesUnseen), ["nothing"]);
});

test("an exit is told by its code, by who set it, and by whether the entry was still awaiting", (t) => {
  const told = (code, calledExit, entrySettled) => endingAtExit({ code, calledExit, entrySettled });
  t.deepEqual(told(0, false, true), { kind: "finished" });
  t.deepEqual(told(0, true, false), { kind: "finished" });
  t.is(told(0, false, false).code, 13);
  t.regex(told(13, false, false).message, /never settled/);
  t.is(told(13, true, false).message, "it called process.exit(13)");
  t.is(told(13, false, true).message, "it ended with process.exitCode set to 13");
  t.is(told(2, false, false).message, "it ended with process.exitCode set to 2");
});

test("an exit listener that throws fails the job, and a refusal makes the network the likely cause", (t) => {
  const outbox = fakeOutbox();
  const job = new RunningJob({ network: "none" }, outbox);
  job.start();
  job.networkRefused = true;
  job.onProcessEvent("exit", 0, () => {
    throw "late";
  });
  t.like(outbox.sent, [
    { type: "start" },
    { type: "end", ending: { kind: "thrown", thrown: { message: "late" } }, likelyCause: "network" },
  ]);
  t.true(job.ended);
  t.is(outbox.quits, 1);
});

test("a stack gives only the frames that are in the job's files", (t) => {
  const file = resolve("a (b).js");
  const message = `quoting\n    at quoted (${file}:9:9)`;
  const frames = [
    `named (${file}:1:2)`,
    `async ${pathToFileURL(file)}:3:4`,
    `Object.<anonymous> (${file}:5:6)`,
    `heading (${file}:0:1)`,
    `eval (eval at run (${file}:7:7), <anonymous>:1:1)`,
    `own (${globalThis.__filename}:1:1)`,
    "node:internal/timers:1:1",
    "Array.map (<anonymous>)",
  ];
  const stack = `${file}:8\nlet a b;\n      ^\n\nError: ${message}\n    at ${frames.join("\n    at ")}`;
  t.deepEqual(toThrown({ message, stack, code: "E" }), {
    name: "Error",
    message,
    code: "E",
    frames: [
      { file, line: 8, column: 7 },
      { file, line: 1, column: 2, name: "named" },
      { file, line: 3, column: 4 },
      { file, line: 5, column: 6 },
    ],
  });
});

test("any value can be thrown", (t) => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  t.deepEqual(
    [null, { a: 1 }, proxy].map((value) => toThrown(value).message),
    ["null", "{ a: 1 }", "a value that cannot be inspected"],
  );
});

test("an answer is kept for the worker, a volatile import for the job, and a volatile require not at all", (t) => {
  const asked = [];
  const inbox = {
    ask({ kind, specifier }) {
      asked.push(`${kind} ${specifier}`);
      return { plan: {}, volatile: specifier === "written" };
    },
  };
  const { answers } = new ModuleStore();
  const runJob = () => {
    const requests = new ModuleRequests(1, inbox, answers);
    for (const question of ["import stable", "import written", "require written"]) {
      const [kind, specifier] = question.split(" ");
      requests.plan(specifier, { path: resolve("a.js") }, kind);
      requests.plan(specifier, { path: resolve("b.js") }, kind);
    }
    return asked.splice(0);
  };
  t.deepEqual(runJob(), ["import stable", "import written", "require written", "require written"]);
  t.deepEqual(runJob(), ["import written", "require written", "require written"]);
});

test("a script is compiled again only if its text has changed", (t) => {
  const store = new ModuleStore();
  const compile = (id, script) => store.scriptOf({ id, path: "a.js", script });
  const first = compile(1, "1");
  t.is(compile(2, "1"), first);
  t.not(compile(3, "2"), first);
  t.throws(() => store.recordOf(4), { message: /not sent module 4/ });
});

test("a namespace is live, read-only and not extensible", (t) => {
  let value = 1;
  const namespace = createNamespace(() => new Map([["a", () => value]]));
  t.false(Object.isExtensible(namespace));
  t.true(Reflect.preventExtensions(namespace));
  value = 2;
  t.deepEqual(Object.entries(namespace), [["a", 2]]);
  t.is(Object.prototype.toString.call(namespace), "[object Module]");
  t.false(Reflect.set(namespace, "a", 3) || Reflect.defineProperty(namespace, "b", {}));
  t.false(Reflect.deleteProperty(namespace, "a") || Reflect.setPrototypeOf(namespace, {}));
});

test("a partial namespace loads the rest only when it is asked for more", (t) => {
  let loaded = false;
  const partial = createPartialNamespace(new Map([["a", () => 1]]), () => {
    loaded = true;
    return Object.freeze({ a: 1, b: 2 });
  });
  t.is(partial.a, 1);
  t.false(loaded);
  t.deepEqual({ ...partial }, { a: 1, b: 2 });
  t.true("b" in partial);
  t.false(Reflect.deleteProperty(partial, "b"));
});

test("under a runtime that is not Node, an uncaught error is reported", async (t) => {
  const runtool = new URL("../../../../packages/runner/src/worker/modes/runtool.ts", import.meta.url);
  const program = `import { supervise } from ${JSON.stringify(runtool)};
    globalThis.Bun = {};
    await supervise({ marker: "#", path: "a.js", network: "none", channel: true }, async () => {
      globalThis[Symbol.for("tskeptic.begin")]();
      Math.random();
      globalThis[Symbol.for("tskeptic.channel")].send("hello");
      setImmediate(() => { throw "late"; });
    });`;
  const { code, stdout } = await new Promise((resolve) => {
    const args = ["--import=tsx", "--input-type=module", "--eval", program];
    execFile(process.execPath, args, (error, stdout) => resolve({ code: error?.code, stdout }));
  });
  const lines = stdout.trim().split("\n");
  const [start, message, end] = lines.map((line) => JSON.parse(line.slice(line.indexOf("{"))));
  t.is(code, 1);
  t.deepEqual([start, message], [{ type: "start" }, { type: "message", data: "hello", draws: 1 }]);
  t.deepEqual(end.ending, { kind: "thrown", thrown: { name: "", message: "late", frames: [] } });
});
