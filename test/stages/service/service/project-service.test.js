import { existsSync } from "node:fs";
import { join } from "node:path";
import { mock } from "node:test";
import test from "ava";
import { ProgramFactory } from "../../../../packages/core/src/check/program-factory.ts";
import { PackageStages, UsageError } from "../../../../packages/core/src/index.ts";
import { ProjectService } from "../../../../packages/service/src/index.ts";
import { doctest, fence, MANIFEST, project, SHAPES, verdictOf } from "../../../support/project.js";

function serving(t, files, options) {
  const p = project(t, files);
  const service = new ProjectService({ cwd: p.root, ...options });
  t.teardown(() => service.close());
  return { ...p, service };
}

const verdictsOf = async (report) => (await report).examples.map(verdictOf);
const namesOf = async (report) => (await report).examples.map(({ file, line }) => `${file}:${line}`);

function spy(t, { prototype }, name) {
  const method = mock.method(prototype, name);
  t.teardown(() => method.mock.restore());
  return () => method.mock.calls.map((call) => call.arguments[0]);
}

test.serial("diagnose checks the unsaved text, runs nothing and writes nothing", async (t) => {
  const page = fence('throw new Error("Ran.");') + fence("double(1); // => 3") + fence("double(mine);");
  const { service, root, read } = serving(t, { "README.md": page }, { update: true, accept: true });
  t.deepEqual(await verdictsOf(service.diagnose("README.md")), ["passed", "passed", "compile-error TS2304"]);

  service.setText("README.md", `Moved.\n\n${fence('double("one");')}`);
  const { ok, examples } = await service.diagnose(join(root, "README.md"));
  t.false(ok);
  t.like(examples, [{ file: "README.md", problems: [{ code: "TS2345", line: 4, column: 8 }] }]);

  service.setText("README.md", "No example.");
  t.like(await service.diagnose("README.md"), { ok: true, summary: { passed: 0, failed: 0 } });
  service.setText("README.md", undefined);
  t.is((await service.diagnose("README.md")).examples.length, 3);
  service.setText("README.md", "Unsaved.");
  await t.throwsAsync(service.run(), { instanceOf: UsageError, message: /"accept" cannot go with an unsaved text/ });
  t.is(read("README.md"), page);
  t.false(existsSync(join(root, "doctest-baseline.jsonl")));
});

test.serial("an edit to a page keeps the library's Program, and redoes what borrows from the page", async (t) => {
  const declaring = (value) => fence(`const size = ${value};`);
  const { service } = serving(t, {
    "a.md": declaring("square(1)") + fence("area(size);"),
    "b.md": fence("double(1);"),
    "c.md": fence("area(size);"),
    "d.md": declaring("square(2)"),
  });
  await service.run();
  const programs = spy(t, ProgramFactory, "create");
  const assembled = spy(t, PackageStages, "assemble");

  service.setText("b.md", fence("double(2);"));
  t.deepEqual(await namesOf(service.rerun()), ["b.md:1"]);
  t.is(assembled().length, 1);
  t.like(programs(), [{ roots: { length: 1 } }]);
  t.is(programs().length, 1);

  service.setText("a.md", declaring('"large"') + fence("area(size);"));
  t.deepEqual(await namesOf(service.rerun()), ["a.md:1", "a.md:4", "c.md:1"]);
  t.deepEqual(await namesOf(service.rerun()), []);
});

test.serial("files that it has read are checked unasked, and others once it is told", async (t) => {
  const reading = 'import { readFileSync } from "node:fs";\nreadFileSync("data.txt", "utf8"); // => "a"';
  const { service, write } = serving(t, {
    "README.md": fence("double(1);"),
    "data.md": fence(reading),
    "data.txt": "a",
  });
  t.deepEqual(await verdictsOf(service.rerun()), ["passed", "passed"]);
  t.deepEqual(await verdictsOf(service.diagnose("README.md")), ["passed"]);

  write({ "src/index.ts": SHAPES.replace("double = (n: number)", "double = (n: number, m: number)") });
  t.deepEqual(await verdictsOf(service.diagnose("README.md")), ["compile-error TS2554"]);
  t.like(await verdictsOf(service.rerun()), ["compile-error TS2554"]);

  write({ "data.txt": "b", "new.md": fence("1;") });
  service.noteChange("data.txt");
  service.noteChange("new.md");
  t.deepEqual(await verdictsOf(service.rerun()), ["mismatch", "passed"]);
});

test.serial("run takes paths, places and results, and an empty list is no example", async (t) => {
  const { service } = serving(t, { "a.md": fence("1;") + fence("1; // => 2"), "docs/b.md": fence("2;") });
  const { examples } = await service.run();
  const failed = examples.filter(({ status }) => status === "failed");
  t.deepEqual(await namesOf(service.run(failed)), ["a.md:4"]);
  t.deepEqual(await namesOf(service.run(["docs", "a.md:1"])), ["a.md:1", "docs/b.md:1"]);
  t.deepEqual(await namesOf(service.run([])), []);
});

test.serial("an unsaved text reaches neither the cache nor the file", async (t) => {
  const page = fence("double(1); // => 2");
  const { service, root, read } = serving(t, { "README.md": page }, { update: true });
  t.true((await doctest({ cwd: root })).ok);
  service.setText("src/index.ts", SHAPES.replace("n * 2", "n * 3"));
  service.setText("README.md", `Unsaved.\n\n${page}`);
  const { examples, warnings } = await service.run();
  t.like(examples, [{ problems: [{ actual: "3" }] }]);
  t.like(warnings, [{ rule: "not-updated" }]);
  t.is(read("README.md"), page);
  t.true((await doctest({ cwd: root })).ok);
});

test.serial("an error or an abort ends one call, and closing ends them all", async (t) => {
  const { service } = serving(t, { "README.md": fence("double(1);") });
  await t.throwsAsync(service.diagnose("absent.md"), { instanceOf: UsageError, message: /absent\.md does not exist/ });
  t.throws(() => service.setText("README.md", 1), { instanceOf: UsageError });

  service.setText("package.json", JSON.stringify({ ...MANIFEST, doctest: { timeout: "long" } }));
  await t.throwsAsync(service.diagnose("README.md"), { instanceOf: UsageError, message: /"timeout"/ });
  service.setText("package.json", undefined);

  const stop = new AbortController();
  const reason = new Error("Stopped.");
  const aborted = service.run(undefined, { signal: stop.signal, onEvent: () => stop.abort(reason) });
  const next = service.rerun();
  await t.throwsAsync(aborted, { is: reason });
  t.deepEqual(await verdictsOf(next), ["passed"]);

  const waiting = t.throwsAsync(service.run(), { message: /closed/ });
  await service.close();
  await waiting;
  t.throws(() => new ProjectService({ timeout: -1 }), { instanceOf: UsageError });
});

test.serial("a flag is the setting of its name, in every package", async (t) => {
  const files = (settings) => ({
    "package.json": { ...MANIFEST, doctest: settings },
    "loose.json": { compilerOptions: { strict: false, lib: ["es2022"], types: [] } },
    "README.md": fence("document.title;") + fence("document.querySelector(selector);") + fence("(a) => a;"),
  });
  const given = { environment: "happy-dom", tsconfig: "loose.json", noRun: true };
  const diagnoses = ({ examples }) => examples.map(({ status, diagnosis }) => diagnosis ?? status);
  const byFlags = await doctest({ cwd: project(t, files({ environment: "node" })).root, ...given });
  const bySettings = await doctest({ cwd: project(t, files(given)).root });
  t.deepEqual(diagnoses(byFlags), ["passed", "fragment", "passed"]);
  t.deepEqual(byFlags.examples, bySettings.examples);
});
