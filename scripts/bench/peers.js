// Other tools that test examples. They are installed on first use, outside the repository.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { assertRun, time } from "./command.js";
import { COMPILER_OPTIONS, writeFiles, writeProject } from "./project.js";
import { assertPassed } from "./tools.js";

const PACKAGES = {
  "@effect/docgen": "4.1",
  "@types/node": "24",
  deno: "2.9",
  node: "24",
  tsx: "4",
  typescript: "6.0",
  vite: "8",
  "vite-plugin-doctest": "1.2",
  vitest: "5",
};

const VITEST_CONFIG = `import { doctest } from "vite-plugin-doctest";
export default { plugins: [doctest()], test: { includeSource: ["src/**/*.ts"] } };
`;

/** Returns the node_modules folder that holds the peers. */
function install() {
  const key = createHash("sha256").update(JSON.stringify([PACKAGES, userInfo().username]));
  const directory = join(tmpdir(), `tskeptic-peers-${key.digest("hex").slice(0, 12)}`);
  if (!existsSync(join(directory, "complete"))) {
    console.error(`installing the peers in ${directory}`);
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    writeFiles(directory, { "package.json": { private: true, dependencies: PACKAGES } });
    const npm = (words) => execSync(`npm ${words} --loglevel=error`, { cwd: directory, stdio: ["ignore", 2, 2] });
    npm("install --ignore-scripts --no-audit --no-fund");
    // Only these two need their install scripts, which put their binaries in place.
    npm("rebuild node deno");
    writeFiles(directory, { complete: "" });
  }
  return join(directory, "node_modules");
}

/** @returns {import("./tools.js").Tool[]} */
export function peers() {
  const modules = install();
  const version = (name) => JSON.parse(readFileSync(join(modules, name, "package.json"), "utf8")).version;
  const env = { PATH: join(modules, ".bin") + delimiter + process.env.PATH, DENO_NO_UPDATE_CHECK: "1" };
  const onNode24 = (script, ...args) => ({
    argv: [join(modules, "node/bin/node"), join(modules, script), ...args],
    env,
  });

  const docgen = {
    id: "docgen",
    label: `@effect/docgen ${version("@effect/docgen")} \`--run-examples\` (Node 24; also writes docs, and takes one example in five twice)`,
    checks: "yes",
    isolates: "no",
    maxSize: 1000,
    command: onNode24("@effect/docgen/dist/bin.js", "--run-examples"),
    prepare(directory, shape) {
      writeProject(directory, shape, modules);
      // Its entry point imports the examples without extensions.
      const examplesCompilerOptions = { ...COMPILER_OPTIONS, module: "esnext", moduleResolution: "bundler" };
      const settings = { enforceVersion: false, parseCompilerOptions: COMPILER_OPTIONS, examplesCompilerOptions };
      writeFiles(directory, { "docgen.json": settings });
    },
    reset: (directory) => rmSync(join(directory, "docs"), { recursive: true, force: true }),
  };

  const deno = {
    id: "deno",
    label: `\`deno test --doc --parallel\` ${version("deno")}`,
    checks: "yes",
    isolates: "yes",
    maxSize: 100,
    command: {
      argv: [join(modules, "deno/deno"), "test", "--doc", "--parallel", "--allow-write=.", "src"],
      env: { ...env, DENO_DIR: ".deno" },
    },
    prepare: (directory, shape) => writeProject(directory, shape, modules),
    reset: (directory) => rmSync(join(directory, ".deno"), { recursive: true, force: true }),
    passed: (stdout) => Number(/^ok \| (\d+) passed/m.exec(stdout)?.[1]),
  };

  const vitest = {
    id: "vitest",
    label: `vite-plugin-doctest ${version("vite-plugin-doctest")} on Vitest ${version("vitest")} (Node 24)`,
    checks: "no",
    isolates: "by file",
    maxSize: 1000,
    command: onNode24("vitest/vitest.mjs", "run", "--no-cache"),
    prepare(directory, shape) {
      writeProject(directory, { ...shape, inSource: true }, modules);
      writeFiles(directory, { "vitest.config.js": VITEST_CONFIG });
    },
    passed: (stdout) => Number(/Tests +(\d+) passed/.exec(stdout)?.[1]),
  };

  const sharedVitest = {
    ...vitest,
    id: "vitest-shared",
    label: "the same with `--no-isolate --pool threads`",
    isolates: "no",
    command: { ...vitest.command, argv: [...vitest.command.argv, "--no-isolate", "--pool", "threads"] },
  };

  return [docgen, deno, vitest, sharedVitest];
}

/** Throws unless the tool calls every documented function, and fails when one of them goes wrong. */
export async function assertRunsExamples(tool, newDirectory) {
  const size = 10;
  const traced = newDirectory();
  const trace = join(traced, "calls.txt");
  await tool.prepare(traced, { size, trace });
  const run = await time(tool.command, traced);
  assertPassed(tool, run, size);
  const calls = existsSync(trace) ? readFileSync(trace, "utf8").trim().split("\n") : [];
  const called = new Set(calls).size;
  assertRun(called === size, `ran ${called} examples of ${size}`, run);

  const broken = newDirectory();
  await tool.prepare(broken, { size, broken: size - 1 });
  const wrong = await time(tool.command, broken);
  assertRun(wrong.code !== 0, "passed an example that is wrong", wrong);
}
