// Node's two resolution algorithms. Its own cannot be asked on behalf of another file, nor made to forget.
import { isBuiltin } from "node:module";
import { delimiter, dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Disk, Manifest } from "./disk.ts";
import { moduleFolders } from "../../protocol/module-folders.ts";
import { Refusal } from "./refusal.ts";
import { resolveExports, resolveImports } from "./subpaths.ts";

export interface Location {
  /** A real path, a `data:` URL, or a built-in's name with `node:`. */
  path: string;
  /** A query or fragment, which makes another instance of the same file. */
  suffix?: string;
}

const SHARED_CONDITIONS = ["default", "node", "node-addons", "module-sync"];
const IMPORT = [...SHARED_CONDITIONS, "import"];
const REQUIRE = [...SHARED_CONDITIONS, "require"];
const EXTENSIONS = [".js", ".json", ".node"];

const isRelative = (specifier: string): boolean => /^\.\.?(?:[/\\]|$)/.test(specifier);
const hasExports = (manifest?: Manifest): manifest is Manifest => (manifest?.exports ?? null) !== null;

export const builtinLocation = (name: string): Location => ({ path: name.startsWith("node:") ? name : `node:${name}` });

function splitPackage(specifier: string): [name: string, subpath: string] {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  return [name, `.${specifier.slice(name.length)}`];
}

function asFile(disk: Disk, path: string): string | undefined {
  return ["", ...EXTENSIONS].map((extension) => path + extension).find((file) => disk.kind(file) === "file");
}

function asFolder(disk: Disk, folder: string): string | undefined {
  const index = (of: string): string | undefined =>
    EXTENSIONS.map((extension) => join(of, `index${extension}`)).find((file) => disk.kind(file) === "file");
  const main = disk.manifest(folder)?.main;
  const target = typeof main === "string" && main ? resolve(folder, main) : undefined;
  return (target && (asFile(disk, target) ?? index(target))) ?? index(folder);
}

function packageUrl(disk: Disk, specifier: string, importer: string, conditions: string[]): URL {
  if (isBuiltin(specifier)) return new URL(builtinLocation(specifier).path);
  const [name, subpath] = splitPackage(specifier);
  if (/^\.|^@[^/]*$|[%\\]/.test(name)) {
    const message = `Invalid module "${specifier}" is not a valid package name imported from ${importer}`;
    throw new Refusal("ERR_INVALID_MODULE_SPECIFIER", message, "TypeError");
  }
  const own = disk.scope(dirname(importer));
  if (hasExports(own) && own.name === name) return resolveExports(own, subpath, conditions);
  for (const modules of moduleFolders(dirname(importer))) {
    const folder = join(modules, name);
    if (disk.kind(folder) !== "folder") continue;
    const manifest = disk.manifest(folder);
    if (hasExports(manifest)) return resolveExports(manifest, subpath, conditions);
    if (subpath !== ".") return new URL(subpath, pathToFileURL(join(folder, "package.json")));
    const main = asFolder(disk, folder);
    if (main) return pathToFileURL(main);
    break;
  }
  throw new Refusal("ERR_MODULE_NOT_FOUND", `Cannot find package '${name}' imported from ${importer}`);
}

function privateUrl(disk: Disk, specifier: string, importer: string, conditions: string[]): URL {
  const scope = disk.scope(dirname(importer));
  const target = resolveImports(scope, specifier, conditions);
  return target instanceof URL ? target : packageUrl(disk, target, join(scope!.folder, "package.json"), conditions);
}

/** The URL that `import` would look at, whether or not anything is there. */
export function importUrl(disk: Disk, specifier: string, importer: string): URL {
  if (isRelative(specifier) || specifier.startsWith("/")) return new URL(specifier, pathToFileURL(importer));
  if (specifier.startsWith("#")) return privateUrl(disk, specifier, importer, IMPORT);
  return URL.canParse(specifier) ? new URL(specifier) : packageUrl(disk, specifier, importer, IMPORT);
}

export function resolveImport(disk: Disk, specifier: string, importer: string): Location {
  const url = importUrl(disk, specifier, importer);
  if (url.protocol === "data:" || isBuiltin(url.href)) return { path: url.href };
  if (url.protocol === "node:") throw new Refusal("ERR_UNKNOWN_BUILTIN_MODULE", `No such built-in module: ${url.href}`);
  if (url.protocol !== "file:") {
    const message = `Only URLs with a scheme in: file, data, and node are supported. Received protocol '${url.protocol}'`;
    throw new Refusal("ERR_UNSUPPORTED_ESM_URL_SCHEME", message);
  }
  const path = fileURLToPath(url);
  const kind = disk.kind(path);
  if (kind === "file") return { path: disk.realPath(path), suffix: url.search + url.hash };
  if (!kind) throw new Refusal("ERR_MODULE_NOT_FOUND", `Cannot find module '${path}' imported from ${importer}`);
  const message = `Directory import '${path}' is not supported resolving ES modules imported from ${importer}`;
  throw new Refusal("ERR_UNSUPPORTED_DIR_IMPORT", message);
}

function findRequired(disk: Disk, specifier: string, importer: string): URL | string | undefined {
  const folderOnly = /(?:^|\/)\.{0,2}$/.test(specifier);
  const at = (path: string): string | undefined =>
    (folderOnly ? undefined : asFile(disk, path)) ?? asFolder(disk, path);
  const from = dirname(importer);
  if (isRelative(specifier) || isAbsolute(specifier)) return at(resolve(from, specifier));
  const own = disk.scope(from);
  if (specifier.startsWith("#") && own?.imports) return privateUrl(disk, specifier, importer, REQUIRE);
  const [name, subpath] = splitPackage(specifier);
  if (hasExports(own) && own.name === name) return resolveExports(own, subpath, REQUIRE);
  for (const modules of [...moduleFolders(from), ...(process.env.NODE_PATH?.split(delimiter) ?? [])]) {
    if (disk.kind(modules) !== "folder") continue;
    const manifest = disk.manifest(resolve(modules, name));
    const found = hasExports(manifest) ? resolveExports(manifest, subpath, REQUIRE) : at(resolve(modules, specifier));
    if (found) return found;
  }
  return undefined;
}

export function resolveRequire(disk: Disk, specifier: string, importer: string): Location {
  if (specifier.startsWith("node:")) {
    throw new Refusal("ERR_UNKNOWN_BUILTIN_MODULE", `No such built-in module: ${specifier}`);
  }
  const found = findRequired(disk, specifier, importer);
  if (found instanceof URL && found.protocol === "node:") return { path: found.href };
  const path = found instanceof URL ? fileURLToPath(found) : found;
  if (path && disk.kind(path) === "file") return { path: disk.realPath(path) };
  throw new Refusal("MODULE_NOT_FOUND", `Cannot find module '${specifier}'\nRequire stack:\n- ${importer}`);
}
