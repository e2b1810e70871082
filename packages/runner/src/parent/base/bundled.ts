import { fileURLToPath } from "node:url";

/** Tests and this package's own examples load it from source, but the files that it starts exist only in `dist/`. */
const DIST = new URL(import.meta.url.endsWith(".ts") ? "../../../../../dist/" : "./", import.meta.url);

/** The path of the script that is built from `runner-NAME.entry.cts`. */
export function bundled(name: "worker" | "preload" | "reaper" | "host"): string {
  return fileURLToPath(new URL(`runner-${name}.cjs`, DIST));
}
