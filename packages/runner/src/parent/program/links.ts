// What the written files import in place of the specifiers in their code.
import { exportedNames } from "../graph/exports.ts";
import {
  isLenientImport,
  isModule,
  isSupplied,
  moduleUrl,
  type ImportTarget,
  type ModuleNode,
} from "../graph/module-node.ts";
import { parseJsonText, type ModuleSource } from "../graph/source.ts";
import { writtenName, type ModuleFolder } from "./folder.ts";
import { failingShim, paddedShim, requiringShim } from "./shims.ts";

interface ImportLink {
  specifier: string;
  /** A shim is an ES module whatever it stands for, so it is imported with no attributes. */
  isShim: boolean;
}

/** How a file in the `modules` folder names a module: relatively if it is written there too, or else by its URL. */
export function writtenSpecifier(module: ModuleNode): string {
  return isSupplied(module) ? `./${writtenName(module)}` : moduleUrl(module);
}

function jsonKeys(source: ModuleSource): string[] {
  const value = source.format === "json" ? parseJsonText(source.text) : undefined;
  const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
  return isRecord ? Object.keys(value) : [];
}

/** For an ES module or a built-in that lacks some of `names`, a shim that exports those as `undefined`. */
function shimMissingNames(target: ModuleNode, names: string[]): string | undefined {
  const exported = exportedNames(target);
  const hasDefault = target.source.format === "builtin" || exported.has("default");
  const missing = names.filter((name) => (name === "default" ? !hasDefault : !exported.has(name)));
  return missing.length > 0 ? paddedShim(writtenSpecifier(target), hasDefault, missing) : undefined;
}

function shimWithRequire(target: ModuleNode, names: string[], lenient: boolean): string {
  const supplied = isSupplied(target);
  const uncheckedNames = lenient || supplied ? names : [];
  const exported = new Set(["default", ...uncheckedNames, ...exportedNames(target), ...jsonKeys(target.source)]);
  return requiringShim(supplied ? writtenSpecifier(target) : target.path, [...exported], lenient);
}

/** The text of the shim through which `target` must be imported, if it needs one. */
function shimFor(target: ModuleNode, names: string[], lenient: boolean): string | undefined {
  const { source } = target;
  switch (source.format) {
    case "broken":
      return failingShim(source.failure, names);
    case "module":
    case "builtin":
      return lenient ? shimMissingNames(target, names) : undefined;
    case "commonjs":
      // Deno takes a file for CommonJS only when it is required.
      return shimWithRequire(target, names, lenient);
    default:
      return lenient ? shimWithRequire(target, names, lenient) : undefined;
  }
}

/** What `importer` must import for `target`, so that `names` behave as they do in a worker. It may add a shim. */
export function importLink(
  folder: ModuleFolder,
  importer: ModuleNode,
  target: ImportTarget,
  names: string[],
): ImportLink {
  const uniqueNames = [...new Set(names)];
  if (!isModule(target)) {
    return { specifier: folder.addShim("missing", failingShim(target, uniqueNames)), isShim: true };
  }
  const shim = shimFor(target, uniqueNames, isLenientImport(importer, target));
  if (shim === undefined) return { specifier: writtenSpecifier(target), isShim: false };
  return { specifier: folder.addShim(target.path, shim), isShim: true };
}
