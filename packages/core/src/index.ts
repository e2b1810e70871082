// The stages before running, in order: discover, extract, assemble, check.

export { reasonOf, UsageError } from "./usage-error.ts";

export { statOf } from "./project/disk.ts";
export { isObject, type JsonObject } from "./project/json.ts";
export type { Package, PackageSettings } from "./project/package.ts";
export { isWithin, relativePath } from "./project/paths.ts";
export { loadWorkspace, type SettingsReader, type Workspace } from "./project/workspace.ts";
export { writeAtomically } from "./project/write-atomically.ts";

export { Discovery, isDocumentPath } from "./discover/discover.ts";
export { MARKDOWN_FILE, readDocument, SOURCE_FILE, type Document } from "./discover/document.ts";
export { encode, type Encoding } from "./text/encoding.ts";
export { offsetIn, type Excerpt } from "./text/excerpt.ts";
export { LineIndex, type Range } from "./text/lines.ts";
export { nearMiss } from "./text/suggest.ts";

export { isIgnored, MAX_TIMEOUT, parseInfo, type Attributes, type Info } from "./extract/attributes.ts";
export type { DocumentedSymbol, Example, Extraction, Language, Lint, StatedOutput } from "./extract/example.ts";
export { extract, mayHoldExamples, type ExtractOptions } from "./extract/extract.ts";
export { displayedCode, displayedInfo } from "./extract/displayed.ts";
export { Parsers } from "./threads/parsers.ts";
export { forEachLimited, groupBy } from "./threads/scheduling.ts";
export type { ModuleFacts } from "./syntax/facts.ts";

export { listedEntryPoints, patternEntryPoint } from "./resolve/entry-points.ts";
export { specifiersIn } from "./resolve/import-graph.ts";
export { asCompiled, DECLARATION_FILE, TYPESCRIPT_FILE } from "./resolve/probe-file.ts";
export { Resolver } from "./resolve/resolver.ts";

export { chainBefore } from "./assemble/chain.ts";
export { templateFilesOf, type Source } from "./assemble/gather.ts";
export {
  checkedFiles,
  locate,
  runningFiles,
  type Invalid,
  type Location,
  type Role,
  type Unit,
  type UnitFile,
} from "./assemble/unit.ts";

export { isWritable, sameLiteral, type Literal } from "./stated/literal.ts";
export { PROBE_SPECIFIER, type Observation } from "./stated/observation.ts";
export { printLiteral } from "./stated/print-literal.ts";
export type { Stated, StatedThrow, StatedType, StatedValue } from "./stated/stated.ts";

export { Cache, type Shelf } from "./cache/cache.ts";
export { digest } from "./cache/digest.ts";
export type { Checked, TypeVerdict } from "./check/checked.ts";
export { faultOf, type Fault } from "./check/codes.ts";
export {
  CompilerError,
  type Compiler,
  type CompilerChoice,
  type Diagnostic,
  type Emitted,
  type Program,
  type ProgramSpec,
} from "./check/compiler.ts";
export { environmentOf, type Environment } from "./check/environment.ts";
export { fileSourceMap, sourceOffset, unitSourceMap } from "./check/source-map.ts";
export { chooseCompiler, startCompiler } from "./check/start-compiler.ts";
export { PackageStages, type StageOptions } from "./package-stages.ts";
