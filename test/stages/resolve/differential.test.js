// Node and our resolver are asked about the same specifiers, and must find the same file or give the same code.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import test from "ava";
import { FileSystemCache } from "../../../packages/runner/src/parent/resolve/file-system.ts";
import { resolveImport, resolveRequire } from "../../../packages/runner/src/parent/resolve/node.ts";
import { project } from "../../support/project.js";

const SCRIPTS = ["index.js", "a.js", "both.js", "both/index.js", "lib/index.js", "lib/x.js", "out/x.js", "a b.js"];

/** Every script exports its own path. `lib` and `out` have a `main` of their own. */
function packageAt(folder, manifest, scripts = SCRIPTS) {
  return {
    ...Object.fromEntries(scripts.map((name) => [`${folder}/${name}`, "module.exports = __filename;"])),
    [`${folder}/package.json`]: manifest,
    [`${folder}/lib/package.json`]: { main: "x.js" },
    [`${folder}/out/package.json`]: { main: "x.js" },
  };
}

const ASK_NODE = `import { createRequire } from "node:module";
const require = createRequire(import.meta.url);
const answers = {};
for (const specifier of JSON.parse(process.argv[2])) {
  const imported = await import(specifier).then((module) => module.default, (error) => error.code);
  const required = await (async () => require(specifier))().catch((error) => error.code);
  answers[specifier] = [imported, required];
}
console.log(JSON.stringify(answers));`;

function assertAgreement(t, files, specifiers) {
  const { root } = project(t, { ...files, "app/ask.mjs": ASK_NODE });
  const importer = join(root, "app/ask.mjs");
  const printed = execFileSync(process.execPath, ["--no-warnings", importer, JSON.stringify(specifiers)]);
  const disk = new FileSystemCache();
  const answer = (resolve, specifier) => {
    try {
      return resolve(disk, specifier, importer).path;
    } catch (error) {
      return error.thrown?.code ?? error.code;
    }
  };
  const ours = specifiers.map((item) => [item, [answer(resolveImport, item), answer(resolveRequire, item)]]);
  t.deepEqual(Object.fromEntries(ours), JSON.parse(printed));
}

test("`main` is a file, or a folder with an index", (t) => {
  const mains = [
    ...["lib", "./lib", "lib/", "out", "out/", "both", "a", "a.js", "lib/x", "absent"],
    ...[".", "./", "", "../p0/a.js", "a b.js", 1, ["a.js"], null],
  ];
  const packages = mains.flatMap((main, index) => [
    packageAt(`node_modules/p${index}`, { main }),
    packageAt(`node_modules/no-index${index}`, { main }, SCRIPTS.slice(1)),
  ]);
  const specifiers = mains.flatMap((_, index) => [`p${index}`, `no-index${index}`, `../node_modules/p${index}`]);
  assertAgreement(t, Object.assign({}, ...packages), specifiers);
});

test("a folder needs no package.json, in it or above it", (t) => {
  const script = "module.exports = __filename;";
  const files = { "package.json": null, "app/folder/index.js": script, "node_modules/bare/index.js": script };
  assertAgreement(t, files, ["./folder", "./folder/", "bare", "bare/"]);
});

test("what follows a package's name", (t) => {
  const files = {
    ...packageAt("node_modules/plain", { main: "a.js" }),
    ...packageAt("node_modules/buffer", { main: "a.js" }),
    ...packageAt("node_modules/@scope/plain", {}),
    ...packageAt("node_modules/single", { exports: "./a.js" }),
    ...packageAt("node_modules/unmapped", { exports: null, main: "a.js" }),
    ...packageAt("app", { name: "self", exports: { ".": "./a.js", "./a": "./a.js" } }),
  };
  const names = ["plain", "buffer", "@scope/plain", "single", "unmapped", "self", "absent"];
  const subpaths = ["/", "/a", "/a.js", "/lib", "/lib/", "/out", "/both", "/both/", "/.", "/lib/.."];
  const specifiers = names.flatMap((name) => subpaths.map((subpath) => name + subpath));
  assertAgreement(t, files, [...specifiers, ...names.filter((name) => name !== "buffer")]);
});

test("a package that is nearer hides one that is further", (t) => {
  const files = {
    ...packageAt("node_modules/empty", {}),
    ...packageAt("node_modules/broken", {}),
    ...packageAt("app/node_modules/empty", {}, []),
    ...packageAt("app/node_modules/broken", { main: "absent.js" }, []),
  };
  assertAgreement(t, files, ["empty", "empty/", "empty/a.js", "broken", "broken/", "broken/a.js"]);
});

test("`#/` begins a specifier only if this Node takes it", (t) => {
  const imports = { "#/*": "./*", "#/exact": "./a.js", "#a": "./a.js", "#dep/*": "plain/*" };
  const files = { ...packageAt("app", { imports }), ...packageAt("node_modules/plain", {}) };
  const specifiers = ["#/a.js", "#/exact", "#/absent.js", "#/", "#", "#a", "#a/", "#b", "#dep/a.js"];
  assertAgreement(t, files, specifiers);
  assertAgreement(t, packageAt("app", {}), ["#/a.js", "#", "#a", "#a/"]);
});
