import { pathToFileURL } from "node:url";
import { exportedNames } from "../graph/exports.ts";
import { isLenient, isModule, type Module } from "../graph/graph.ts";
import type { Thrown } from "../../protocol/job.ts";
import type { ModuleFolder } from "./folder.ts";
import { failingShim, paddedShim, requiringShim } from "./shims.ts";

const EXTENSIONS: Partial<Record<string, string>> = { commonjs: ".cjs", json: ".json" };

/** The name of a supplied module's file. Two jobs may be given different code for one path. */
export function fileName(folder: ModuleFolder, { path, suffix, source }: Module): string {
  return folder.nameFor(path, path + suffix + source.supplied!.code, EXTENSIONS[source.format] ?? ".mjs");
}

/** How a file in the folder names a module: relatively if it is written there too, or else by its URL. */
export function specifierOf(folder: ModuleFolder, module: Module): string {
  if (module.source.supplied) return `./${fileName(folder, module)}`;
  return /^(?:node|data):/.test(module.path) ? module.path : pathToFileURL(module.path).href + module.suffix;
}

/** What to import for `target`, so that `names` behave as they do in a worker. `shimmed` takes no attributes. */
export function importLink(
  folder: ModuleFolder,
  importer: Module,
  target: Module | Thrown,
  names: string[],
): { specifier: string; shimmed: boolean } {
  const shim = (text: string): { specifier: string; shimmed: boolean } => ({
    specifier: `./${folder.addShim(isModule(target) ? target.path : "missing", text)}`,
    shimmed: true,
  });
  if (!isModule(target)) return shim(failingShim(target, [...new Set(names)]));
  const { source, path } = target;
  if (source.format === "broken") return shim(failingShim(source.failure, [...new Set(names)]));

  const specifier = specifierOf(folder, target);
  const lenient = isLenient(importer);
  if (source.format === "module" || source.format === "builtin") {
    const known = lenient ? exportedNames(target) : undefined;
    const hasDefault = source.format === "builtin" || known?.has("default") === true;
    const missing = known ? names.filter((name) => (name === "default" ? !hasDefault : !known.has(name))) : [];
    if (missing.length > 0) return shim(paddedShim(specifier, hasDefault, [...new Set(missing)]));
  } else if (lenient || source.format === "commonjs") {
    // Deno takes a file for CommonJS only when it is required.
    const all = new Set([
      "default",
      ...(lenient || source.supplied ? names : []),
      ...exportedNames(target),
      ...jsonKeys(source),
    ]);
    return shim(requiringShim(source.supplied ? specifier : path, [...all], lenient));
  }
  return { specifier, shimmed: false };
}

function jsonKeys(source: Module["source"]): string[] {
  try {
    const value: unknown = source.format === "json" ? JSON.parse(source.text) : undefined;
    return typeof value === "object" && value && !Array.isArray(value) ? Object.keys(value) : [];
  } catch {
    return [];
  }
}
