import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { SuppliedModule, Thrown } from "../../protocol/job.ts";
import type { ModuleLocation } from "../resolve/node.ts";
import type { ModuleRequest } from "../transform/interface.ts";
import type { ModuleSource } from "./source.ts";

/** One module in a `ModuleGraph`. */
export interface ModuleNode {
  id: number;
  /** A file, a `data:` URL or a built-in's name. */
  path: string;
  /** The query and fragment of its URL. */
  suffix: string;
  /** Resolves once `source` and `staticImports` are set. It never rejects: a failure is a broken `source`. */
  loaded: Promise<void>;
  source: ModuleSource;
  /** One for each of an ES module's `requests`, in the same order. */
  staticImports: StaticImport[];
  /** What a CommonJS module seems to require. `ModuleGraph.prefetch` sets it. */
  requires?: Map<string, ModuleNode>;
  /** Its host says that it is compiled or bundled before anyone runs it. */
  isBuildInput?: boolean | undefined;
  /** Its host says that it imports JSON as under a bundler. */
  inlinesJson?: boolean | undefined;
  /** A worker has found that evaluating it loads something that cannot run in a context, such as an addon. */
  needsProcess?: boolean;
}

/** A module whose code came from the job or its host. */
export type SuppliedNode = ModuleNode & { source: { supplied: SuppliedModule } };

/** The module that a specifier names, or why it names none. */
export type ImportTarget = ModuleNode | Thrown;

export interface StaticImport {
  request: ModuleRequest;
  target: ImportTarget;
}

export const isModule = (target: ImportTarget | undefined): target is ModuleNode =>
  target !== undefined && "id" in target;

export const isSupplied = (module: ModuleNode): module is SuppliedNode => module.source.supplied !== undefined;

/**
 * Whether a module was written for a CommonJS build. Its imports then behave as in TypeScript's CommonJS output: they
 * may resolve by the rules of `require`, they need no attributes, and a missing name is `undefined`.
 */
export const isLenient = ({ source }: ModuleNode): boolean => source.supplied?.commonjs === true;

/** Whether one import is lenient. That of JSON is so in any input of a build, since a bundler inlines it. */
export const isLenientImport = (importer: ModuleNode, target: ModuleNode): boolean =>
  isLenient(importer) || isInlinedJson(importer, target);

export const isInlinedJson = ({ isBuildInput, inlinesJson }: ModuleNode, { source }: ModuleNode): boolean =>
  (isBuildInput === true || inlinesJson === true) && source.format === "json";

/** Whether a job may write this file and then load it. That is so of a project's file that is named by its path. */
export function isVolatile(specifier: string, { path, source }: ModuleNode): boolean {
  if (source.supplied) return false;
  const isNamedByPath = /^(?:\.|file:)/.test(specifier) || isAbsolute(specifier);
  return isNamedByPath && !/[/\\]node_modules[/\\]/.test(path);
}

/** The modules that `module` imports statically, without the imports that do not resolve. */
export function importedModules(module: ModuleNode): ModuleNode[] {
  return module.staticImports.map(({ target }) => target).filter(isModule);
}

/** The static import for an index into the module's `requests`. */
export function staticImportAt(module: ModuleNode, index: number): StaticImport {
  const staticImport = module.staticImports[index];
  if (!staticImport) throw new Error(`${module.path} has no request ${index}`);
  return staticImport;
}

/** The URL that Node would give a module. */
export function moduleUrl({ path, suffix = "" }: ModuleLocation): string {
  return /^(?:node|data):/.test(path) ? path : pathToFileURL(path).href + suffix;
}
