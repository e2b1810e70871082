import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { GraphCache } from "../../../../packages/runner/src/parent/graph/graph-cache.ts";
import { ModuleGraph } from "../../../../packages/runner/src/parent/graph/graph.ts";
import { planEntry } from "../../../../packages/runner/src/parent/graph/plan.ts";
import { PlanEncoder } from "../../../../packages/runner/src/parent/graph/records.ts";
import { handleModuleRequest } from "../../../../packages/runner/src/parent/graph/requests.ts";
import { writeGraph } from "../../../../packages/runner/src/parent/program/write.ts";
import { makeFolder, makeHost, removeFolder } from "../../../runner/harness.js";

function setUp(t, files, modules) {
  const folder = makeFolder(files);
  t.teardown(() => removeFolder(folder));
  const graph = new ModuleGraph(modules && makeHost(folder, modules));
  const importer = join(folder, "entry.js");
  const entry = (code, commonjs) => graph.createEntry(importer, { code, commonjs });
  return {
    folder,
    graph,
    entry,
    plan: (code) => planEntry(graph, entry(code)),
    request: (fields) => handleModuleRequest({ graph, entry: entry(""), standalone: false }, { importer, ...fields }),
    /** The file that a specifier leads to, or the code of the error. */
    locate(specifier, kind = "import") {
      const { path, code } = graph.locate(specifier, importer, kind);
      if (code) return code;
      return path.startsWith(folder) ? relative(folder, path).replaceAll(sep, "/") : path;
    },
  };
}

const stepNames = ({ steps }) => steps.map(({ path }) => basename(path));

test("exports and imports resolve as in Node", (t) => {
  const { locate } = setUp(t, {
    "package.json": { name: "self", exports: "./a.js", imports: { "#dep": "dep", "#fs": "fs", "#up": "../a.js" } },
    "a.js": "",
    "node_modules/dep/package.json": {
      exports: {
        ".": { browser: "./none.js", require: "./r.js", default: ["invalid", "./i.js"] },
        "./x/*": "./*.js",
        "./x/private/*": null,
        "./empty": [],
        "./number": [1],
        "./out": "./../a.js",
      },
    },
    "node_modules/dep/i.js": "",
    "node_modules/dep/r.js": "",
    "node_modules/mixed/package.json": { exports: { ".": "./a.js", import: "./a.js" } },
    "node_modules/corrupt/package.json": "{",
  });
  const expected = {
    self: "a.js",
    dep: "node_modules/dep/i.js",
    "dep/x/r": "node_modules/dep/r.js",
    "dep/x/private/r": "ERR_PACKAGE_PATH_NOT_EXPORTED",
    "dep/x/../r": "ERR_INVALID_MODULE_SPECIFIER",
    "dep/empty": "ERR_PACKAGE_PATH_NOT_EXPORTED",
    "dep/number": "ERR_INVALID_PACKAGE_TARGET",
    "dep/out": "ERR_INVALID_PACKAGE_TARGET",
    mixed: "ERR_INVALID_PACKAGE_CONFIG",
    corrupt: "ERR_INVALID_PACKAGE_CONFIG",
    "#dep": "node_modules/dep/i.js",
    "#fs": "node:fs",
    "#up": "ERR_INVALID_PACKAGE_TARGET",
    "#absent": "ERR_PACKAGE_IMPORT_NOT_DEFINED",
  };
  for (const [specifier, result] of Object.entries(expected)) t.is(locate(specifier), result, specifier);
  t.is(locate("#dep", "require"), "node_modules/dep/r.js");
  t.is(locate("#fs", "require"), "node:fs");
});

test("import and require differ as in Node", (t) => {
  const { locate } = setUp(t, {
    "a.js": "",
    "folder/index.json": "1",
    "node_modules/old/package.json": { main: "lib" },
    "node_modules/old/lib/index.js": "",
  });
  const expected = {
    "./a": ["ERR_MODULE_NOT_FOUND", "a.js"],
    "./folder": ["ERR_UNSUPPORTED_DIR_IMPORT", "folder/index.json"],
    "./a.js/below": ["ERR_MODULE_NOT_FOUND", "MODULE_NOT_FOUND"],
    "./a\0b": ["ERR_MODULE_NOT_FOUND", "MODULE_NOT_FOUND"],
    old: ["node_modules/old/lib/index.js", "node_modules/old/lib/index.js"],
    "@scope": ["ERR_INVALID_MODULE_SPECIFIER", "MODULE_NOT_FOUND"],
    "node:absent": ["ERR_UNKNOWN_BUILTIN_MODULE", "ERR_UNKNOWN_BUILTIN_MODULE"],
    "other:a": ["ERR_UNSUPPORTED_ESM_URL_SCHEME", "MODULE_NOT_FOUND"],
  };
  for (const [specifier, results] of Object.entries(expected)) {
    t.deepEqual([locate(specifier), locate(specifier, "require")], results, specifier);
  }
});

test("an import that Node would refuse fails the plan, with Node's error", async (t) => {
  const { plan } = setUp(t, {
    "a.mjs": "export const x = 1;",
    "b.mjs": "export const x = 2;",
    "both.mjs": 'export * from "./a.mjs"; export * from "./b.mjs";',
    "loop.mjs": 'export { x } from "./loop.mjs";',
    "c.cjs": "",
    "d.json": "1",
    "e.txt": "",
  });
  const expected = {
    'import { x } from "./both.mjs";': /conflicting star exports for name 'x'/,
    'import { x } from "./loop.mjs";': /does not provide an export named 'x'/,
    'import { x } from "./c.cjs";': /^Named export 'x' not found/,
    'import { x } from "node:fs";': /does not provide an export named 'x'/,
    'import "./d.json";': /needs an import attribute/,
    'import "./a.mjs" with { type: "json" };': /is not of type "json"/,
    'import "./a.mjs" with { type: "css" };': /"css" is not supported/,
    'import "./e.txt";': /^Unknown file extension ".txt"/,
    'import "data:text/plain,a";': /^Unknown module format: text\/plain/,
  };
  for (const [code, message] of Object.entries(expected)) t.regex((await plan(code)).message, message);
});

test("a module is skipped only if its package validly declares no side effects, and it is in no cycle", async (t) => {
  const declaration = "export const a = Date.now();";
  const { plan } = setUp(t, {
    "pure/package.json": { sideEffects: [] },
    "pure/skipped.mjs": declaration,
    "pure/first.mjs": `import "./second.mjs"; ${declaration}`,
    "pure/second.mjs": `import "./first.mjs"; ${declaration}`,
    "corrupt/package.json": "{",
    "corrupt/kept.mjs": declaration,
  });
  const planned = await plan('import "./pure/skipped.mjs"; import "./pure/first.mjs"; import "./corrupt/kept.mjs";');
  t.deepEqual(stepNames(planned), ["second.mjs", "first.mjs", "kept.mjs", "entry.js"]);
});

test("a dependency that runs code is skipped with the package that has no side effects, unless it is used", async (t) => {
  const { plan } = setUp(t, {
    "pure/package.json": { sideEffects: false },
    "pure/index.mjs": 'export * from "./plain.mjs"; export * from "./user.mjs"; export { part } from "noisy";',
    "pure/plain.mjs": "export const plain = 1;",
    "pure/user.mjs": 'import { part } from "noisy"; export const user = () => part;',
    "pure/polyfilled.mjs": 'import "noisy"; export const other = 1;',
    "impure/package.json": {},
    "impure/user.mjs": 'import { part } from "noisy"; export const user = () => part;',
    "node_modules/noisy/package.json": { exports: "./noisy.mjs" },
    "node_modules/noisy/noisy.mjs": 'export * from "./part.mjs"; globalThis.noise = true;',
    "node_modules/noisy/part.mjs": "export const part = 1;",
  });
  const unused = await plan('import { plain } from "./pure/index.mjs";');
  t.deepEqual(stepNames(unused), ["plain.mjs", "entry.js"]);
  t.deepEqual(stepNames({ steps: unused.trusted }), ["noisy.mjs"]);

  const evaluatesIt = async (code) => stepNames(await plan(code)).includes("noisy.mjs");
  t.true(await evaluatesIt('import { user } from "./pure/index.mjs";'));
  t.true(await evaluatesIt('import { part } from "./pure/index.mjs";'));
  t.true(await evaluatesIt('import "./pure/index.mjs"; import "noisy";'));
  t.true(await evaluatesIt('import "./pure/polyfilled.mjs";'));
  t.true(await evaluatesIt('import "./impure/user.mjs";'));
});

test("a worker is sent each module once, and the entry every time", async (t) => {
  const { graph, plan } = setUp(t, { "a.cjs": 'require("./b.json"); require("./c.mjs");', "b.json": "1", "c.mjs": "" });
  const planned = await plan('import "./a.cjs";');
  const encoder = new PlanEncoder();
  const sent = () => encoder.encode(graph, planned).records.map(({ path }) => basename(path));
  t.deepEqual(sent(), ["a.cjs", "entry.js", "b.json"]);
  t.deepEqual(sent(), ["entry.js"]);
});

test("only import.meta.resolve accepts a missing file", async (t) => {
  const { folder, request } = setUp(t, {});
  const resolve = (kind, specifier) => request({ ask: "resolve", kind, specifier });
  t.like(await resolve("import", "./absent.js"), { resolved: pathToFileURL(join(folder, "absent.js")).href });
  t.like(await resolve("import", "absent"), { failure: { code: "ERR_MODULE_NOT_FOUND" } });
  t.like(await resolve("import", "//["), { failure: { code: "ERR_INVALID_URL" } });
  t.like(await resolve("require", "./absent.js"), { failure: { code: "MODULE_NOT_FOUND" } });
});

test("a file that has changed is read again when a job asks for it", async (t) => {
  const { folder, request } = setUp(t, { "a.json": "1" });
  const load = () => request({ ask: "load", kind: "require", specifier: "./a.json" });
  t.like(await load(), { volatile: true, plan: { root: { source: { text: "1" } } } });
  writeFileSync(join(folder, "a.json"), "22");
  t.is((await load()).plan.root.source.text, "22");
});

test("forgetting a file drops its source, and forgetting a package.json drops all", async (t) => {
  const { folder } = setUp(t, {});
  const host = makeHost(folder, { "a.ts": "", "b.ts": "" });
  const graphs = new GraphCache();
  async function loadsAfterForgetting(...names) {
    graphs.forget(names.map((name) => join(folder, name)));
    const graph = graphs.graphFor(host);
    await planEntry(graph, graph.createEntry(join(folder, "entry.js"), { code: 'import "./a.ts"; import "./b.ts";' }));
    return host.loads.splice(0).map((path) => basename(path));
  }
  t.deepEqual(await loadsAfterForgetting(), ["a.ts", "b.ts"]);
  t.deepEqual(await loadsAfterForgetting("b.ts"), ["b.ts"]);
  t.deepEqual(await loadsAfterForgetting("package.json"), ["a.ts", "b.ts"]);
});

test("a written program imports leniently, and its frames map back", async (t) => {
  const { folder, graph, entry } = setUp(t, {}, { "index.ts": "export default 1;", "data.json": '{ "key": 2 }' });
  const code =
    'import one, { absent } from "lib";\nimport * as data from "./data.json";\nexport default [one, absent, data.key];';
  const file = join(folder, "out", "program.mjs");
  const mapFrame = await writeGraph(graph, entry(code, true), file, "entry");
  t.deepEqual((await import(pathToFileURL(file).href)).default, [1, undefined, 2]);

  const original = join(folder, "entry.js");
  t.deepEqual(mapFrame({ file, line: 5, column: 3 }), { file: original, line: 3, column: 3 });
  t.deepEqual(mapFrame({ file, line: 2, column: 1 }), { file: original, line: 2, column: 23 });
  t.is(mapFrame({ file: join(folder, "out", "modules", "shim.mjs"), line: 1, column: 1 }), undefined);
  const elsewhere = { file: join(folder, "other.js"), line: 1, column: 1 };
  t.is(mapFrame(elsewhere), elsewhere);
});

test("a written program keeps the errors of code that cannot be loaded", async (t) => {
  const { folder, graph, entry } = setUp(t, {}, { "index.ts": "export let a b" });
  const file = join(folder, "program.mjs");
  await writeGraph(graph, entry("export const"), file, "entry");
  t.is(readFileSync(file, "utf8"), "export const");
  t.deepEqual(readdirSync(folder), ["program.mjs"]);

  await writeGraph(graph, entry('import { a } from "lib"; import { b } from "hidden"; a(b);'), file, "entry");
  await t.throwsAsync(import(pathToFileURL(file).href), { name: "SyntaxError", message: "Unexpected token" });
});
