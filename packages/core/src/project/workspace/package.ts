import { isObject, stringsOf, type JsonObject } from "../../base/files/json.ts";

/** The settings that bear on finding, resolving and assembling. The command has more. */
export interface PackageSettings {
  include?: string[];
  exclude?: string[];
  alias?: string;
  /** The source of the root entry point, or of each subpath. */
  entry?: string | Record<string, string>;
  autoImport?: boolean;
  /** Code, or the path of a file of it. */
  setup?: string[];
  /** Modules that are evaluated before anything else. */
  preload?: string[];
  /** The DOM package that every example has, if it is not `node`. */
  environment?: "node" | "happy-dom" | "jsdom";
  /** Build-time constants. */
  define?: Record<string, unknown>;
  bareValues?: boolean;
  evaluateValues?: boolean;
  tsconfig?: string;
}

/** A folder with a package.json, or the working directory where there is none. */
export interface Package {
  /** From the manifest, or else the folder. */
  name: string;
  directory: string;
  manifest: JsonObject;
  /** The flags, over its own settings, over its workspace root's. */
  settings: PackageSettings;
  /** For each setting, the folder of the package.json that gives it. A flag has none. */
  settingOrigins: Record<string, string>;
}

export const DEPENDENCY_FIELDS = ["dependencies", "peerDependencies", "optionalDependencies"] as const;

/** The names that some fields of a manifest list. By default, they are the dependencies that a consumer gets. */
export function dependencyNames(manifest: JsonObject, fields: readonly string[] = DEPENDENCY_FIELDS): string[] {
  return fields
    .map((field) => manifest[field])
    .filter(isObject)
    .flatMap((field) => Object.keys(field));
}

/** Whether a package lists another, as a dependency of any kind. */
export function dependsOn(pkg: Package, name: string): boolean {
  return declaredRange(pkg, name) !== undefined;
}

/** The range that a package gives for a dependency of any kind. */
export function declaredRange({ manifest }: Package, name: string): string | undefined {
  const fields = ["devDependencies", ...DEPENDENCY_FIELDS].map((field) => manifest[field]);
  return fields.filter(isObject).flatMap((field) => stringsOf(field[name]))[0];
}
