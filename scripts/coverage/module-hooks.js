// Node module hooks for the stage tests, which import the source and not the bundle.
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { instrumentedPath, isMeasured } from "./paths.js";

/** Loads the instrumented copy of each source file in its place. It is still TypeScript, which tsx then compiles. */
export async function load(url, context, nextLoad) {
  const path = url.startsWith("file:") ? fileURLToPath(url) : undefined;
  if (path === undefined || !isMeasured(path)) return nextLoad(url, context);
  return { format: "module", source: await readFile(instrumentedPath(path), "utf8"), shortCircuit: true };
}
