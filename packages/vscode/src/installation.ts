// Finds the tskeptic that a project has installed. The extension has none of its own.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export function manifestIn(folder: string): string {
  return join(folder, "node_modules", "tskeptic", "package.json");
}

/** The manifest of the nearest one, looking up from a folder as Node does. */
export function findInstallation(folder: string): string | undefined {
  if (existsSync(manifestIn(folder))) return manifestIn(folder);
  return dirname(folder) === folder ? undefined : findInstallation(dirname(folder));
}

/** The script that `doctest` stands for. */
export function commandOf(manifest: string): string {
  const { bin } = JSON.parse(readFileSync(manifest, "utf8")) as { bin: { doctest: string } };
  return join(dirname(manifest), bin.doctest);
}
