// Every library is bundled. A run-time dependency on either TypeScript would be hoisted over the user's own `tsc`.
import { basename } from "node:path";
import { build } from "esbuild";
import { globSync } from "tinyglobby";
import { leanConverter } from "./lean-converter.js";
import { parserOnly } from "./parser-only.js";

const PUBLIC = {
  doctest: "packages/cli/src/doctest.ts",
  index: "packages/cli/src/index.ts",
  core: "packages/core/src/index.ts",
  runner: "packages/runner/src/index.ts",
  service: "packages/service/src/index.ts",
  ava: "packages/cli/src/adapters/ava.ts",
  "node-test": "packages/cli/src/adapters/node-test.ts",
  vitest: "packages/cli/src/adapters/vitest.ts",
  remark: "packages/cli/src/adapters/remark.ts",
};

// Nothing is minified, so that a user's stack trace can be read.
export const COMMON = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  outdir: "dist",
  metafile: true,
  legalComments: "none",
  logLevel: "warning",
};

// Bundled CommonJS libraries call `require` for Node's built-ins.
export const ESM = {
  format: "esm",
  mainFields: ["module", "main"],
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
};

/** `NAME.entry.ts` (or `.cts`) is loaded by itself, in a process or a context. It becomes `dist/NAME.js` (or `.cjs`). */
function standaloneEntries(extension) {
  const suffix = `.entry.${extension}`;
  const paths = globSync(`packages/*/src/**/*${suffix}`);
  return Object.fromEntries(paths.map((path) => [basename(path, suffix), path]));
}

/** Threads share their code with the main thread. `NAME.thread.ts` becomes `dist/NAME.thread.js`. */
function threadEntries() {
  const paths = globSync("packages/*/src/**/*.thread.ts");
  return Object.fromEntries(paths.map((path) => [basename(path, ".ts"), path]));
}

/** Returns the path of every file that went into dist/. */
export async function bundle(plugins) {
  const sharedEntries = { ...PUBLIC, ...threadEntries() };
  const sharedPlugins = [parserOnly, leanConverter, ...plugins];
  const results = await Promise.all([
    build({ ...COMMON, ...ESM, entryPoints: sharedEntries, splitting: true, plugins: sharedPlugins }),
    build({ ...COMMON, entryPoints: standaloneEntries("ts"), format: "esm", plugins }),
    build({
      ...COMMON,
      entryPoints: standaloneEntries("cts"),
      format: "cjs",
      outExtension: { ".js": ".cjs" },
      plugins,
    }),
  ]);
  return results.flatMap((result) => Object.keys(result.metafile.inputs));
}
