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
/** Each is an expression that loads a module of the package, and the language that it is written in. */
const probesOf = (name) =>
  SUBPATHS.flatMap((subpath) => [
    { language: "mjs", code: `await import("${name}${subpath}")` },
    { language: "cjs", code: `require("${name}${subpath}")` },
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

/** By its code, whether each probe works in a project that has installed the packages' tarballs. */
async function worksWhenInstalled(t, packages) {
  const consumer = folder(t);
  writeFileSync(join(consumer, "package.json"), "{}");
  await run(consumer, "npm", "pack", "--offline", ...packages.map(({ root }) => root));
  await run(
    consumer,
    "npm",
    "install",
    "--offline",
    "--no-audit",
    ...packages.map(({ name }) => `./${name}-1.0.0.tgz`),
  );
  const probes = packages.flatMap(({ name }) => probesOf(name));
  const attempts = probes.map(({ code }) => `${JSON.stringify(code)}: await works(async () => ${code})`);
  const script = `import { createRequire } from "node:module";
const require = createRequire(import.meta.url);
const works = (load) => load().then(() => true, () => false);
console.log(JSON.stringify({ ${attempts.join(", ")} }));`;
  writeFileSync(join(consumer, "probe.mjs"), script);
  return JSON.parse(await run(consumer, process.execPath, "probe.mjs"));
}

test("over generated layouts, an example passes just when it works after `npm pack` and `npm install`", async (t) => {
  const packages = fc.sample(layout, { seed: SEED, numRuns: LAYOUTS }).map(({ manifest, ignoreFiles }, index) => {
    const name = `sample${index}`;
    const { root, verdicts } = project(t, {
      "tsconfig.json": null,
      "src/index.ts": null,
      "package.json": { name, version: "1.0.0", ...manifest },
      "README.md": probesOf(name)
        .map(({ language, code }) => fence(code, language))
        .join("\n"),
      "data/table.txt": "",
      ...MODULES,
      ...ignoreFiles,
    });
    return { name, root, verdicts, description: JSON.stringify({ manifest, ignoreFiles }) };
  });
  const works = await worksWhenInstalled(t, packages);
  for (const { name, verdicts, description } of packages) {
    const codes = probesOf(name).map(({ code }) => code);
    const ours = (await verdicts(["--packed"])).map((verdict, index) => [codes[index], verdict === "passed"]);
    t.deepEqual(
      ours,
      codes.map((code) => [code, works[code]]),
      description,
    );
  }
  t.is(new Set(Object.values(works)).size, 2, "some probes work, and some do not");
});
