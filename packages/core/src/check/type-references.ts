import { dirname, join, resolve } from "node:path";
import { stringsOf, type JsonObject } from "../base/files/json.ts";
import { isRelative, toPosix } from "../base/files/paths.ts";
import type { Environment } from "./environment.ts";

/**
 * We always give `typeRoots`, for Node's types, and the compiler then looks nowhere else for a `types` entry such as
 * `vite/client`. For a reference in a file it does, so those entries are moved into one that is on no disk.
 */
export function withTypeReferences(
  options: JsonObject,
  environment: Environment,
): { options: JsonObject; files: Record<string, string> } {
  const { config, pkg, resolver } = environment;
  const listed = stringsOf(options.types);
  const inRoots = (name: string): boolean =>
    !isRelative(name) && stringsOf(options.typeRoots).some((root) => resolver.disk.isDirectory(join(root, name)));
  const references = listed
    .filter((name) => !inRoots(name))
    .map((name) => (isRelative(name) ? toPosix(resolve(dirname(config), name)) : name))
    .map((name) => `/// <reference types=${JSON.stringify(name)} />\n`);
  if (references.length === 0) return { options, files: {} };
  // Under Node's rules, `types` are resolved as CommonJS would, with no need of an extension.
  const path = join(pkg.directory, options.module === "preserve" ? "tskeptic-types.ts" : "tskeptic-types.cts");
  return {
    options: { ...options, types: listed.filter(inRoots) },
    files: { [path]: `${references.join("")}export {};\n` },
  };
}
