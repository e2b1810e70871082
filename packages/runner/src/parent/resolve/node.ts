// From where Node's rules lead to the module that is loaded.
import { isBuiltin } from "node:module";
import { fileURLToPath } from "node:url";
import type { Thrown } from "../../protocol/job.ts";
import type { FileSystemCache } from "./file-system.ts";
import { LoadError } from "./load-error.ts";

export interface ModuleLocation {
  /** A real path, a `data:` URL, or a built-in's name with `node:`. */
  path: string;
  /** A query or fragment, which makes another instance of the same file. */
  suffix?: string;
}

export const isLocation = (found: ModuleLocation | Thrown): found is ModuleLocation => !("frames" in found);

export const builtinLocation = (name: string): ModuleLocation => ({
  path: name.startsWith("node:") ? name : `node:${name}`,
});

const unknownBuiltin = (name: string): LoadError =>
  new LoadError("ERR_UNKNOWN_BUILTIN_MODULE", `No such built-in module: ${name}`);

export function resolveImport(files: FileSystemCache, specifier: string, importer: string): ModuleLocation {
  const url = files.resolver.importUrl(specifier, importer);
  if (url.protocol === "data:" || isBuiltin(url.href)) return { path: url.href };
  if (url.protocol === "node:") throw unknownBuiltin(url.href);
  if (url.protocol !== "file:") {
    const message = `Only URLs with a scheme in: file, data, and node are supported. Received protocol '${url.protocol}'`;
    throw new LoadError("ERR_UNSUPPORTED_ESM_URL_SCHEME", message);
  }
  const path = fileURLToPath(url);
  const kind = files.kind(path);
  if (kind === "file") return { path: files.realPath(path), suffix: url.search + url.hash };
  if (!kind) {
    const error = new LoadError("ERR_MODULE_NOT_FOUND", `Cannot find module '${path}' imported from ${importer}`);
    error.thrown.path = path;
    throw error;
  }
  const message = `Directory import '${path}' is not supported resolving ES modules imported from ${importer}`;
  throw new LoadError("ERR_UNSUPPORTED_DIR_IMPORT", message);
}

export function resolveRequire(files: FileSystemCache, specifier: string, importer: string): ModuleLocation {
  if (specifier.startsWith("node:")) throw unknownBuiltin(specifier);
  const path = files.resolver.requirePath(specifier, importer);
  if (path !== undefined) return { path: isBuiltin(path) ? path : files.realPath(path) };
  throw new LoadError("MODULE_NOT_FOUND", `Cannot find module '${specifier}'\nRequire stack:\n- ${importer}`);
}
