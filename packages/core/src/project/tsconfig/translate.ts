import { stringsOf, type JsonObject } from "../../base/files/json.ts";

/** What is known of a project, besides its tsconfig. */
export interface ProjectTraits {
  /** The major version of its TypeScript, whose defaults apply. */
  major: number;
  /** Its package.json says `"type": "module"`. */
  isModule: boolean;
  /** React is among its dependencies, or is installed. */
  hasReact: boolean;
}

/** Options about building, those that TypeScript 7 removed, and those that our own resolution stands in for. */
const DROPPED = new Set(
  `baseUrl paths outDir outFile out rootDir declaration declarationDir declarationMap emitDeclarationOnly composite
  incremental tsBuildInfoFile isolatedDeclarations noEmit noEmitOnError noEmitHelpers importHelpers emitBOM newLine
  inlineSourceMap inlineSources mapRoot sourceRoot stripInternal noCheck noResolve noLib plugins locale pretty
  noErrorTruncation diagnostics extendedDiagnostics explainFiles listFiles listEmittedFiles traceResolution
  generateTrace generateCpuProfile watch preserveWatchOutput ignoreDeprecations downlevelIteration charset
  esModuleInterop allowSyntheticDefaultImports alwaysStrict noImplicitUseStrict noStrictGenericChecks keyofStringsOnly
  suppressExcessPropertyErrors suppressImplicitAnyIndexErrors importsNotUsedAsValues preserveValueImports
  rewriteRelativeImportExtensions maxNodeModuleJsDepth preserveSymlinks`.split(/\s+/),
);

/** What examples need, whatever the project says. */
const FORCED = {
  noUnusedLocals: false,
  noUnusedParameters: false,
  allowUnreachableCode: true,
  allowUnusedLabels: true,
  skipLibCheck: true,
  allowJs: true,
  sourceMap: true,
  removeComments: true,
  preserveConstEnums: true,
};

/** For a project with no tsconfig. */
export const STRICT_DEFAULTS: JsonObject = {
  strict: true,
  target: "esnext",
  module: "preserve",
  allowImportingTsExtensions: true,
};

const HOST_LIBS = ["dom", "dom.iterable", "dom.asynciterable", "webworker.importscripts", "scripthost"];
const EDITION_LIB = /^es(\d+|next)(\.|$)/;

/** The targets whose names do not hold their year. */
const TARGET_YEARS: Partial<Record<string, number>> = { es3: 1999, es5: 2009, es6: 2015, es7: 2016, esnext: Infinity };

const TARGET_IMPLIED_BY_MODULE: Partial<Record<string, string>> = {
  nodenext: "esnext",
  node20: "es2023",
  node18: "es2022",
  node16: "es2022",
};

/** A project's options, as every supported compiler takes them, and as examples need them. */
export function translateOptions(given: JsonObject, { major, isModule, hasReact }: ProjectTraits): JsonObject {
  const kept = Object.fromEntries(Object.entries(given).filter(([name]) => !DROPPED.has(name)));
  const target = targetOf(given, major);
  const year = TARGET_YEARS[target] ?? Number(target.slice("es".length));
  const defaultLibs = year > 2022 ? [target, ...HOST_LIBS] : HOST_LIBS;
  const libs = given.lib ? stringsOf(given.lib).map((lib) => lib.toLowerCase()) : defaultLibs;

  return {
    // Defaults that depend on the project's version or target, which are not those that the compiler gets.
    strict: major >= 6,
    noUncheckedSideEffectImports: major >= 6,
    resolveJsonModule: true,
    useDefineForClassFields: year >= 2022,
    ...(ignoresExports(given, major) && { resolvePackageJsonExports: false }),
    ...kept,
    ...FORCED,
    ...(given.rewriteRelativeImportExtensions === true && { allowImportingTsExtensions: true }),
    ...(given.preserveValueImports === true && { verbatimModuleSyntax: true }),
    ...moduleOptions(given, isModule),
    // What is emitted must run on Node 20, so decorators and `using` are compiled away. A misspelling is passed on.
    target: Number.isNaN(year) ? target : `es${Math.min(Math.max(year, 2022), 2025)}`,
    lib: [...new Set([...libs, "es2022"])],
    jsx: runnableJsx(given, hasReact),
  };
}

/** The value of an option such as `target`, in which case does not matter. */
function enumValue(value: unknown): string | undefined {
  return stringsOf(value)[0]?.toLowerCase();
}

function targetOf(given: JsonObject, major: number): string {
  const module = enumValue(given.module);
  const implied = module === undefined ? undefined : TARGET_IMPLIED_BY_MODULE[module];
  return enumValue(given.target) ?? implied ?? (major < 6 ? "es5" : "es2025");
}

/** Whether a project's `module` or `moduleResolution` is `node16` or later. */
export function usesNodeRules({ module, moduleResolution }: JsonObject): boolean {
  const resolution = enumValue(moduleResolution);
  return enumValue(module)?.startsWith("node") === true || resolution === "node16" || resolution === "nodenext";
}

/** Top-level `await` needs an ES module. Where the project's are CommonJS, a bundler's rules are the nearest. */
function moduleOptions(given: JsonObject, isModule: boolean): JsonObject {
  const module = enumValue(given.module);
  const nodeModule = module?.startsWith("node") ? module : undefined;
  const hasNodeRules = usesNodeRules(given);
  if (hasNodeRules && isModule) return { module: nodeModule ?? "nodenext", moduleResolution: undefined };
  const customConditions = stringsOf(given.customConditions);
  if (hasNodeRules) customConditions.push("node");
  return { module: "preserve", moduleResolution: "bundler", customConditions };
}

/** Whether a project has the resolution that is called `node10`, which knows nothing of `exports`. */
export function ignoresExports(given: JsonObject, major: number): boolean {
  const impliedByModule = major < 6 && enumValue(given.module) === "commonjs" ? "node10" : undefined;
  const resolution = enumValue(given.moduleResolution) ?? impliedByModule;
  return resolution === "node" || resolution === "node10" || given.resolvePackageJsonExports === false;
}

/** Node cannot run JSX, so it is compiled even where the project leaves that to another tool, if it can be. */
function runnableJsx(given: JsonObject, hasReact: boolean): string {
  const jsx = enumValue(given.jsx);
  if (jsx !== undefined && jsx !== "preserve" && jsx !== "react-native") return jsx;
  if (given.jsxFactory) return "react";
  const hasRuntime = hasReact || given.jsxImportSource !== undefined;
  return jsx === undefined || hasRuntime ? "react-jsx" : jsx;
}

/** Translated options, with those that one example sets for itself. What it emits must still run on Node. */
export function withOverrides(options: JsonObject, overrides: JsonObject, traits: ProjectTraits): JsonObject {
  const { module, moduleResolution, jsx, target, ...plain } = overrides;
  const merged = { ...options, ...plain };
  const setsModules = module !== undefined || moduleResolution !== undefined;
  // A target says nothing to the checker but which library to take, unless `lib` says so.
  const addsLib = !plain.lib && /^es(?:20\d\d|next)$/.test(enumValue(target) ?? "");
  return {
    ...merged,
    ...(setsModules && moduleOptions({ ...merged, module, moduleResolution }, traits.isModule)),
    ...(jsx !== undefined && { jsx: runnableJsx({ ...merged, jsx }, traits.hasReact) }),
    ...(addsLib && { lib: [...new Set([...stringsOf(merged.lib), target])] }),
  };
}

/** The same options, with one edition's library in place of the project's. */
export function withEdition(options: JsonObject, edition: string): JsonObject {
  const libs = stringsOf(options.lib).filter((lib) => !EDITION_LIB.test(lib));
  return { ...options, lib: [edition, ...libs] };
}
