// The `imports` of a deno.json, which are an import map and not the field of that name in package.json.
import { dirname, resolve } from "node:path";
import { isObject, parseConfig, stringsOf, type JsonObject } from "../../base/files/json.ts";
import { isRelative } from "../../base/files/paths.ts";
import { denoConfigIn } from "../workspace/deno.ts";
import type { Disk } from "../workspace/disk.ts";

/** `jsr:@scope/name@^1/subpath`, or the same for npm. */
const REGISTRY_SPECIFIER = /^(?:jsr|npm):\/?((?:@[^/]+\/)?[^/@]+)(?:@[^/]*)?(\/.*)?$/;

/** Where an import leads: to a file, or to a package's name with any subpath. */
export type MappedImport = { path: string } | { specifier: string };

/** The import map of one folder's deno.json. */
export class ImportMap {
  readonly #imports: JsonObject;
  readonly #base: string;

  private constructor(imports: unknown, base: string) {
    this.#imports = isObject(imports) ? imports : {};
    this.#base = base;
  }

  static in(directory: string, disk: Disk): ImportMap {
    const config = denoConfigIn(directory, disk) ?? {};
    const [file] = stringsOf(config.importMap);
    if (config.imports !== undefined || file === undefined) return new ImportMap(config.imports, directory);
    const path = resolve(directory, file);
    return new ImportMap(parseConfig(disk.read(path) ?? "", path).imports, dirname(path));
  }

  /** The longest key that fits decides. A key that ends in a slash, or stands for a package, takes subpaths. */
  lookUp(specifier: string): MappedImport | undefined {
    const keys = Object.keys(this.#imports).sort((a, b) => b.length - a.length);
    for (const key of keys) {
      const [target] = stringsOf(this.#imports[key]);
      if (target === undefined) continue;
      const prefix = REGISTRY_SPECIFIER.test(target) && !key.endsWith("/") ? `${key}/` : key;
      if (specifier !== key && !(prefix.endsWith("/") && specifier.startsWith(prefix))) continue;
      const mapped = target + specifier.slice(key.length);
      return isRelative(mapped) ? { path: resolve(this.#base, mapped) } : fromRegistry(mapped);
    }
    return undefined;
  }
}

/** The package that a `jsr:` or `npm:` specifier names, whatever its version. */
export function fromRegistry(specifier: string): MappedImport | undefined {
  const [, name, subpath = ""] = REGISTRY_SPECIFIER.exec(specifier) ?? [];
  return name === undefined ? undefined : { specifier: name + subpath };
}
