import { stringsOf, type JsonObject } from "../../base/files/json.ts";

/** What is known of a project, besides its tsconfig. */
export interface Circumstances {
  /** The major version of its TypeScript, whose defaults apply. */
  major: number;
  /** Its package.json says `"type": "module"`. */
  isModule: boolean;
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

function yearOf(target: string): number {
  return { es3: 1999, es5: 2009, es6: 2015, es7: 2016, esnext: Infinity }[target] ?? Number(target.slice("es".length));
}

/** A project's options, as every supported compiler takes them, and as examples need them. */
export function translateOptions(given: JsonObject, { major, isModule }: Circumstances): JsonObject {
  const options = Object.fromEntries(Object.entries(given).filter(([name]) => !DROPPED.has(name)));
  const [module = "", resolution = "", jsx = "preserve"] = [given.module, given.moduleResolution, given.jsx].map(
    (value) => stringsOf(value)[0]?.toLowerCase(),
  );
  const isNode = module.startsWith("node") || /^node(16|next)$/.test(resolution);
  const impliedTarget = { nodenext: "esnext", node20: "es2023", node18: "es2022", node16: "es2022" }[module];
  const target = stringsOf(given.target)[0]?.toLowerCase() ?? impliedTarget ?? (major < 6 ? "es5" : "es2025");
  const year = yearOf(target);
  const libs = given.lib
    ? stringsOf(given.lib).map((lib) => lib.toLowerCase())
    : [...(year > 2022 ? [target] : []), ...HOST_LIBS];

  return {
    strict: major >= 6,
    noUncheckedSideEffectImports: major >= 6,
    resolveJsonModule: true,
    useDefineForClassFields: year >= 2022,
    ...options,
    ...FORCED,
    ...(given.rewriteRelativeImportExtensions === true && { allowImportingTsExtensions: true }),
    ...(given.preserveValueImports === true && { verbatimModuleSyntax: true }),
    // Top-level `await` needs an ES module. Where the project's are CommonJS, a bundler's rules are the nearest.
    ...(isNode && isModule
      ? { module: module.startsWith("node") ? module : "nodenext", moduleResolution: undefined }
      : {
          module: "preserve",
          moduleResolution: "bundler",
          customConditions: [...stringsOf(given.customConditions), ...(isNode ? ["node"] : [])],
        }),
    // What is emitted must run on Node 20, so decorators and `using` are compiled away. A misspelling is passed on.
    target: Number.isNaN(year) ? target : `es${Math.min(Math.max(year, 2022), 2024)}`,
    lib: [...new Set([...libs, "es2022"])],
    jsx: jsx === "preserve" || jsx === "react-native" ? (given.jsxFactory ? "react" : "react-jsx") : jsx,
  };
}

/** The same options, with one edition's library in place of the project's. */
export function withEdition(options: JsonObject, edition: string): JsonObject {
  const libs = stringsOf(options.lib).filter((lib) => !EDITION_LIB.test(lib));
  return { ...options, lib: [edition, ...libs] };
}
