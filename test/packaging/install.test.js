// These install from the registry, as users do.
import {
  cpSync,
  existsSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
  mkdtempSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import test from "ava";
import { globSync } from "tinyglobby";
import { ENV, fence, folder, launch, MANIFEST, project, REPOSITORY } from "../support/project.js";

const binOf = (root, name) => join(root, "node_modules/.bin", name);
const tool = (name) => binOf(REPOSITORY, name);
/** `npm test` puts our own `tsc` on the path, which would hide a project's. */
const PATH = process.env.PATH.split(delimiter)
  .filter((entry) => !entry.includes("node_modules"))
  .join(delimiter);
const attempt = (cwd, program, ...args) => launch(program, args, { cwd, env: { ...ENV, PATH } }).ended;

async function run(cwd, program, ...args) {
  const { code, stdout, stderr } = await attempt(cwd, program, ...args);
  if (code !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${code}\n${stdout}${stderr}`);
  return stdout;
}

const install = (cwd, ...packages) =>
  run(cwd, "npm", "install", "--save-dev", "--prefer-offline", "--no-audit", ...packages);

/**
 * The working tree as a repository of its own. Packing it makes the build that is shipped, and leaves alone the dist/
 * that other tests run, which may be instrumented for coverage.
 */
let checkout;
let tarball;

/** npm installs all of a git dependency's tools before it builds it. The linters and test runners would take a minute. */
const BUILD_TOOLS = ["@types/node", "esbuild", "node-types", "tinyglobby", "typescript", "typescript-native"];

function withBuildToolsOnly(text) {
  const manifest = JSON.parse(text);
  const tools = Object.entries(manifest.devDependencies).filter(([name]) => BUILD_TOOLS.includes(name));
  return JSON.stringify({ ...manifest, devDependencies: Object.fromEntries(tools) });
}

test.before(async () => {
  checkout = realpathSync(mkdtempSync(join(tmpdir(), "tskeptic-checkout-")));
  const listed = await run(REPOSITORY, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const files = listed.split("\0").filter((name) => name && existsSync(join(REPOSITORY, name)));
  for (const file of files) cpSync(join(REPOSITORY, file), join(checkout, file));

  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  const manifest = readFileSync(join(checkout, "package.json"), "utf8");
  writeFileSync(join(checkout, "package.json"), withBuildToolsOnly(manifest));
  await run(checkout, "git", "init");
  await run(checkout, "git", "add", ".");
  await run(checkout, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "-m", "Test");
  writeFileSync(join(checkout, "package.json"), manifest);

  symlinkSync(join(REPOSITORY, "node_modules"), join(checkout, "node_modules"), "junction");
  const printed = await run(checkout, "npm", "pack", "--silent");
  tarball = join(checkout, printed.trim().split("\n").at(-1));
});

test.after.always(() => checkout && rmSync(checkout, { recursive: true, force: true }));

const README =
  fence('import { sep } from "node:path";\ndouble(sep.length); // => 2') + fence('double("1");', "ts,compile_fail");

for (const version of ["5.9", "7.1"]) {
  test.serial(`the tarball runs beside TypeScript ${version}, and leaves it as it was`, async (t) => {
    const { root } = project(t, { "README.md": README });
    await install(root, `typescript@~${version}.0`, tarball);
    t.regex(await run(root, binOf(root, "doctest")), /2 passed/);
    t.false(existsSync(join(root, "node_modules/@types")));
    t.true((await run(root, binOf(root, "tsc"), "--version")).startsWith(`Version ${version}.`));
    t.regex(
      await run(root, binOf(root, "tskeptic"), "--compiler", "project"),
      new RegExp(`project TypeScript ${version}.*\nok: 2 passed`),
    );
  });
}

test.serial("the tarball runs with no TypeScript, installs none, and can stop a `publish`", async (t) => {
  const manifest = { ...MANIFEST, files: ["src"], scripts: { prepublishOnly: "doctest --packed" } };
  const p = project(t, { "package.json": manifest, "README.md": README });
  await install(p.root, tarball);
  t.regex(await run(p.root, "npx", "--no", "doctest"), /2 passed/);
  for (const name of ["@types", "typescript", ".bin/tsc"])
    t.false(existsSync(join(p.root, "node_modules", name)), name);

  p.write({ "package.json": { ...manifest, files: ["README.md"] } });
  const { code, stdout } = await attempt(p.root, "npm", "publish", "--dry-run");
  t.not(code, 0);
  t.regex(stdout.replace(/\s+/g, " "), /src\/index.ts in flat-shapes would not be packed/);
});

test.serial(
  "a stack trace through the shipped code names functions, and leads to lines that can be read",
  async (t) => {
    const script = `import { extract } from "tskeptic/core";
const document = { get path() { throw new Error("on purpose"); }, get text() { throw new Error("on purpose"); } };
try { await extract(document); } catch (error) { console.log(error.stack); }`;
    const stack = await run(checkout, process.execPath, "--input-type=module", "--eval", script);
    const frames = Array.from(stack.matchAll(/at (?:async )?(\S+) \((file:.*\/dist\/.*):(\d+):\d+\)/g));
    const [, , url, line] = frames.find(([, name]) => name === "extract") ?? t.fail(stack);
    const lines = readFileSync(new URL(url), "utf8").split("\n").slice(0, Number(line));
    t.regex(lines.at(-1), /^ {2,}\S.* /, "the line is indented and spaced");
    const origin = lines.findLast((text) => text.startsWith("// "));
    t.regex(origin, /packages\/core\/src\/extract\/.*\.ts$/, "a comment above it names its source file");
  },
);

test.serial("the shipped code has no coverage instrumentation", (t) => {
  const files = globSync("*.{js,cjs}", { cwd: join(checkout, "dist"), absolute: true });
  const instrumented = files.filter((path) => readFileSync(path, "utf8").includes("recordHit"));
  t.true(files.length > 0);
  t.deepEqual(instrumented, []);
});

test.serial("it installs from a git URL, with types that check", async (t) => {
  t.timeout(600_000);
  const use = `import { doctest, type Report } from "tskeptic";
import { extract, type Compiler } from "tskeptic/core";
import { createPool } from "tskeptic/runner";
import remarkDoctest from "tskeptic/remark";
import { register } from "tskeptic/ava";
export const used: [Promise<Report>, ...unknown[]] = [doctest({ noRun: true }), extract, createPool, remarkDoctest, register];
type Program = Awaited<ReturnType<Compiler["createProgram"]>>;
export const ofFirstRelease = (program: Omit<Program, "scriptsAmong" | "resolveMentions">): Program => program;
// @ts-expect-error
void doctest({ network: "some" });`;
  const { root } = project(t, { "README.md": README, "src/use.ts": use });
  await install(root, `git+${pathToFileURL(checkout)}`, "typescript@~5.9.0", "@types/node@20");
  t.regex(await run(root, binOf(root, "doctest")), /2 passed/);
  t.is(await run(root, binOf(root, "tsc")), "");
});

test.serial("publint and attw find nothing wrong with the tarball", async (t) => {
  t.regex(await run(checkout, tool("publint"), "run", tarball, "--strict"), /All good/);
  await t.notThrowsAsync(run(checkout, tool("attw"), tarball, "--profile", "esm-only"));
});

test.serial(
  "the example workspace passes under pnpm, whole and package by package, and can be published",
  async (t) => {
    const root = folder(t);
    cpSync(join(checkout, "examples/workspace"), root, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    t.true(tarball.endsWith(manifest.devDependencies.tskeptic.replace("file:../..", "")));
    manifest.devDependencies.tskeptic = `file:${tarball}`;
    writeFileSync(join(root, "package.json"), JSON.stringify(manifest));
    await run(root, tool("pnpm"), "install", "--prefer-offline");
    t.regex(await run(root, tool("pnpm"), "doctest"), /@shop\/invoice[^]*@shop\/money[^]*ok: 6 passed/);
    t.regex(await run(root, tool("pnpm"), "-r", "doctest"), /money.*ok: 5 passed[^]*invoice.*ok: 1 passed/);
    t.regex(await run(join(root, "packages/money"), "npm", "publish", "--dry-run"), /ok: 5 passed/);
  },
);
