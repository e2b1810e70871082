// Every library is bundled. A run-time dependency on either TypeScript would be hoisted over the user's own `tsc`.
import { basename } from "node:path";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { parserOnly } from "./parser-only.js";

const PUBLIC = {
  doctest: "packages/cli/src/doctest.ts",
  index: "packages/cli/src/index.ts",
  core: "packages/core/src/index.ts",
  runner: "packages/runner/src/index.ts",
  ava: "packages/cli/src/adapters/ava.ts",
  "node-test": "packages/cli/src/adapters/node-test.ts",
  vitest: "packages/cli/src/adapters/vitest.ts",
  remark: "packages/cli/src/adapters/remark.ts",
};

const COMMON = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  outdir: "dist",
  metafile: true,
  // Names are kept, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  legalComments: "none",
  logLevel: "warning",
};

// Bundled CommonJS libraries call `require` for Node's built-ins.
const ESM = {
  format: "esm",
  mainFields: ["module", "main"],
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
};

/** A file named `NAME.entry.ts` (or `.cts`) is loaded by itself, in a process or a context, and becomes `dist/NAME.js` (or `.cjs`). */
const entries = (extension) =>
  Object.fromEntries(
    globSync(`packages/*/src/**/*.entry.${extension}`).map((path) => [basename(path).split(".")[0], path]),
  );

/** Threads share their code with the main thread: `NAME.thread.ts` becomes `dist/NAME.thread.js`. */
const threads = () =>
  Object.fromEntries(globSync("packages/*/src/**/*.thread.ts").map((path) => [basename(path, ".ts"), path]));

/** Returns the path of every file that went into dist/. */
export async function bundle() {
  const results = await Promise.all([
    build({ ...COMMON, ...ESM, entryPoints: { ...PUBLIC, ...threads() }, splitting: true, plugins: [parserOnly] }),
    build({ ...COMMON, entryPoints: entries("ts"), format: "esm" }),
    build({ ...COMMON, entryPoints: entries("cts"), format: "cjs", outExtension: { ".js": ".cjs" } }),
  ]);
  return results.flatMap((result) => Object.keys(result.metafile.inputs));
}
