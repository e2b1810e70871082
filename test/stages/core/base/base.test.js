import fs, { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { Cache } from "../../../../packages/core/src/base/cache/cache.ts";
import { Memo } from "../../../../packages/core/src/base/cache/memo.ts";
import { parseConfig } from "../../../../packages/core/src/base/files/json.ts";
import { splitSpecifier } from "../../../../packages/core/src/base/files/paths.ts";
import { entriesOf, statOf } from "../../../../packages/core/src/base/files/stat.ts";
import { batched, forEachLimited } from "../../../../packages/core/src/base/scheduling.ts";
import { decode, encode } from "../../../../packages/core/src/base/text/encoding.ts";
import { excerptOf, matchesOf, offsetIn, pick, without } from "../../../../packages/core/src/base/text/excerpt.ts";
import { LineIndex } from "../../../../packages/core/src/base/text/lines.ts";
import { nearMiss } from "../../../../packages/core/src/base/text/suggest.ts";
import { Thread } from "../../../../packages/core/src/base/thread.ts";
import { folder, project } from "../../../support/project.js";

const CACHE = "node_modules/.cache/tskeptic";

/** One run that asks the cache one question. It gives `fresh` unless the cache had an answer. */
async function ask(root, fresh, { inputs = [], dependsOn = [], started = Infinity } = {}) {
  const file = new Cache(root, started).open("name", dependsOn);
  const answer = await file.memo.answer(["question"], async () => fresh);
  file.save(inputs);
  return answer;
}

test("the cache keeps an answer until an input, or what it depends on, changes", async (t) => {
  const root = folder(t);
  const inputs = [join(root, "absent")];
  t.is(await ask(root, 1, { inputs }), 1);
  t.is(await ask(root, 2, { inputs }), 1);
  writeFileSync(inputs[0], "");
  t.is(await ask(root, 3, { inputs }), 3);
  t.is(await ask(root, 4, { inputs, dependsOn: ["other"] }), 4);
});

test("nothing is cached if an input changed during the run", async (t) => {
  const { root } = project(t);
  await ask(root, 1, { inputs: [join(root, "package.json")], started: 0 });
  t.is(await ask(root, 2), 2);
});

test("a damaged cache file is a miss", async (t) => {
  const damages = [
    (path) => writeFileSync(path, ""),
    (path) => writeFileSync(path, readFileSync(path, "utf8").replace("stale", "wrong")),
    (path) => {
      rmSync(path);
      mkdirSync(path);
    },
  ];
  for (const damage of damages) {
    const root = folder(t);
    await ask(root, "stale");
    const [name] = readdirSync(join(root, CACHE));
    damage(join(root, CACHE, name));
    t.is(await ask(root, "fresh"), "fresh");
    t.deepEqual(readdirSync(join(root, CACHE)), [name]);
  }
});

test.serial("a full or read-only disk costs the cache only its answers, and a bug is not hidden", async (t) => {
  const askWhileFailing = async (method, error) => {
    const root = folder(t);
    const original = fs[method];
    fs[method] = () => {
      throw error;
    };
    syncBuiltinESMExports();
    try {
      await ask(root, 1);
    } finally {
      fs[method] = original;
      syncBuiltinESMExports();
    }
    return ask(root, 2);
  };
  const systemError = (code) => Object.assign(new Error(code), { code, syscall: "any" });
  t.is(await askWhileFailing("writeFileSync", systemError("ENOSPC")), 2);
  t.is(await askWhileFailing("mkdirSync", systemError("EROFS")), 2);
  await t.throwsAsync(askWhileFailing("writeFileSync", new TypeError("A bug.")), { message: "A bug." });
});

test("a memo forgets a failure", async (t) => {
  const memo = new Memo();
  await t.throwsAsync(memo.answer(["a"], () => Promise.reject(new Error("Once."))));
  t.false(memo.hasGrown);
  t.is(await memo.answer(["a"], async () => 1), 1);
  t.is(await memo.answer(["a"], async () => 2), 1);
});

test("an answer that is only for later runs is kept if there is a cache, and not otherwise", async (t) => {
  const answersFrom = async (cache) => {
    const { memo } = cache.open("file");
    const ask = (answer) =>
      memo.answerAcrossRuns(
        () => ["a"],
        async () => answer,
      );
    return [await ask(1), await ask(2)];
  };
  t.deepEqual(await answersFrom(new Cache(project(t, {}).root)), [1, 1]);
  t.deepEqual(await answersFrom(new Cache(undefined)), [1, 2]);
});

test("a path that cannot be reached has no stats and no entries", (t) => {
  const { root } = project(t, { loop: { link: "loop" } });
  for (const name of ["absent", "loop", "package.json/below", "a\0b", "long".repeat(2000)]) {
    t.is(statOf(join(root, name)), undefined);
    t.deepEqual(entriesOf(join(root, name)), []);
  }
  t.throws(() => statOf(undefined), { code: "ERR_INVALID_ARG_TYPE" });
});

test("a configuration file may have comments, and any fault in it is the user's to correct", (t) => {
  t.deepEqual(parseConfig('// Note\n{ "a": 1, }', "a.json"), { a: 1 });
  t.deepEqual(parseConfig("", "a.json"), {});
  const fails = (text, message) => t.throws(() => parseConfig(text, "a.json"), { name: "UsageError", message });
  fails('{\n"a" 1 }', /^a\.json:2:5 is not valid JSON \(colon expected\)/);
  fails("[]", /must hold a JSON object/);
  fails("[".repeat(100_000), /nested too deeply/);
});

test("a specifier is split after its package's name", (t) => {
  t.deepEqual(splitSpecifier("a"), { name: "a", subpath: "." });
  t.deepEqual(splitSpecifier("a/b/c"), { name: "a", subpath: "./b/c" });
  t.deepEqual(splitSpecifier("@a"), { name: "@a", subpath: "." });
  t.deepEqual(splitSpecifier("@a/b"), { name: "@a/b", subpath: "." });
  t.deepEqual(splitSpecifier("@a/b/c"), { name: "@a/b", subpath: "./c" });
});

test("text is decoded as it was encoded", (t) => {
  const text = "const price = '5 €'; // café";
  const marked = ["utf-8", "utf-16le", "utf-16be"].map((charset) => ({ charset, byteOrderMark: true }));
  const unmarked = [...marked, { charset: "windows-1252" }].map(({ charset }) => ({ charset, byteOrderMark: false }));
  for (const encoding of [...marked, ...unmarked]) t.deepEqual(decode(encode(text, encoding)), { text, encoding });
  t.is(encode("→", { charset: "windows-1252", byteOrderMark: false }), undefined);
  t.is(decode(Buffer.from([0xfe, 0xff, 0, 0x61, 0])).text, "a");
});

test("each character of an excerpt maps to itself in the document", (t) => {
  const documents = fc.string({ unit: fc.constantFrom("a", "b", " ", "\n", "\r\n") });
  const mapsBack = (document) => {
    const whole = excerptOf(document);
    const excerpt = without(whole, matchesOf(whole.text, / +/g));
    const mapped = Array.from(excerpt.text, (_, at) => document[offsetIn(excerpt, at)]).join("");
    return excerpt.text === document.replace(/[ \r]/g, "") && mapped === excerpt.text;
  };
  t.notThrows(() => fc.assert(fc.property(documents, mapsBack), { seed: 1 }));
  const adjacent = [
    { start: 0, end: 1 },
    { start: 1, end: 3 },
  ];
  t.deepEqual(pick(excerptOf("abcde", 1), adjacent), { text: "bcd", runs: [[0, 3, 1]] });
});

test("lines end in any of three ways", (t) => {
  const index = new LineIndex("a\r\nb\rc\nd");
  t.deepEqual(index.positionAt(6), { line: 3, column: 2 });
  t.is(index.offsetAt(2, 1), 3);
  t.is(index.offsetAt(9, 1), 7);
});

test("only a near miss is suggested", (t) => {
  const known = ["ignore", "compile_fail"];
  const suggestions = ["ignor", "ignoer", "compil_fal", "igno"].map((word) => nearMiss(word, known));
  t.deepEqual(suggestions, ["ignore", "ignore", "compile_fail", undefined]);
});

test("the calls of one turn make one batch", async (t) => {
  const batches = [];
  const double = batched(async (items) => {
    batches.push(items);
    return (item) => item * 2;
  });
  t.deepEqual(await Promise.all([double(1), double(2)]), [2, 4]);
  await double(3);
  t.deepEqual(batches, [[1, 2], [3]]);
});

test("no more items are worked on at once than the limit", async (t) => {
  const events = [];
  await forEachLimited([1, 2, 3], 2, async (item) => {
    events.push(`start ${item}`);
    await Promise.resolve();
    events.push(`end ${item}`);
  });
  t.deepEqual(events, ["start 1", "start 2", "end 1", "end 2", "start 3", "end 3"]);
});

test("when a thread dies, pending and later calls are rejected", async (t) => {
  const thread = new Thread(new URL("data:text/javascript,process.exit(3)"));
  await t.throwsAsync(thread.call("first"), { message: "its thread exited with code 3" });
  await t.throwsAsync(thread.call("second"), { message: "its thread exited with code 3" });
});
