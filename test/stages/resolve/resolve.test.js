// enhanced-resolve is pinned. These fail if a new version words its errors differently, or moves a hook.
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import test from "ava";
import { targetFor } from "../../../packages/resolve/src/index.ts";
import { FileSystemCache } from "../../../packages/runner/src/parent/resolve/file-system.ts";
import { project } from "../../support/project.js";

/** Gives a function from a specifier to what `import` and `require` find, or the codes of their errors. */
function setUp(t, files) {
  const { root } = project(t, files);
  const { resolver } = new FileSystemCache(["custom"]);
  const importer = join(root, "app/main.js");
  const outcome = (find) => {
    try {
      const path = find();
      return path && relative(root, path).replaceAll("\\", "/");
    } catch (error) {
      return error.code;
    }
  };
  return (specifier) => [
    outcome(() => fileURLToPath(resolver.importUrl(specifier, importer))),
    outcome(() => resolver.requirePath(specifier, importer)),
  ];
}

test("in `exports`, the longest prefix wins, and `null` hides", (t) => {
  const exports = { "./*": [{ browser: "./web/*.js" }, null, "./all/*.js"], "./a/*": "./a/*.js", "./a/own/*": null };
  const select = (subpath) => targetFor(exports, subpath, ["node"]);
  t.deepEqual(["./b", "./a/$b", "./a/own/b", "."].map(select), ["./all/b.js", "./a/$b.js", undefined, undefined]);
  t.is(targetFor({ ".": "./a.js", import: "./a.js" }, ".", ["import"]), undefined);
  t.is(targetFor({ "#a": { node: "dep" } }, "#a", ["node"]), "dep");
});

test("a target of `exports` is taken as it stands, where webpack would go on looking", (t) => {
  const exports = { "./list": ["./absent.js", "./a.js"], "./bare": "./a", "./old/": "./", "./c": { custom: "./a.js" } };
  const find = setUp(t, { "node_modules/dep/package.json": { exports }, "node_modules/dep/a.js": "" });
  t.deepEqual(find("dep/list"), ["node_modules/dep/absent.js", undefined]);
  t.deepEqual(find("dep/bare"), ["node_modules/dep/a", undefined]);
  t.deepEqual(find("dep/c"), ["node_modules/dep/a.js", "node_modules/dep/a.js"]);
  for (const hidden of ["dep/old/a.js", "dep/old/", "dep"]) {
    t.deepEqual(find(hidden), ["ERR_PACKAGE_PATH_NOT_EXPORTED", "ERR_PACKAGE_PATH_NOT_EXPORTED"]);
  }
});

test("only `require` takes a file for a package, or looks past the nearest package of a name", (t) => {
  const find = setUp(t, {
    "node_modules/single.js": "",
    "node_modules/dep/a.js": "",
    "app/node_modules/dep/package.json": {},
  });
  t.deepEqual(find("single"), ["ERR_MODULE_NOT_FOUND", "node_modules/single.js"]);
  t.deepEqual(find("dep/a.js"), ["app/node_modules/dep/a.js", "node_modules/dep/a.js"]);
});

test("to `require`, a dot is the folder, and `#` and `?` are part of a name", (t) => {
  const find = setUp(t, { "app.js": "", "app/index.js": "", "app/a.js": "", "app/b#c.js": "" });
  const required = [".", "./b#c", "./a.js?query", "./a.js#part", ""].map((specifier) => find(specifier)[1]);
  t.deepEqual(required, ["app/index.js", "app/b#c.js", undefined, undefined, undefined]);
});

test("a fault in `imports` has Node's code", (t) => {
  const find = setUp(t, { "package.json": { imports: { "#root": "/a.js", "#gone": "gone", "#loop": "#loop" } } });
  t.deepEqual(find("#root"), ["ERR_INVALID_PACKAGE_TARGET", "ERR_INVALID_PACKAGE_TARGET"]);
  t.deepEqual(find("#gone"), ["ERR_MODULE_NOT_FOUND", undefined]);
  t.deepEqual(find("#loop"), ["ERR_MODULE_NOT_FOUND", undefined]);
  t.deepEqual(find("#a/"), ["ERR_INVALID_MODULE_SPECIFIER", "ERR_INVALID_MODULE_SPECIFIER"]);
});
