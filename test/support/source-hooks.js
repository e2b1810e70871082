// Node module hooks: a test that imports a source file gets it from the bundle that ava.config.js has made.
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMeasured, ROOT } from "../../scripts/coverage/paths.js";

/** The URL of a source file's bundled copy. It has one only if some test or helper has an import of it. */
function bundledUrl(path) {
  const name = relative(ROOT, path).replace(/\.ts$/, ".mjs");
  return pathToFileURL(join(process.env.TSKEPTIC_TEST_BUNDLE, name)).href;
}

export async function resolve(specifier, context, nextResolve) {
  const resolved = await nextResolve(specifier, context);
  const path = resolved.url.startsWith("file:") ? fileURLToPath(resolved.url) : undefined;
  return path && isMeasured(path) ? { url: bundledUrl(path), format: "module" } : resolved;
}
