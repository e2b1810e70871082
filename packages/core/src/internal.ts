// What the cli package uses of core besides its public stages. None of this is published.

export * from "./index.ts";

export { chainBefore } from "./assemble/chain.ts";
export { templateFilesOf } from "./assemble/gather.ts";
export { checkedFiles, runningFiles, type Role } from "./assemble/unit.ts";
export { Cache, type Shelf } from "./cache/cache.ts";
export { digest } from "./cache/digest.ts";
export { faultOf, type Fault } from "./check/codes.ts";
export { fileSourceMap, sourceOffset, unitSourceMap } from "./check/source-map.ts";
export { isDocumentPath } from "./discover/discover.ts";
export { MARKDOWN_FILE, SOURCE_FILE } from "./discover/document.ts";
export { isIgnored } from "./extract/attributes.ts";
export { displayedCode, displayedInfo } from "./extract/displayed.ts";
export type { StatedOutput } from "./extract/example.ts";
export { mayHoldExamples } from "./extract/extract.ts";
export { statOf } from "./project/disk.ts";
export { isObject, type JsonObject } from "./project/json.ts";
export { isWithin, relativePath, splitSpecifier } from "./project/paths.ts";
export { writeAtomically } from "./project/write-atomically.ts";
export { listedEntryPoints, patternEntryPoint } from "./resolve/entry-points.ts";
export { specifiersIn } from "./resolve/import-graph.ts";
export { asCompiled, DECLARATION_FILE, TYPESCRIPT_FILE } from "./resolve/probe-file.ts";
export { Resolver } from "./resolve/resolver.ts";
export { isWritable, sameLiteral, type Literal } from "./stated/literal.ts";
export { PROBE_SPECIFIER, type Observation } from "./stated/observation.ts";
export { printLiteral } from "./stated/print-literal.ts";
export type { Stated, StatedThrow, StatedType, StatedValue } from "./stated/stated.ts";
export type { ModuleFacts } from "./syntax/facts.ts";
export { encode } from "./text/encoding.ts";
export { LineIndex, type Range } from "./text/lines.ts";
export { nearMiss } from "./text/suggest.ts";
export { Parsers } from "./threads/parsers.ts";
export { forEachLimited, groupBy } from "./threads/scheduling.ts";
export { installed } from "./tsconfig/project-typescript.ts";
export { reasonOf } from "./usage-error.ts";
