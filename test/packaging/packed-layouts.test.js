// Holds `--packed` to what npm and Node do with the same package.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import fc from "fast-check";
import { fence, folder, launch, project } from "../support/project.js";

const SEED = Number(process.env.SEED ?? 13);
const LAYOUTS = Number(process.env.LAYOUTS ?? 12);

const MODULES = {
  "index.js": "",
  "lib/index.js": "",
  "lib/outer.cjs": 'require("./deep/inner.cjs");',
  "lib/deep/inner.cjs": "",
  "lib/absolute.cjs": 'require(require("node:path").join(__dirname, "../extra/tool.cjs"));',
  "lib/reads.cjs": 'require("node:fs").readFileSync(`${__dirname}/../data/table.txt`);',
  "lib/private.mjs": 'import "#inner";',
  "extra/tool.cjs": "",
};
const SUBPATHS = ["", "/lib", "/lib/outer", ...Object.keys(MODULES).map((name) => `/${name}`)];
/** Each is an expression that loads a module, and the language that it is written in. */
const PROBES = SUBPATHS.flatMap((subpath) => [
  { language: "mjs", code: `await import("sample${subpath}")` },
  { language: "cjs", code: `require("sample${subpath}")` },
]);

const target = fc.constantFrom(...Object.keys(MODULES).map((name) => `./${name}`), "./absent.js", "lib/index.js");
const conditional = fc.oneof(
  target,
  fc.record({ import: target, require: target, default: target }, { requiredKeys: [] }),
);
const ignoreFile = fc
  .subarray(["lib", "deep", "data", "*.cjs", "/index.js", "extra/*", "!inner.cjs", "!tool.cjs"], { maxLength: 3 })
  .map((lines) => lines.join("\n"));
const layout = fc.record({
  manifest: fc.record(
    {
      type: fc.constantFrom("module", "commonjs"),
      main: fc.constantFrom("index.js", "lib", "lib/outer.cjs", "./extra/tool.cjs", "absent.js"),
      files: fc.subarray(["lib", "lib/*.cjs", "**/*.js", "data", "extra/", "!lib/deep"], { minLength: 1 }),
      exports: fc.record(
        {
          ".": conditional,
          "./lib/*": fc.constant("./lib/*"),
          "./lib/outer": conditional,
          "./extra/*": fc.constant(null),
        },
        { requiredKeys: ["./lib/*"] },
      ),
      imports: fc.record({ "#inner": fc.constantFrom("./lib/deep/inner.cjs", "./extra/tool.cjs") }),
    },
    { requiredKeys: [] },
  ),
  ignoreFiles: fc.record(
    { ".gitignore": ignoreFile, ".npmignore": ignoreFile, "lib/.npmignore": ignoreFile },
    { requiredKeys: [] },
  ),
});

async function run(cwd, program, ...args) {
  const { code, stdout, stderr } = await launch(program, args, { cwd }).ended;
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${code}\n${stderr}`);
  return stdout;
}

/** Whether each probe works in a project that has installed the tarball. */
async function worksWhenInstalled(t, root) {
  const consumer = folder(t);
  writeFileSync(join(consumer, "package.json"), "{}");
  await run(root, "npm", "pack", "--offline", "--pack-destination", consumer);
  await run(consumer, "npm", "install", "--offline", "--no-audit", "./sample-1.0.0.tgz");
  const attempts = PROBES.map(({ code }) => `await works(async () => ${code})`);
  const script = `import { createRequire } from "node:module";
const require = createRequire(import.meta.url);
const works = (load) => load().then(() => true, () => false);
console.log(JSON.stringify([${attempts.join(", ")}]));`;
  writeFileSync(join(consumer, "probe.mjs"), script);
  return JSON.parse(await run(consumer, process.execPath, "probe.mjs"));
}

test("over generated layouts, an example passes just when it works after `npm pack` and `npm install`", async (t) => {
  const outcomes = new Set();
  const byProbe = (works) => Object.fromEntries(PROBES.map(({ code }, index) => [code, works[index]]));
  for (const { manifest, ignoreFiles } of fc.sample(layout, { seed: SEED, numRuns: LAYOUTS })) {
    const { root, verdicts } = project(t, {
      "tsconfig.json": null,
      "src/index.ts": null,
      "package.json": { name: "sample", version: "1.0.0", ...manifest },
      "README.md": PROBES.map(({ language, code }) => fence(code, language)).join("\n"),
      "data/table.txt": "",
      ...MODULES,
      ...ignoreFiles,
    });
    const [expected, ours] = await Promise.all([worksWhenInstalled(t, root), verdicts(["--packed"])]);
    const passes = ours.map((verdict) => verdict === "passed");
    t.deepEqual(byProbe(passes), byProbe(expected), JSON.stringify({ manifest, ignoreFiles }));
    for (const works of expected) outcomes.add(works);
  }
  t.is(outcomes.size, 2, "some probes work, and some do not");
});
