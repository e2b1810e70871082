// Node module hooks: a test that imports a source file gets it from the bundle that ava.config.js has made.
// A test file that is loaded as part of a group gets its `test` from grouped-ava.js.
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMeasured, ROOT } from "../../scripts/coverage/paths.js";

const GROUPED_AVA = new URL("grouped-ava.js", import.meta.url).href;

let isGroup = false;

/** `file` is the URL of the file that AVA runs in this process. */
export function initialize(file) {
  isGroup = file.startsWith(new URL("../groups/", import.meta.url).href);
}

/** The URL of a source file's bundled copy. It has one only if some test or helper has an import of it. */
function bundledUrl(path) {
  const name = relative(ROOT, path).replace(/\.ts$/, ".mjs");
  return pathToFileURL(join(process.env.TSKEPTIC_TEST_BUNDLE, name)).href;
}

export async function resolve(specifier, context, nextResolve) {
  if (isGroup && specifier === "ava" && context.parentURL !== GROUPED_AVA) return nextResolve(GROUPED_AVA, context);
  const resolved = await nextResolve(specifier, context);
  const path = resolved.url.startsWith("file:") ? fileURLToPath(resolved.url) : undefined;
  return path && isMeasured(path) ? { url: bundledUrl(path), format: "module" } : resolved;
}
