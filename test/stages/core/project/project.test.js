import { join } from "node:path";
import test from "ava";
import { relativePath } from "../../../../packages/core/src/base/files/paths.ts";
import { patternEntryPoint } from "../../../../packages/core/src/project/resolve/entry-points.ts";
import { ImportGraph } from "../../../../packages/core/src/project/resolve/import-graph.ts";
import { Resolver } from "../../../../packages/core/src/project/resolve/resolver.ts";
import { readTsconfig } from "../../../../packages/core/src/project/tsconfig/read.ts";
import { sourceTsconfigs } from "../../../../packages/core/src/project/tsconfig/select.ts";
import { translateOptions } from "../../../../packages/core/src/project/tsconfig/translate.ts";
import { Disk } from "../../../../packages/core/src/project/workspace/disk.ts";
import { typeScriptMajor } from "../../../../packages/core/src/project/workspace/installed.ts";
import { loadWorkspace } from "../../../../packages/core/src/project/workspace/workspace.ts";
import { project } from "../../../support/project.js";

/** A package named `lib` with these fields and files, and no others. A file given by its name alone is empty. */
async function open(t, manifest, names = [], files = {}) {
  const { root } = project(t, {
    "tsconfig.json": null,
    "src/index.ts": null,
    "package.json": { name: "lib", version: "1.0.0", ...manifest },
    ...Object.fromEntries(names.map((name) => [name, ""])),
    ...files,
  });
  const workspace = await loadWorkspace(root);
  const pkg = workspace.root;
  return {
    root,
    workspace,
    pkg,
    resolver: new Resolver(pkg, workspace, undefined),
    at: (name) => join(root, name),
    /** A resolved file's name, or the reason that there is none. */
    show: (target) => (typeof target === "string" ? relativePath(root, target) : target?.refused),
  };
}

const SOURCES = {
  "a source condition": [{ exports: { source: "./code/a.js", default: "./dist/a.js" } }, "code/a.js"],
  "the source field": [{ main: "dist/x.js", source: "code/a.js" }, "code/a.js"],
  "a bundle's name": [{ main: "dist/esm/deep/a.min.js" }, "src/deep/a.ts"],
  "the module format": [{ main: "dist/a.cjs" }, "src/a.cts", { "src/a.ts": "" }],
  "the package's name": [{ main: "dist/bundle.js" }, "source/lib.js"],
  "the package's name in another case": [{ name: "@big/big-sum.js", main: "dist/bundle.js" }, "src/BigSum.js"],
  "the build's name in another case": [{ main: "dist/uri.min.js" }, "src/URI.ts", { "src/Uri.md": "" }],
  "the built file, before a name in another case": [{ main: "dist/lib.js" }, "dist/lib.js", { "src/Lib.js": "" }],
  "a folder's index": [{ main: "dist/a.js" }, "src/a/index.ts"],
  "JSR's manifest": [{ main: "dist/x.js" }, "code/a.ts", { "jsr.json": { exports: "./code/a.ts" } }],
  "outDir and include": [
    { main: "made/a.js" },
    "code/a.ts",
    { "tsconfig.json": { compilerOptions: { outDir: "made" }, include: ["code/**/*"] } },
  ],
  "`main`, where it is not built": [{ main: "a.js" }, "a.js", { "src/index.js": "" }],
};

for (const [way, [manifest, source, files]] of Object.entries(SOURCES)) {
  test(`source is found by ${way}`, async (t) => {
    const { pkg, resolver, show } = await open(t, manifest, [source], files);
    t.is(show(resolver.find(pkg, ".", "import")), source);
  });
}

const DECLARATIONS = {
  "those that the build copies": ["dist/lib.d.ts", ["type-definitions/lib.d.ts"], "type-definitions/lib.d.ts"],
  "those that `types` names": ["api/lib.d.ts", ["api/lib.d.ts"], "api/lib.d.ts"],
  "those in a folder of types": ["types/index.d.ts", ["types/index.d.ts"], "types/index.d.ts"],
  "its own, if only a build has any": ["dist/lib.d.ts", ["dist/lib.d.ts"], "src/lib.js"],
  "its own, if the compiler writes them": ["made/lib.d.ts", ["made/lib.d.ts"], "src/lib.js"],
};

for (const [which, [types, names, expected]] of Object.entries(DECLARATIONS)) {
  test(`the types of JavaScript source are ${which}`, async (t) => {
    const files = { "tsconfig.types.json": { compilerOptions: { declaration: true, outDir: "made" } } };
    const { pkg, resolver, show } = await open(t, { main: "dist/lib.js", types }, ["src/lib.js", ...names], files);
    t.is(show(resolver.find(pkg, ".", "types")), expected);
    t.is(show(resolver.find(pkg, ".", "import")), "src/lib.js");
  });
}

test("where there is no source, the places that were tried are named", async (t) => {
  const { pkg, resolver, show } = await open(t, { exports: { "./a": "./dist/a.js" } }, ["src/other.ts"]);
  t.regex(show(resolver.find(pkg, "./a", "types")), /for "lib\/a"\. Tried dist\/a\.js, src\/a\.\*\./);
  const wrong = await open(t, { doctest: { entry: "gone.ts" } });
  t.throws(() => wrong.resolver.find(wrong.pkg, ".", "types"), { name: "UsageError", message: /names gone\.ts/ });
});

test("a file is traced to the pattern of `exports` that reaches it", async (t) => {
  const { pkg, resolver, at } = await open(t, { exports: { "./x/*": "./dist/parts/*.js" } }, ["src/parts/a.ts"]);
  t.is(patternEntryPoint(pkg, at("src/parts/a.ts"), resolver).specifier, "lib/x/a");
  t.is(patternEntryPoint(pkg, at("src/b.ts"), resolver), undefined);
});

test("source reaches `imports`, aliases, and a dependency's file with no extension", async (t) => {
  const { resolver, at, show } = await open(
    t,
    { imports: { "#own": "./dist/own.js" } },
    ["src/own.ts", "typings/dep.d.ts", "node_modules/dep/get.js"],
    {
      "node_modules/dep/package.json": {},
      "tsconfig.json": { compilerOptions: { paths: { dep: ["./typings/dep.d.ts"] } } },
    },
  );
  const resolve = (specifier, purpose) => show(resolver.resolve(specifier, at("src/index.ts"), purpose));
  t.is(resolve("#own", "import"), "src/own.ts");
  t.is(resolve("dep", "types"), "typings/dep.d.ts");
  t.is(resolve("dep", "import"), undefined);
  t.is(resolve("dep/get", "import"), "node_modules/dep/get.js");
});

test("the compiler is given only the resolutions that it would not find for itself", async (t) => {
  const { resolver, at, show } = await open(t, { exports: "./src/index.ts" }, ["src/a.ts", "src/doc.ts"], {
    "src/index.ts": '/**\n * import "./doc";\n */\nimport "./a.js";\nimport "./b";\nimport "node:fs";',
    "src/b.ts": Buffer.from("\uFEFFexport {};", "utf16le"),
  });
  const graph = new ImportGraph(resolver);
  graph.addExample(at("example.ts"), 'import "lib";\nimport "lib/hidden";\nimport "./src/a";');
  const table = Object.fromEntries(graph.resolutions.map(({ specifier, file }) => [specifier, show(file)]));
  t.deepEqual(table, { lib: "src/index.ts", "lib/hidden": undefined, "./b": "src/b.ts" });
  t.deepEqual([...graph.files].map(show), ["src/index.ts", "src/a.ts", "src/b.ts"]);
  t.deepEqual(graph.decoded, { [at("src/b.ts")]: "export {};" });
});

test("a tsconfig is read with its bases", async (t) => {
  const base = { outDir: "${configDir}/out", rootDir: "code", strict: true, paths: { a: ["${configDir}/a"] } };
  const { root, at } = await open(t, {}, [], {
    "node_modules/shared/package.json": { tsconfig: "base.json" },
    "node_modules/shared/base.json": { compilerOptions: base, references: [{ path: "other" }] },
    "tsconfig.json": { extends: "shared", compilerOptions: { strict: null }, references: [{ path: "app" }] },
  });
  t.deepEqual(readTsconfig(at("tsconfig.json"), new Disk()), {
    path: at("tsconfig.json"),
    options: { outDir: at("out"), rootDir: at("node_modules/shared/code"), paths: { a: [`${root}/a`] } },
    pathsBase: at("node_modules/shared"),
    references: [at("app/tsconfig.json")],
  });
});

test("a fault in a tsconfig is the user's to correct", async (t) => {
  const { at } = await open(t, {}, [], {
    "a.json": { extends: "./b" },
    "b.json": { extends: "./a.json" },
    "c.json": { extends: "absent" },
    "d.json": { compilerOptions: [] },
  });
  const fails = (name, message) => t.throws(() => readTsconfig(at(name), new Disk()), { name: "UsageError", message });
  fails("a.json", /a\.json extends itself, through .*b\.json/);
  fails("c.json", /Install the project's dependencies/);
  fails("d.json", /must be an object/);
  fails("e.json", /does not exist/);
});

test("a solution-style tsconfig gives way to the one that includes the source", async (t) => {
  const { pkg, workspace, show } = await open(t, {}, ["src/index.ts"], {
    "tsconfig.json": { files: [], references: [{ path: "configs/tests.json" }] },
    "configs/tests.json": { include: ["../test"], references: [{ path: "lib.json" }] },
    "configs/lib.json": { include: ["../src"] },
  });
  t.is(show(sourceTsconfigs(pkg, workspace)[0].path), "configs/lib.json");
});

test("options are translated by the project's version and module rules", (t) => {
  const translate = (given, major = 6, isModule = true) => translateOptions(given, { major, isModule });
  t.like(translate({}, 5), { strict: false, useDefineForClassFields: false, target: "es2022", jsx: "react-jsx" });
  t.like(translate({ module: "Node20" }), { strict: true, module: "node20", target: "es2023" });
  t.like(translate({ moduleResolution: "node16" }), { module: "nodenext", target: "es2025" });
  t.like(translate({ module: "node16" }, 6, false), { module: "preserve", customConditions: ["node"] });
  t.like(translate({ target: "esnxt", jsxFactory: "h", outDir: "a" }), {
    target: "esnxt",
    jsx: "react",
    outDir: undefined,
  });
});

test("a project's TypeScript is the one installed, or else the one asked for", async (t) => {
  const major = async (typescript, files) => {
    const { pkg, workspace } = await open(t, { devDependencies: { typescript } }, [], files);
    return typeScriptMajor(pkg, workspace);
  };
  t.is(await major("^4.9", { "node_modules/typescript/package.json": { version: "5.1.0" } }), 5);
  t.is(await major("npm:fork2@~6.0"), 6);
  t.is(await major("catalog:", { "pnpm-workspace.yaml": "catalog:\n  typescript: ^5.4.0" }), 5);
  t.is(await major("latest"), Infinity);
});

test("a broken workspace file is an error, and a broken fixture is not", async (t) => {
  await t.throwsAsync(open(t, {}, [], { "pnpm-workspace.yaml": "packages: [" }), { message: /is not valid YAML/ });
  await t.throwsAsync(open(t, { doctest: true }), { message: /must be an object of settings/ });
  const { workspace, pkg, at } = await open(t, {}, [], { "fixture/package.json": "{" });
  t.is(workspace.ownerOf(at("fixture")), pkg);
});

test("a member's settings are laid over the root's, and lints are merged", async (t) => {
  const doctest = { alias: "a", lints: { one: "off" } };
  const { workspace, root, at } = await open(t, { workspaces: ["member"], doctest }, [], {
    "member/package.json": { doctest: { lints: { two: "off" } } },
  });
  t.like(workspace.packages[1], {
    name: "member",
    settings: { alias: "a", lints: { one: "off", two: "off" } },
    settingOrigins: { alias: root, lints: at("member") },
  });
});
