// Node's two resolution algorithms. Node's own code cannot resolve for another importer, nor clear its caches.
import { isBuiltin } from "node:module";
import { delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { moduleFolders } from "../../protocol/module-folders.ts";
import type { FileSystemCache, Manifest } from "./file-system.ts";
import { LoadError } from "./load-error.ts";
import { manifestPath, resolveExports, resolveImports } from "./subpaths.ts";

export interface ModuleLocation {
  /** A real path, a `data:` URL, or a built-in's name with `node:`. */
  path: string;
  /** A query or fragment, which makes another instance of the same file. */
  suffix?: string;
}

const SHARED_CONDITIONS = ["default", "node", "node-addons", "module-sync"];
const IMPORT_CONDITIONS = [...SHARED_CONDITIONS, "import"];
const REQUIRE_CONDITIONS = [...SHARED_CONDITIONS, "require"];
const EXTENSIONS = [".js", ".json", ".node"];

const isRelative = (specifier: string): boolean => /^\.\.?(?:[/\\]|$)/.test(specifier);
const hasExports = (manifest?: Manifest): manifest is Manifest => (manifest?.exports ?? null) !== null;

export const builtinLocation = (name: string): ModuleLocation => ({
  path: name.startsWith("node:") ? name : `node:${name}`,
});

function splitPackage(specifier: string): { name: string; subpath: string } {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  return { name, subpath: `.${specifier.slice(name.length)}` };
}

function asFile(files: FileSystemCache, path: string): string | undefined {
  return ["", ...EXTENSIONS].map((extension) => path + extension).find((file) => files.kind(file) === "file");
}

function indexFile(files: FileSystemCache, folder: string): string | undefined {
  return EXTENSIONS.map((extension) => join(folder, `index${extension}`)).find((file) => files.kind(file) === "file");
}

function asFolder(files: FileSystemCache, folder: string): string | undefined {
  const main = files.manifest(folder)?.main;
  if (typeof main !== "string" || main === "") return indexFile(files, folder);
  const target = resolve(folder, main);
  return asFile(files, target) ?? indexFile(files, target) ?? indexFile(files, folder);
}

function packageUrl(files: FileSystemCache, specifier: string, importer: string, conditions: string[]): URL {
  if (isBuiltin(specifier)) return new URL(builtinLocation(specifier).path);
  const { name, subpath } = splitPackage(specifier);
  if (/^\.|^@[^/]*$|[%\\]/.test(name)) {
    const message = `Invalid module "${specifier}" is not a valid package name imported from ${importer}`;
    throw new LoadError("ERR_INVALID_MODULE_SPECIFIER", message, "TypeError");
  }
  const own = files.packageScope(dirname(importer));
  if (hasExports(own) && own.name === name) return resolveExports(own, subpath, conditions);
  for (const modules of moduleFolders(dirname(importer))) {
    const folder = join(modules, name);
    if (files.kind(folder) !== "folder") continue;
    const manifest = files.manifest(folder);
    if (hasExports(manifest)) return resolveExports(manifest, subpath, conditions);
    if (subpath !== ".") return new URL(subpath, pathToFileURL(join(folder, "package.json")));
    const main = asFolder(files, folder);
    if (main) return pathToFileURL(main);
    break;
  }
  throw new LoadError("ERR_MODULE_NOT_FOUND", `Cannot find package '${name}' imported from ${importer}`);
}

/** Resolves a `#` specifier through the `imports` field. */
function subpathImportUrl(files: FileSystemCache, specifier: string, importer: string, conditions: string[]): URL {
  const scope = files.packageScope(dirname(importer));
  const target = scope && resolveImports(scope, specifier, conditions);
  if (!target) {
    const where = scope ? ` in package ${manifestPath(scope)}` : "";
    const message = `Package import specifier "${specifier}" is not defined${where}`;
    throw new LoadError("ERR_PACKAGE_IMPORT_NOT_DEFINED", message, "TypeError");
  }
  return target instanceof URL ? target : packageUrl(files, target, manifestPath(scope), conditions);
}

/** The URL that `import` would look at, whether or not anything is there. */
export function importUrl(files: FileSystemCache, specifier: string, importer: string): URL {
  if (isRelative(specifier) || specifier.startsWith("/")) return new URL(specifier, pathToFileURL(importer));
  if (specifier.startsWith("#")) return subpathImportUrl(files, specifier, importer, IMPORT_CONDITIONS);
  return URL.canParse(specifier) ? new URL(specifier) : packageUrl(files, specifier, importer, IMPORT_CONDITIONS);
}

export function resolveImport(files: FileSystemCache, specifier: string, importer: string): ModuleLocation {
  const url = importUrl(files, specifier, importer);
  if (url.protocol === "data:" || isBuiltin(url.href)) return { path: url.href };
  if (url.protocol === "node:") {
    throw new LoadError("ERR_UNKNOWN_BUILTIN_MODULE", `No such built-in module: ${url.href}`);
  }
  if (url.protocol !== "file:") {
    const message = `Only URLs with a scheme in: file, data, and node are supported. Received protocol '${url.protocol}'`;
    throw new LoadError("ERR_UNSUPPORTED_ESM_URL_SCHEME", message);
  }
  const path = fileURLToPath(url);
  const kind = files.kind(path);
  if (kind === "file") return { path: files.realPath(path), suffix: url.search + url.hash };
  if (!kind) throw new LoadError("ERR_MODULE_NOT_FOUND", `Cannot find module '${path}' imported from ${importer}`);
  const message = `Directory import '${path}' is not supported resolving ES modules imported from ${importer}`;
  throw new LoadError("ERR_UNSUPPORTED_DIR_IMPORT", message);
}

function findRequired(files: FileSystemCache, specifier: string, importer: string): URL | string | undefined {
  const folderOnly = /(?:^|\/)\.{0,2}$/.test(specifier);
  const asFileOrFolder = (path: string): string | undefined =>
    (folderOnly ? undefined : asFile(files, path)) ?? asFolder(files, path);
  const from = dirname(importer);
  if (isRelative(specifier) || isAbsolute(specifier)) return asFileOrFolder(resolve(from, specifier));
  const own = files.packageScope(from);
  if (specifier.startsWith("#") && own?.imports) {
    return subpathImportUrl(files, specifier, importer, REQUIRE_CONDITIONS);
  }
  const { name, subpath } = splitPackage(specifier);
  if (hasExports(own) && own.name === name) return resolveExports(own, subpath, REQUIRE_CONDITIONS);
  const globalFolders = process.env.NODE_PATH?.split(delimiter) ?? [];
  for (const modules of [...moduleFolders(from), ...globalFolders]) {
    if (files.kind(modules) !== "folder") continue;
    const manifest = files.manifest(resolve(modules, name));
    const found = hasExports(manifest)
      ? resolveExports(manifest, subpath, REQUIRE_CONDITIONS)
      : asFileOrFolder(resolve(modules, specifier));
    if (found) return found;
  }
  return undefined;
}

export function resolveRequire(files: FileSystemCache, specifier: string, importer: string): ModuleLocation {
  if (specifier.startsWith("node:")) {
    throw new LoadError("ERR_UNKNOWN_BUILTIN_MODULE", `No such built-in module: ${specifier}`);
  }
  const found = findRequired(files, specifier, importer);
  if (found instanceof URL && found.protocol === "node:") return { path: found.href };
  const path = found instanceof URL ? fileURLToPath(found) : found;
  if (path && files.kind(path) === "file") return { path: files.realPath(path) };
  throw new LoadError("MODULE_NOT_FOUND", `Cannot find module '${specifier}'\nRequire stack:\n- ${importer}`);
}
