// What the cli package uses of core besides its public stages. None of this is published.

export * from "./index.ts";

export { chainBefore } from "./assemble/chain.ts";
export { templateFilesOf } from "./assemble/gather.ts";
export { checkedFiles, runningFiles, type Role } from "./model/unit.ts";
export { Cache, type CacheFile } from "./base/cache/cache.ts";
export { digest } from "./base/cache/digest.ts";
export { categoryOf, type ErrorCategory } from "./compiler/codes.ts";
export { fileSourceMap, sourceOffset, unitSourceMap } from "./check/source-map.ts";
export { isDocumentPath } from "./discover/discover.ts";
export { MARKDOWN_FILE, SOURCE_FILE } from "./model/document.ts";
export { isIgnored } from "./model/attributes.ts";
export { displayedCode, displayedInfo } from "./extract/displayed.ts";
export type { StatedOutput } from "./model/example.ts";
export { mayHoldExamples } from "./extract/extract.ts";
export { statOf } from "./base/files/stat.ts";
export { isObject, type JsonObject } from "./base/files/json.ts";
export { isWithin, relativePath, splitSpecifier } from "./base/files/paths.ts";
export { writeAtomically } from "./base/files/write-atomically.ts";
export { listedEntryPoints, patternEntryPoint } from "./project/resolve/entry-points.ts";
export { specifiersIn } from "./project/resolve/import-graph.ts";
export { asCompiled, DECLARATION_FILE, TYPESCRIPT_FILE } from "./base/files/probe-file.ts";
export { Resolver } from "./project/resolve/resolver.ts";
export { isWritable, sameLiteral, type Literal } from "./model/literal.ts";
export { PROBE_SPECIFIER, type Observation } from "./model/observation.ts";
export { printLiteral } from "./stated/print-literal.ts";
export type { Stated, StatedThrow, StatedType, StatedValue } from "./model/stated.ts";
export type { ModuleFacts } from "./model/module-facts.ts";
export { encode } from "./base/text/encoding.ts";
export { LineIndex, type Range } from "./base/text/lines.ts";
export { nearMiss } from "./base/text/suggest.ts";
export { Parsers } from "./parsers/parsers.ts";
export { forEachLimited } from "./base/scheduling.ts";
export { getOrCreate, groupBy, type NonEmpty } from "./base/collections.ts";
export { installed } from "./project/workspace/installed.ts";
export { isSystemError, reasonOf } from "./base/errors.ts";
export { distUrl } from "./base/built-files.ts";
