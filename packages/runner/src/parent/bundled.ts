import { fileURLToPath } from "node:url";

/** This package's own examples run it from its source, while the files that it starts are only ever built. */
const DIST = new URL(import.meta.url.endsWith(".ts") ? "../../../../dist/" : "./", import.meta.url);

/** The path of what the build makes of `runner-NAME.entry.cts`. */
export function bundled(name: "worker" | "preload" | "reaper" | "host"): string {
  return fileURLToPath(new URL(`runner-${name}.cjs`, DIST));
}
