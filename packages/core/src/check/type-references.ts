import { dirname, join, resolve } from "node:path";
import { stringsOf, type JsonObject } from "../base/files/json.ts";
import { isRelative, toPosix } from "../base/files/paths.ts";
import type { Environment } from "./environment.ts";

/**
 * Moves the `types` entries that lie outside `typeRoots`, such as `vite/client`, to references in an in-memory file.
 * We always give `typeRoots`, for Node's types, and the compiler then looks nowhere else for a `types` entry. For a
 * reference it looks in node_modules too.
 */
export function withTypeReferences(
  options: JsonObject,
  { config, pkg, resolver }: Environment,
): { options: JsonObject; files: Record<string, string> } {
  const isInTypeRoot = (name: string): boolean =>
    !isRelative(name) && stringsOf(options.typeRoots).some((root) => resolver.disk.isDirectory(join(root, name)));
  const listed = stringsOf(options.types);
  const outside = listed.filter((name) => !isInTypeRoot(name));
  if (outside.length === 0) return { options, files: {} };

  const references = outside.map((name) => {
    const target = isRelative(name) ? toPosix(resolve(dirname(config), name)) : name;
    return `/// <reference types=${JSON.stringify(target)} />\n`;
  });
  // Under Node's rules, `types` are resolved as CommonJS would, with no need of an extension.
  const path = join(pkg.directory, options.module === "preserve" ? "tskeptic-types.ts" : "tskeptic-types.cts");
  return {
    options: { ...options, types: listed.filter(isInTypeRoot) },
    files: { [path]: `${references.join("")}export {};\n` },
  };
}
