// Generated package layouts must resolve as they do for real Node and real tsc.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { ENV, fence, project, REPOSITORY } from "../support/project.js";

const SEED = Number(process.env.LAYOUTS_SEED ?? 1);
const STEMS = ["index", "a", "deep/index", "deep/a"];
const SCRIPTS = STEMS.flatMap((stem) => [".js", ".mjs", ".cjs"].map((extension) => stem + extension));
const SUBPATHS = ["", "/a", "/a.js", "/deep", "/deep/a", "/deep/a.js", "/x/a"];
const PRIVATE_SPECIFIERS = ["#a", "#x/a", "#absent"];
const CUSTOM_CONDITION = "custom";

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const mapOf = (keys, value) => fc.dictionary(fc.constantFrom(...keys), value, { minKeys: 1, maxKeys: 3 });

/** A path, `null`, a list of paths, or conditions two deep. */
function targets(paths, conditions) {
  const path = fc.constantFrom(...paths);
  const leaf = fc.oneof({ arbitrary: path, weight: 8 }, fc.constant(null), fc.array(path, { maxLength: 2 }));
  return fc.oneof(leaf, mapOf(conditions, leaf), mapOf(conditions, fc.oneof(leaf, mapOf(conditions, leaf))));
}

function manifests(conditions, morePaths) {
  const exact = targets([...SCRIPTS.map((file) => `./${file}`), ...morePaths], conditions);
  const pattern = targets(["./*", "./*.js", "./deep/*.mjs", "./deep/*"], conditions);
  const some = (model) => fc.record(model, { requiredKeys: [] });
  const subpaths = some({ ".": exact, "./a": exact, "./*": pattern, "./x/*": pattern, "./deep/": fc.constant("./") });
  return fc.record({
    type: optional(fc.constantFrom("module", "commonjs")),
    main: optional(fc.constantFrom("a.js", "./a", "deep", "a.cjs", "a.mjs", "absent.js")),
    exports: optional(fc.oneof(exact, subpaths, subpaths)),
    imports: optional(some({ "#a": fc.oneof(exact, fc.constantFrom("node:absent", "absent")), "#x/*": pattern })),
  });
}

/** Packages named `p0` and so on. Each lacks a few of the files that it may name. */
function layouts(count, manifest) {
  const layout = fc.record({ manifest, missing: fc.subarray(SCRIPTS, { maxLength: 3 }), jsIsModule: fc.boolean() });
  return fc.sample(layout, { seed: SEED, numRuns: count, unbiased: true }).map((fields, index) => ({
    ...fields,
    name: `p${index}`,
    scripts: SCRIPTS.filter((file) => !fields.missing.includes(file)),
  }));
}

/** A project with the packages in `folder`, where `packages` makes them the members of a workspace. */
function projectWith(t, packages, folder, filesOf, more) {
  const entries = packages.flatMap((layout) => {
    const files = { "package.json": { name: layout.name, ...layout.manifest }, ...filesOf(layout) };
    return Object.entries(files).map(([file, content]) => [`${folder}/${layout.name}/${file}`, content]);
  });
  const compilerOptions = { module: "nodenext", strict: true, types: [], customConditions: [CUSTOM_CONDITION] };
  return project(t, {
    "package.json": { private: true, type: "module", workspaces: ["packages/*"] },
    "tsconfig.json": { compilerOptions: { ...compilerOptions, noEmit: true }, include: ["*.ts", "*.cts"] },
    "src/index.ts": null,
    ...Object.fromEntries(entries),
    ...more,
  });
}

/** Each script gives its own name. A `.js` file may be in the wrong format for its package's `type`. */
function scriptsOf({ scripts, jsIsModule }) {
  const isModule = (file) => file.endsWith(".mjs") || (file.endsWith(".js") && jsIsModule);
  const code = (file) => `${isModule(file) ? "export default" : "module.exports ="} "${file}";`;
  return {
    ...Object.fromEntries(scripts.map((file) => [file, code(file)])),
    "inside.mjs": "export default (specifier) => import(specifier);",
    "inside.cjs": "module.exports = (specifier) => require(specifier);",
  };
}

/** Prints what each specifier gives, or the code of the error. Only the code is the same in every version of Node. */
function probe({ name }, folder, load, inside) {
  return `(async () => {
    const attempt = async (specifier, load) => {
      try {
        const loaded = await load(specifier);
        console.log("${name} ${inside}", specifier, loaded.default ?? loaded);
      } catch (error) {
        console.log("${name} ${inside}", specifier, error.code ?? "cannot be evaluated");
      }
    };
    for (const subpath of ${JSON.stringify(SUBPATHS)}) await attempt("${name}" + subpath, (name) => ${load}(name));
    const inside = await ${load}("./${folder}/${name}/inside.${inside}");
    for (const name of ${JSON.stringify(PRIVATE_SPECIFIERS)}) await attempt(name, inside.default ?? inside);
  })()`;
}

const RUNNING = layouts(
  40,
  manifests(["import", "require", "node", "default", "browser", CUSTOM_CONDITION], ["./a", "a.js", "./deep"]),
);

/** One line for each specifier whose outcome differs, with the manifest that explains it. */
function differences(packages, actual, expected) {
  const manifestOf = (line) => JSON.stringify(packages.find(({ name }) => line.startsWith(`${name} `)).manifest);
  return expected.flatMap((line, index) =>
    line === actual[index] ? [] : `${line} | ours: ${actual[index]} | ${manifestOf(line)}`,
  );
}

for (const [role, folder] of [
  ["dependencies", "node_modules"],
  ["members of the workspace", "packages"],
]) {
  for (const [extension, load] of [
    ["mjs", "import"],
    ["cjs", "require"],
  ]) {
    test.serial(`${load} finds in ${role} what it finds in Node`, async (t) => {
      const probes = RUNNING.map((layout) => `await ${probe(layout, "node_modules", load, extension)};`);
      const main = { [`main.${extension}`]: `(async () => {${probes.join("\n")}})();` };
      const { root } = projectWith(t, RUNNING, "node_modules", scriptsOf, main);
      const args = ["--no-warnings", "--conditions", CUSTOM_CONDITION, `main.${extension}`];
      const expected = execFileSync(process.execPath, args, { cwd: root, env: ENV, encoding: "utf8" });

      const readme = RUNNING.map((layout) => fence(probe(layout, folder, load, extension), extension)).join("");
      const ours = projectWith(t, RUNNING, folder, scriptsOf, { "README.md": readme });
      const { examples } = await ours.report(["README.md"]);
      const actual = examples.map(({ output }) => output).join("");
      t.deepEqual(differences(RUNNING, actual.split("\n"), expected.trimEnd().split("\n")), []);
      t.true(expected.match(/ \S+\.[cm]?js$/gm).length > RUNNING.length, "too few specifiers lead to a file");
    });
  }
}

const declarationOf = (file) => file.replace(/\.([cm]?)js$/, ".d.$1ts");

/** Each script has declarations that give their own name. */
function declarationsOf(layout) {
  const declarations = layout.scripts.map((file) => [declarationOf(file), `export const file: "${file}";`]);
  return { ...scriptsOf(layout), ...Object.fromEntries(declarations) };
}

test.serial("the members of a workspace have the types that tsc gives them", async (t) => {
  const conditions = ["types", "types@>=5", "types@<5", "import", "require", "default", CUSTOM_CONDITION];
  // A known limit: tsc adds no extension to the `main` of an installed ES module, though Node does.
  const hasWholeMain = ({ type, main = "index.js" }) => type !== "module" || main.endsWith("js");
  const packages = layouts(30, manifests(conditions, ["./a.d.ts", "./deep/a.d.mts"]).filter(hasWholeMain));
  const specifiers = packages.flatMap(({ name }) => SUBPATHS.map((subpath) => name + subpath));
  // The error names the file that the types came from. Any other error means that there are none.
  const uses = specifiers.map((specifier) => `import { file } from "${specifier}"; file satisfies 0;`);
  const outcome = (index, message) => {
    const file = /^Type '"(.*)"' does not satisfy/.exec(message)?.[1];
    return `${specifiers[index].replace(/\/|$/, " ")} ${file ?? "none"}`;
  };

  const files = Object.fromEntries(uses.map((code, index) => [`use${index}.ts`, code]));
  const { root } = projectWith(t, packages, "node_modules", declarationsOf, files);
  const tsc = [join(REPOSITORY, "node_modules/typescript-native/bin/tsc"), "--skipLibCheck", "--pretty", "false"];
  const { stdout } = spawnSync(process.execPath, tsc, { cwd: root, env: ENV, encoding: "utf8" });
  const messageFor = (index) => new RegExp(`^use${index}\\.ts.*?: error TS\\d+: (.*)`, "m").exec(stdout)[1];
  const expected = uses.map((_, index) => outcome(index, messageFor(index)));

  const readme = uses.map((code) => fence(code, "ts,no_run")).join("");
  const { examples } = await projectWith(t, packages, "packages", declarationsOf, { "README.md": readme }).report();
  const actual = examples.map(({ problems }, index) => outcome(index, problems[0]?.message));
  t.deepEqual(differences(packages, actual, expected), []);
  t.true(expected.filter((line) => !line.endsWith(" none")).length > packages.length, "too few specifiers have types");
});
