// Each test has one stage throw, on the example or the document that says `POISON`.
import { mock } from "node:test";
import test from "ava";
import { BundlerHost } from "../../../../packages/service/src/session/bundler-host.ts";
import { Collector } from "../../../../packages/core/src/extract/collector.ts";
import { CompilerError, PackageStages, UsageError } from "../../../../packages/core/src/index.ts";
import { ImportGraph } from "../../../../packages/core/src/project/resolve/import-graph.ts";
import { doctest, fence, MANIFEST, project, verdictOf } from "../../../support/project.js";

const isPoisoned = (value) => JSON.stringify(value).includes("POISON");

/** Has a method throw whenever `applies` holds for its arguments, until the test ends. */
function sabotage(t, { prototype }, name, applies, error = undefined) {
  const original = prototype[name];
  const method = mock.method(prototype, name, function sabotaged(...args) {
    if (applies(...args)) throw error ?? new TypeError("Injected.");
    return original.apply(this, args);
  });
  t.teardown(() => method.mock.restore());
}

const ASSEMBLY = [PackageStages, "assemble", ({ example }) => isPoisoned(example.code.text)];
const STAGES = {
  assembly: ASSEMBLY,
  "a shared Program": [ImportGraph, "addExample", (_path, text) => isPoisoned(text)],
  running: [BundlerHost, "addFilesOf", (unit) => isPoisoned(unit.main.text)],
};
const PAGE = [fence("double(1); // => 2"), fence('"POISON";'), fence('double("a");'), fence("double(reader);")].join(
  "",
);

for (const [stage, place] of Object.entries(STAGES)) {
  test.serial(`a fault in ${stage} fails one example, and --accept does not take it`, async (t) => {
    sabotage(t, ...place);
    const { ok, examples } = await doctest({ cwd: project(t, { "README.md": PAGE }).root, accept: true });
    t.false(ok);
    t.deepEqual(examples.map(verdictOf), ["passed", "crash", "compile-error TS2345", "known"]);
    t.like(examples[1], { diagnosis: "mistake", problems: [{ line: 4 }] });
    const [{ message, hint }] = examples[1].problems;
    t.regex(message, /^This is a fault of tskeptic, and not of the example\. TypeError: Injected\.\n/);
    t.regex(message, /^at \S*sabotaged \(faults\.test\.js:\d+:\d+\)$/m);
    t.regex(hint, /report it.*`ignore`/);
  });
}

test.serial("a fault in the second reading fails one example", async (t) => {
  sabotage(t, PackageStages, "assemble", ({ example, completion }) => completion && isPoisoned(example.code.text));
  const page = [fence("const a = 1;"), fence('double(a); "POISON";'), fence("double(a);")].join("");
  const { examples } = await doctest({ cwd: project(t, { "README.md": page }).root });
  t.like(examples, [{ status: "passed" }, { problems: [{ kind: "crash" }] }, { diagnosis: "fragment" }]);
});

test.serial("`ignore` gets around a fault, even where ignored blocks are checked", async (t) => {
  sabotage(t, ...ASSEMBLY);
  const { root } = project(t, {
    "package.json": { ...MANIFEST, doctest: { lints: { "needless-ignore": "warn" } } },
    "README.md": fence('"POISON";', "ts ignore") + fence("1;", "ts ignore"),
  });
  const { ok, examples, warnings } = await doctest({ cwd: root });
  t.true(ok);
  t.deepEqual(examples.map(verdictOf), ["ignored", "ignored"]);
  t.like(warnings, [{ line: 4 }]);
});

test.serial("a fault in extraction fails that document and those that need it, and is not cached", async (t) => {
  const { root } = project(t, {
    "README.md": fence("1;") + fence("2;", "ts,skt-a"),
    "README.md.skt.md": fence('"POISON";\n{}', "ts,skt-a"),
    "docs/a.md": fence('"POISON";'),
  });
  sabotage(t, Collector, "addExample", ({ code }) => isPoisoned(code.text));
  const { examples } = await doctest({ cwd: root });
  t.deepEqual(examples.map(verdictOf), ["passed", "crash", "crash"]);
  t.regex(examples[2].problems[0].message, /fault of tskeptic, and not of the document\. TypeError: Injected/);
  t.regex(examples[2].problems[0].hint, /`exclude`/);
  mock.restoreAll();
  t.true((await doctest({ cwd: root })).ok);
});

for (const error of [new UsageError("Misuse."), new CompilerError("Dead.")]) {
  test.serial(`a ${error.name} still ends the run`, async (t) => {
    sabotage(t, ...ASSEMBLY, error);
    await t.throwsAsync(doctest({ cwd: project(t, { "README.md": PAGE }).root }), { is: error });
  });
}

test.serial("once a run is stopped, no further example is assembled", async (t) => {
  const stop = new AbortController();
  const assemble = mock.method(PackageStages.prototype, "assemble", async () => {
    stop.abort(new Error("Stopped."));
    throw new TypeError("Injected.");
  });
  t.teardown(() => assemble.mock.restore());
  const { root } = project(t, { "README.md": fence("1;").repeat(50) });
  await t.throwsAsync(doctest({ cwd: root, signal: stop.signal }), { message: "Stopped." });
  t.is(assemble.mock.callCount(), 1);
});
