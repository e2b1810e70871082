// Lays out a project in a temporary folder, and runs the command in it.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import test from "ava";
// On Windows, Node's own `spawn` cannot start npm or what is in node_modules/.bin.
import spawn from "cross-spawn";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
// scripts/wine sets these, to have the command run under Windows Node.
const NODE = process.env.TSKEPTIC_TEST_NODE ?? process.execPath;
const COMMAND = process.env.TSKEPTIC_TEST_COMMAND ?? join(REPOSITORY, "dist/doctest.js");
const isUnderWine = process.env.TSKEPTIC_TEST_COMMAND !== undefined;

export const SHAPES = `export interface Size { readonly width: number; readonly height: number }
export type First<T extends unknown[]> = T extends [infer F, ...unknown[]] ? F : never;
export function area({ width, height }: Size): number {
  if (width < 0) throw new RangeError("A width cannot be negative");
  return width * height;
}
export const square = (side: number): Size => ({ width: side, height: side });
export const double = (n: number): number => n * 2;
export const roll = (): number => 1 + Math.random();
export const escape = (n: number): number => n;
let made = 0;
export const serial = (): number => ++made;
`;

export const MANIFEST = { name: "flat-shapes", version: "1.0.0", type: "module", exports: "./src/index.ts" };
export const OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2022"],
  module: "nodenext",
  noEmit: true,
  allowImportingTsExtensions: true,
};

const LIBRARY = {
  "package.json": MANIFEST,
  "tsconfig.json": { compilerOptions: OPTIONS, include: ["src"] },
  "src/index.ts": SHAPES,
};

export const ENV = { ...process.env };

let inProcess;
test.after.always("stop the compilers and workers", async () => (await inProcess)?.stopSharedServices());

/** It is loaded at the first run, since many tests only lay out a project. */
function loadInProcess() {
  inProcess ??= import("./in-process.js");
  return inProcess;
}

/** The package's `doctest()`, on the compilers and workers that the tests of a file share. */
export const doctest = async (options) => (await loadInProcess()).doctest(options);

/** The `Services` for a `ProjectService` or a `Run` of the test's own, on those same compilers and workers. */
export async function servicesFor(t) {
  const services = new (await loadInProcess()).SharingServices();
  t.teardown(() => services.close());
  return services;
}

export const fence = (code, info = "ts") => `\`\`\`${info}\n${code}\n\`\`\`\n`;
export const docComment = (text) => `/**\n${text.trimEnd().replace(/^/gm, " * ").replace(/ +$/gm, "")}\n */\n`;

/** An empty folder that is removed when the test ends. Its name has a space and an accent, as users' folders do. */
export function folder(t) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "tskeptic tést ")));
  t.teardown(() => rmSync(root, { recursive: true, force: true }));
  return root;
}

function writeEntry(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  if (content === null) rmSync(path, { force: true });
  else if (typeof content === "string" || Buffer.isBuffer(content)) writeFileSync(path, content);
  else if (typeof content.link === "string") symlinkSync(content.link, path);
  else writeFileSync(path, JSON.stringify(content, null, 2));
}

/**
 * A small library, with `files` added: an object is JSON, `{ link }` a link, and `null` removes a file.
 *
 * `run`, `report` and `verdicts` run the command in this process, unless they are given `env` or `built: true`. Those,
 * and `start`, start the built command.
 */
export function project(t, files = {}) {
  const root = folder(t);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) writeEntry(join(root, name), content);
  };
  write({ ...LIBRARY, ...files });
  const start = (args = [], { cwd = ".", env } = {}) =>
    launch(NODE, [COMMAND, ...args], { cwd: join(root, cwd), env: { ...ENV, ...env } });
  const run = async (args = [], { cwd = ".", env, built = isUnderWine } = {}) => {
    if (built || env) return start(args, { cwd, env }).ended;
    return (await loadInProcess()).runCommand(args, { cwd: join(root, cwd), env: ENV });
  };
  const report = async (args = [], options) => {
    const { stdout, stderr, code } = await run(["--reporter", "json", ...args], options);
    if (code === 2) throw new Error(stderr);
    return { ...JSON.parse(stdout), code };
  };
  const verdicts = async (args, options) => (await report(args, options)).examples.map(verdictOf);
  return {
    root,
    write,
    start,
    run,
    report,
    verdicts,
    read: (name, encoding = "utf8") => readFileSync(join(root, name), encoding),
  };
}

/** `passed`, or what is wrong: `compile-error TS2345`. */
export function verdictOf({ status, problems }) {
  return status === "failed" ? problems.map(({ kind, code }) => (code ? `${kind} ${code}` : kind)).join(", ") : status;
}

export function launch(program, args, options) {
  const child = spawn(program, args, { env: ENV, ...options, stdio: ["ignore", "pipe", "pipe"] });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code) => resolve({ ...output, code }));
  });
  return { child, output, ended };
}

/** Polls until `condition` gives a truthy value, and returns it. The deadline only keeps a failing test from hanging. */
export async function until(condition) {
  const deadline = Date.now() + 120_000;
  while (Date.now() <= deadline) {
    const value = await condition();
    if (value) return value;
    await sleep(20);
  }
  throw new Error(`Timed out waiting for ${condition}`);
}
