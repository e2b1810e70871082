import test from "ava";
import { Memo } from "../../../../packages/core/src/base/cache/memo.ts";
import { Parsers } from "../../../../packages/core/src/parsers/parsers.ts";
import { TaskQueue } from "../../../../packages/core/src/parsers/task-queue.ts";

const text = "~~~ts\n1;\n~~~\n\n{a b}";

test("an extraction is shared by documents of one text, but not across kinds", async (t) => {
  const parsers = new Parsers();
  const [a, b, mdx] = await Promise.all(["/a.md", "/b.md", "/a.mdx"].map((path) => parsers.extract({ path, text })));
  t.is(a, b);
  t.is(a.examples[0].invalid, undefined);
  t.truthy(mdx.examples[0].invalid);
});

test("a stored answer is given without a parse", async (t) => {
  const first = new Parsers();
  const answer = await first.extract({ path: "/a.md", text });
  const second = new Parsers(new Memo(first.memo.entries().used));
  t.is(await second.extract({ path: "/a.md", text }), answer);
});

test("each task gets its own answer, and one that throws fails alone", async (t) => {
  const queue = new TaskQueue();
  t.teardown(() => queue.close());
  const document = {
    text: "",
    get path() {
      throw new Error("No path.");
    },
  };
  const broken = t.throwsAsync(queue.add({ kind: "extract", document }), { message: "No path." });
  const names = ["a", "b", "c"];
  const facts = await Promise.all(
    names.map((name) => queue.add({ kind: "facts", code: `export let ${name};`, language: "ts" })),
  );
  await broken;
  t.deepEqual(
    facts.map(({ exports }) => exports[0].name),
    names,
  );
});

test("a backlog that is large enough to share with a thread is answered in full", async (t) => {
  const queue = new TaskQueue();
  t.teardown(() => queue.close());
  const names = Array.from({ length: 300 }, (_, index) => `name${index}`);
  const padding = "x".repeat(10_000);
  const facts = await Promise.all(
    names.map((name) => queue.add({ kind: "facts", code: `export let ${name}; // ${padding}`, language: "ts" })),
  );
  t.deepEqual(
    facts.map(({ exports }) => exports[0].name),
    names,
  );
});

test("a task that throws on another thread fails alone, and keeps its stack", async (t) => {
  const queue = new TaskQueue();
  t.teardown(() => queue.close());
  const padding = "x".repeat(10_000);
  const good = { kind: "facts", code: `// ${padding}`, language: "ts" };
  // Every batch has one of these. No regular expression can be tried on a path that has no text.
  const bad = { kind: "extract", document: { text: padding, path: { toString: null } } };
  const tasks = Array.from({ length: 300 }, (_, index) => (index % 3 === 0 ? bad : good));
  const results = await Promise.allSettled(tasks.map((task) => queue.add(task)));
  t.deepEqual(
    results.map(({ status, reason }) => status === "rejected" && reason.stack.includes("documentKindOf")),
    tasks.map((task) => task === bad),
  );
});
