// Bundles the source that tests import. Each test file has a process of its own, and would otherwise spend a second or
// two on compiling hundreds of modules and loading all of TypeScript.
import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build, transform } from "esbuild";
import { globSync } from "tinyglobby";
import { instrumentedPath, isMeasured, ROOT } from "../coverage/paths.js";
import { COMMON, ESM } from "./bundle.js";
import { leanConverter } from "./lean-converter.js";
import { parserOnly } from "./parser-only.js";

/** The TypeScript files that the tests and their helpers import. */
async function importedByTests(outdir) {
  const entryPoints = globSync("test/**/*.js", { cwd: ROOT, ignore: "test/fixtures" });
  const { metafile } = await build({
    ...COMMON,
    ...ESM,
    absWorkingDir: ROOT,
    entryPoints,
    external: ["*"],
    outdir,
    write: false,
  });
  const paths = Object.entries(metafile.inputs).flatMap(([file, { imports }]) =>
    imports.map(({ path }) => resolve(ROOT, dirname(file), path)),
  );
  return [...new Set(paths)].filter(isMeasured);
}

/** Each module keeps the URL of its source, by which it finds dist/ and the packages that it starts. */
function sourceInPlace({ instrumented }) {
  return {
    name: "source-in-place",
    setup({ onLoad }) {
      onLoad({ filter: /\.[cm]?ts$/ }, async ({ path }) => {
        if (!isMeasured(path)) return undefined;
        const contents = await readFile(instrumented ? instrumentedPath(path) : path, "utf8");
        if (!contents.includes("import.meta.url")) return { contents, loader: "ts" };
        const define = { "import.meta.url": JSON.stringify(pathToFileURL(path)) };
        return { contents: (await transform(contents, { loader: "ts", define })).code, loader: "js" };
      });
    },
  };
}

/** `packages/A/src/B.ts` becomes `OUTDIR/packages/A/src/B.mjs`. With `instrumented`, it records its coverage. */
export async function bundleForTests(outdir, { instrumented }) {
  await build({
    ...COMMON,
    ...ESM,
    absWorkingDir: ROOT,
    entryPoints: await importedByTests(outdir),
    outbase: ROOT,
    outdir,
    outExtension: { ".js": ".mjs" },
    splitting: true,
    metafile: false,
    plugins: [parserOnly, leanConverter, sourceInPlace({ instrumented })],
  });
}
