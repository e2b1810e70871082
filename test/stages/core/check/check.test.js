import { join } from "node:path";
import test from "ava";
import { hasNoInterop, withoutInterop } from "../../../../packages/core/src/check/as-commonjs.ts";
import { Checker } from "../../../../packages/core/src/check/checker.ts";
import { environmentOf } from "../../../../packages/core/src/check/environment.ts";
import { Library } from "../../../../packages/core/src/check/library.ts";
import { moduleScopeOverlay } from "../../../../packages/core/src/check/overlays.ts";
import { PackedDeclarations } from "../../../../packages/core/src/check/packed-declarations.ts";
import { Programs } from "../../../../packages/core/src/check/programs.ts";
import { sourceOffset } from "../../../../packages/core/src/check/source-map.ts";
import { Memo } from "../../../../packages/core/src/base/cache/memo.ts";
import { CompilerError, OptionsError } from "../../../../packages/core/src/compiler/compiler.ts";
import { Disk } from "../../../../packages/core/src/project/workspace/disk.ts";
import { loadWorkspace } from "../../../../packages/core/src/project/workspace/workspace.ts";
import { MANIFEST, project } from "../../../support/project.js";

/** The check stage over a compiler that finds no errors, but for `overrides`, and records what it is asked. */
async function setUp(t, overrides = {}, signal = undefined) {
  const { root } = project(t);
  const workspace = await loadWorkspace(root);
  const environment = await environmentOf(workspace.root, workspace);
  const asked = { specs: [], emits: [], disposals: 0 };
  const compiler = {
    async createProgram(spec) {
      // One Program serves only to list the files that all have.
      const isCounted = spec.roots.some((path) => !path.endsWith("tskeptic-empty.mts"));
      if (isCounted) asked.specs.push(spec);
      await overrides.createProgram?.();
      return {
        fileNames: async () => spec.roots,
        scriptsAmong: async () => [],
        parseErrors: async () => [],
        typeErrors: async () => [],
        deprecations: async () => [],
        async emit(files) {
          asked.emits.push(files.length);
          return Object.fromEntries(files.map((file) => [file, { code: file, mappings: "" }]));
        },
        async dispose() {
          if (isCounted) asked.disposals++;
        },
        ...overrides,
      };
    },
  };
  const programs = new Programs(environment, async () => compiler);
  const unit = (name, { text = "", ...fields } = {}) => ({
    main: { path: join(root, `${name}.ts`), text, segments: [], preludeEnd: 0 },
    files: [],
    requirements: {},
    runs: true,
    typeChecks: [],
    ...fields,
  });
  const checker = new Checker(programs, new PackedDeclarations(environment, programs), new Memo(), { signal });
  return { root, asked, unit, programs, checker, library: new Library(environment, programs, new Memo()) };
}

test("Units of one turn share a Program, and are emitted in growing batches", async (t) => {
  const { asked, unit, checker } = await setUp(t);
  const units = Array.from({ length: 100 }, (_, index) => unit(`example-${index}`));
  const results = await Promise.all(units.map((item) => checker.check(item)));
  t.is(asked.specs.length, 1);
  t.deepEqual(asked.emits, [16, 64, 20]);
  t.deepEqual(Object.keys(results[99].emitted), [units[99].main.path]);
});

test("a Unit with its own requirements has its own Program, which is then freed", async (t) => {
  const { asked, unit, checker, programs } = await setUp(t);
  const lax = unit("lax", { requirements: { options: { strict: false } }, runs: false });
  const [, checked] = await Promise.all([checker.check(unit("plain")), checker.check(lax)]);
  t.deepEqual(checked, { diagnostics: [], types: [] });
  t.deepEqual(
    asked.specs.map(({ options }) => options.strict),
    [true, false],
  );
  await new Promise((resolve) => setImmediate(resolve));
  t.is(asked.disposals, 1);
  await programs.dispose();
  t.is(asked.disposals, 2);
});

test("a module that is not found has a note on why", async (t) => {
  const typeErrors = async ([file]) => [{ file, start: 7, end: 27, code: 2307, message: "", syntactic: false }];
  const { unit, checker } = await setUp(t, { typeErrors });
  const { diagnostics, emitted } = await checker.check(unit("a", { text: 'import "flat-shapes/hidden";' }));
  t.like(diagnostics, [{ note: 'The "exports" of flat-shapes do not list "./hidden".' }]);
  t.is(emitted, undefined);
});

test("a failure of the compiler reaches every Unit that waits for it", async (t) => {
  const failures = [
    [{ createProgram: () => Promise.reject(new OptionsError("No.")) }, { name: "UsageError", message: /: No\. Corr/ }],
    [{ typeErrors: () => Promise.reject(new CompilerError("Dead.")) }, { name: "CompilerError" }],
    [{ emit: async () => ({}) }, { message: /emitted nothing/ }],
  ];
  for (const [overrides, expected] of failures) {
    const { unit, checker } = await setUp(t, overrides);
    await Promise.all(["a", "b"].map((name) => t.throwsAsync(checker.check(unit(name)), expected)));
  }
});

test("a fault with one Unit fails no other in its batch", async (t) => {
  const isBad = (file) => file.endsWith("example-20.ts");
  const faults = [
    { typeErrors: async (files) => (files.some(isBad) ? Promise.reject(new TypeError("A bug.")) : []) },
    { emit: async (files) => Object.fromEntries(files.filter((file) => !isBad(file)).map((file) => [file, {}])) },
  ];
  for (const overrides of faults) {
    const { unit, checker } = await setUp(t, overrides);
    const units = Array.from({ length: 100 }, (_, index) => unit(`example-${index}`));
    const results = await Promise.allSettled(units.map((item) => checker.check(item)));
    const failed = results.flatMap(({ status }, index) => (status === "rejected" ? index : []));
    t.deepEqual(failed, [20]);
  }
});

test("a cancelled run creates no Program", async (t) => {
  const { asked, unit, checker } = await setUp(t, {}, AbortSignal.abort(new Error("Stopped.")));
  await t.throwsAsync(checker.check(unit("a")), { message: "Stopped." });
  t.deepEqual(asked.specs, []);
});

test("disposing passes over a closed compiler, and no other failure", async (t) => {
  const disposeWith = async (error) => {
    const { library, programs } = await setUp(t, { dispose: () => Promise.reject(error) });
    await library.warm();
    await programs.dispose();
  };
  await t.notThrowsAsync(disposeWith(new CompilerError("Stopped.")));
  await t.throwsAsync(disposeWith(new TypeError("A bug.")), { message: "A bug." });
});

test("the library's files are compiled in one request, even after a Program has failed", async (t) => {
  const failures = [new CompilerError("Once.")];
  const createProgram = () => failures.length > 0 && Promise.reject(failures.pop());
  const { root, asked, library } = await setUp(t, { createProgram });
  const files = ["a.ts", "b.ts"].map((name) => join(root, name));
  library.expect(files);
  await t.throwsAsync(library.warm(), { message: "Once." });
  await library.warm();
  const compiled = await Promise.all(files.map((file) => library.compile(file)));
  t.deepEqual(
    compiled.map(({ code }) => code),
    files,
  );
  t.deepEqual(asked.emits, [2]);
});

test("when packed, private members are not, and ambient files that import source are left out", async (t) => {
  const { root } = project(t, {
    "package.json": { ...MANIFEST, files: ["dist"], workspaces: ["tools"] },
    "tools/package.json": { name: "tools", private: true },
    "src/plain.d.ts": "declare const PLAIN: 1;",
    "src/importing.d.ts": 'import "./index.ts";\ndeclare global {}',
  });
  const workspace = await loadWorkspace(root);
  const { tarballs, ambient } = await environmentOf(workspace.root, workspace, { packed: true });
  t.deepEqual([...tarballs.keys()], [workspace.root]);
  t.deepEqual(ambient, [join(root, "src/plain.d.ts")]);
});

test("under Node's rules, the package.json above an example is made an ES module's", (t) => {
  const { root } = project(t, { "docs/package.json": { name: "site" }, "broken/package.json": "{" });
  const paths = ["a.ts", "docs/guide/a.ts", "broken/a.ts"].map((name) => join(root, name));
  t.deepEqual(moduleScopeOverlay(paths, { module: "nodenext" }, new Disk()), {
    [join(root, "docs/package.json")]: '{"name":"site","type":"module"}',
    [join(root, "broken/package.json")]: '{"type":"module"}',
  });
  t.deepEqual(moduleScopeOverlay(paths, { module: "preserve" }, new Disk()), {});
});

test("before TypeScript 6, a CommonJS build makes a namespace import a `require`", (t) => {
  t.true(hasNoInterop({ module: "CommonJS" }, 5));
  t.false(hasNoInterop({ module: "commonjs" }, 6));
  t.false(hasNoInterop({ module: "esnext", esModuleInterop: false }, 5));
  const code = withoutInterop('import * as a from "a";\nimport * as b from "b";', (specifier) => specifier === "a");
  t.is(code, 'const a = require("a");\nimport * as b from "b";');
});

test("a place in emitted code maps to the mapping before it, or else the one after", (t) => {
  // Column 2 of the first line comes from the start of the source's second line.
  const emitted = { code: "", mappings: "EACA" };
  t.is(sourceOffset(emitted, "a\u2028b", 1, 9), 2);
  t.is(sourceOffset(emitted, "a\u2028b", 1, 1), 2);
  t.is(sourceOffset(emitted, "a\u2028b", 2, 1), undefined);
});
