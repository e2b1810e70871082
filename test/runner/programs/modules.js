// Programs about loading modules, and the files that they load. Each has `assert` and `util`.
const REQUIRE = 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);';
const rejects = (specifier, code) => `await assert.rejects(import(${specifier}), { code: "${code}" });`;

export const files = {
  "package.json": {
    name: "self",
    type: "module",
    exports: { "./live": "./live.js" },
    imports: { "#live": { node: "./live.js", default: "./absent.js" }, "#dep/*": "dual/*" },
  },
  "data.json": { a: [1] },
  "live.js":
    "export let n = 0; export function bump() { n++; return this; } export class K { static Inner = class {} }",
  "cycle-a.js": 'import { b } from "./cycle-b.js"; export function a() { return "a"; } export const both = b;',
  "cycle-b.js": 'import { a } from "./cycle-a.js"; export const b = a() + "b";',
  "early-a.js": 'import "./early-b.js"; export const a = 1;',
  "early-b.js": 'import { a } from "./early-a.js"; export const b = a;',
  "slow.js":
    'console.log("slow"); await new Promise((r) => setTimeout(r, 5)); console.log("slow done"); export const v = 1;',
  "after-slow.js": 'import { v } from "./slow.js"; console.log("after", v);',
  "quick.js": 'console.log("quick");',
  "rejects.js": 'await null; throw new RangeError("late");',
  "throws.js": 'console.log("once"); throw new RangeError("early");',
  "function.js": "export default function () {}\n(0)",
  "class.js": "export default class {}\n[0]",
  "arrow.js": "#!/usr/bin/env node\nexport /* a */ default\n() => {}",
  "stars.js": `export * from "./one.js"; export * from "./two.js"; export * as live from "./live.js";
    export { n as "odd name" } from "./live.js"; export * from "cjs"; export { sep } from "node:path";`,
  "one.js": "export const clash = 1, { one, rest: [uno] } = { one: 1, rest: [1] }; export default 1;",
  "two.js": 'export const clash = 2; export { one } from "./one.js";',
  "self.js": "export const a = 1; export function viaThis() { return this.a; }",
  "bad.js": "export const = 1;",
  "recent.js": "export const pattern = /(?i:a)/;",
  "passes-on.js": 'import "./recent.js";',
  "text.txt": "a",
  "folder/index.js": "",
  "node_modules/cjs/package.json": { main: "lib/main" },
  "node_modules/cjs/lib/main.js": `exports.named = 1; exports.change = () => { exports.named++; }; exports["hid" + "den"] = 1;
    exports.sloppy = (function () { return this === globalThis; })(); exports.load = () => import("dual"); return;`,
  "node_modules/cjs/again.js": 'module.exports = require("./lib/main");',
  "node_modules/cjs/marked.js": 'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = 1;',
  "node_modules/cjs/ring-a.js": 'exports.early = 1; exports.seen = require("./ring-b").seen; exports.late = 1;',
  "node_modules/cjs/ring-b.js": 'exports.seen = Object.keys(require("./ring-a"));',
  "node_modules/cjs/detected.js": "export const detected = true;",
  "node_modules/dual/package.json": {
    exports: {
      ".": { import: "./i.mjs", require: "./r.cjs" },
      "./x/*.js": ["bad", "./x/*.mjs"],
      "./x/private/*": null,
      "./out": "../cjs/again.js",
    },
  },
  "node_modules/dual/i.mjs": 'export default "import";',
  "node_modules/dual/r.cjs": 'module.exports = "require";',
  "node_modules/dual/x/a.mjs": "export const url = import.meta.url;",
};

export const passing = {
  "live bindings": `import { n, bump } from "./live.js"; import * as all from "./live.js";
    assert.equal(bump(), undefined); assert.deepEqual([n, all.n, { n }], [1, 1, { n: 1 }]);
    assert.throws(() => { n = 2; }, TypeError); assert.throws(() => { ({ n } = {}); }, TypeError);
    assert.throws(() => { all.n = 2; }, TypeError);`,
  "imports in every position": `import { n, K, bump } from "./live.js"
    bump\`\`
    new K; new K.Inner(); class L extends K { n = n; [n]() {} } const { a = n, [n]: b } = { 1: 2 }
    n: for (;;) break n
    assert.deepEqual([new L().n, a, b, typeof n, bump?.()], [1, 1, 2, "number", undefined])`,
  "names that hide an import": `import { n } from "./live.js";
    console.log(((n) => n)(1), (function n() { return typeof n; })(), (() => { { var n = 2; } return n; })());
    { let n = 3; console.log(n); } for (const n of [4]) console.log(n); try { throw 5; } catch (n) { console.log(n); }
    switch (n) { case 0: let n = 6; console.log(n); } console.log(((a = n) => { var n = 7; return a; })(), class n { static a = n.name }.a);`,
  "a cycle": 'import { both } from "./cycle-a.js"; assert.equal(both, "ab");',
  "top-level await lets siblings run": 'import "./after-slow.js"; import "./quick.js"; console.log("entry");',
  "two imports of a waiting module":
    'const [a, b] = await Promise.all([import("./slow.js"), import("./slow.js")]); assert.ok(a === b && a.v);',
  "a failure is kept": `const [a, b] = [await import("./throws.js").catch((e) => e), await import("./throws.js").catch((e) => e)];
    assert.ok(a === b && a instanceof RangeError); await assert.rejects(import("./rejects.js"), RangeError);`,
  "default exports":
    'import a from "./function.js"; import b from "./class.js"; import c from "./arrow.js"; console.log(a.name, b.name, c.name);',
  namespaces: `import * as all from "./stars.js"; import * as live from "./live.js";
    console.log(Object.keys(all).filter((key) => key !== "module.exports"), live, "clash" in all, all.default, String(all[Symbol.toStringTag]));
    assert.equal(all.live, live); assert.equal(await import("./live.js"), live);
    console.log(Object.getPrototypeOf(live), Object.isExtensible(live), Object.getOwnPropertyDescriptor(live, "n"), { ...live }.n);`,
  "a namespace as this":
    'import * as self from "./self.js"; assert.equal(self.viaThis(), 1); assert.equal(self.absent, undefined);',
  "CommonJS from an ES module": `import cjs, { named, change, sloppy } from "cjs"; import { named as again } from "cjs/again.js";
    import marked from "cjs/marked.js"; import * as all from "cjs"; import { detected } from "cjs/detected.js";
    change(); console.log(named, again, cjs.named, sloppy, marked, all.hidden, detected, (await cjs.load()).default);`,
  require: `${REQUIRE} console.log(require("dual"), require("./data.json"), require("cjs/ring-a"), require("#live").n);
    assert.equal(require("cjs"), (await import("cjs")).default); assert.equal(require("util"), util);
    const first = require("cjs"); delete require.cache[require.resolve("cjs")]; assert.notEqual(require("cjs"), first);
    assert.throws(() => require("absent"), { code: "MODULE_NOT_FOUND" });`,
  "require of an ES module": `${REQUIRE} console.log(require("./one.js").__esModule, require("./live.js").__esModule, require("./one.js").uno);
    assert.throws(() => require("./slow.js"), { code: "ERR_REQUIRE_ASYNC_MODULE" });`,
  resolution: `import * as a from "self/live"; import * as b from "#live"; import { url } from "#dep/x/a.js";
    assert.equal(a, b); assert.equal(url, import.meta.resolve("dual/x/a.js")); assert.notEqual(await import("./live.js?v=1"), a);
    assert.equal((await import("data:text/javascript,export default 1")).default, 1);`,
  "Node's error codes": [
    rejects('"absent"', "ERR_MODULE_NOT_FOUND"),
    rejects('"./live"', "ERR_MODULE_NOT_FOUND"),
    rejects('"./folder"', "ERR_UNSUPPORTED_DIR_IMPORT"),
    rejects('"dual/i.mjs"', "ERR_PACKAGE_PATH_NOT_EXPORTED"),
    rejects('"dual/x/private/a.js"', "ERR_PACKAGE_PATH_NOT_EXPORTED"),
    rejects('"dual/out"', "ERR_INVALID_PACKAGE_TARGET"),
    rejects('"#absent"', "ERR_PACKAGE_IMPORT_NOT_DEFINED"),
    rejects('"node:absent"', "ERR_UNKNOWN_BUILTIN_MODULE"),
    rejects('"./text.txt"', "ERR_UNKNOWN_FILE_EXTENSION"),
    'await assert.rejects(import("./bad.js"), SyntaxError);',
  ].join("\n"),
  JSON: `import data from "./data.json" with { type: "json" }; assert.deepEqual(data, { a: [1] });
    assert.equal((await import("./data.json", { with: { type: "json" } })).default, data);`,
  "import.meta": `console.log(import.meta.url, import.meta.dirname, import.meta.filename, process.argv[1], process.cwd());
    console.log(import.meta.resolve("./absent.js"), import.meta.resolve("fs"));`,
  "a file that the program writes": `import { rmSync, writeFileSync } from "node:fs"; ${REQUIRE}
    const file = import.meta.dirname + "/written" + process.pid + ".cjs";
    for (const n of [1, 22]) { writeFileSync(file, "module.exports = " + n); assert.equal(require(file), n); delete require.cache[file]; }
    rmSync(file);`,
  "syntax that only some versions of Node have": `const loads = await import("./recent.js").then(() => true, () => false);
    assert.equal(await import("./passes-on.js").then(() => true, () => false), loads);`,
  "direct eval": 'import { n } from "./live.js"; assert.equal(eval("n"), 0);',
};

export const failing = {
  "a missing export": 'import { absent } from "./live.js"; console.log("unreached");',
  "a missing export of a built-in": 'import { absent } from "node:fs";',
  "an export that the lexer cannot see": 'import { hidden } from "cjs";',
  "an ambiguous export": 'import { clash } from "./stars.js";',
  "a default through a star": 'import a from "./stars.js";',
  "JSON with no attribute": 'import data from "./data.json";',
  "a read too early in a cycle": 'import "./early-a.js";',
  "a dependency that rejects": 'import "./rejects.js"; console.log("unreached");',
  "a dependency that does not parse": 'import "./quick.js"; import "./bad.js";',
};
