// What the other packages use of core besides its public stages. None of this is published.

export * from "./index.ts";

export { aliasImportsIn } from "./assemble/aliases.ts";
export { chainBefore } from "./assemble/chain.ts";
export { templateFilesOf } from "./assemble/gather.ts";
export { checkedFiles, isInPrelude, runningFiles, segmentAt, type Role } from "./model/unit.ts";
export { Cache, type CacheFile } from "./base/cache/cache.ts";
export type { Memo } from "./base/cache/memo.ts";
export { digest } from "./base/cache/digest.ts";
export { stampAsOf, stampOf } from "./base/cache/stamp.ts";
export { Lookups } from "./check/lookups.ts";
export { mentionsIn } from "./check/mentions.ts";
export { wasmImportsOf } from "./project/resolve/wasm-imports.ts";
export { MISSPELT_MEMBER, categoryOf, IMPLICIT_ANY, type ErrorCategory } from "./compiler/codes.ts";
export { fileSourceMap, sourceOffset, unitSourceMap } from "./check/source-map.ts";
export { gitIgnoreInputs } from "./discover/git.ts";
export { changesSince, type GitChange } from "./discover/git-changes.ts";
export { Repository, UnknownRefError } from "./discover/repository.ts";
export { checkOut } from "./discover/checkout.ts";
export { learnAliases, namespaceNames } from "./assemble/aliases.ts";
export { Providers } from "./assemble/providers.ts";
export { setupFromSettings } from "./assemble/setup-setting.ts";
export { namesThatMayBeDeclared } from "./docs-index/docs-index.ts";
export { CODE_WITHOUT_FENCE } from "./extract/sites/sites.ts";
export { examplesTsconfig } from "./project/tsconfig/select.ts";
export { mayImportBlocks, namedBlocksAround } from "./assemble/named-blocks.ts";
export { firstExampleIn, includeEntryFor } from "./discover/agent-pages.ts";
export { DOCUMENT_KINDS, documentKindOf, isDocumentPath } from "./extract/kinds/kinds.ts";
export { SOURCE_FILE } from "./model/document.ts";
export { isIgnored } from "./model/attributes.ts";
export { displayedCode, displayedInfo } from "./extract/displayed.ts";
export { canBeContinued, suppresses, type StatedOutput } from "./model/example.ts";
export { mayHoldExamples } from "./extract/extract.ts";
export { statOf } from "./base/files/stat.ts";
export { isObject, type JsonObject } from "./base/files/json.ts";
export {
  isOfAnotherRuntime,
  isRelative,
  isWithin,
  relativePath,
  splitSpecifier,
  toPosix,
  upFrom,
} from "./base/files/paths.ts";
export { backupOf, describeBackup } from "./base/files/backup.ts";
export { temporaryFolderError } from "./base/files/temporary-folder.ts";
export { writeAtomically } from "./base/files/write-atomically.ts";
export { BUILD_FOLDER } from "./project/resolve/build-layout.ts";
export { isMissingEntryPoint, listedEntryPoints, patternEntryPoint } from "./project/resolve/entry-points.ts";
export { specifiersIn, withoutExamples } from "./project/resolve/import-graph.ts";
export {
  asCompiled,
  DECLARATION_FILE,
  isTypeScriptSource,
  probeFile,
  CODE_EXTENSION,
  TYPESCRIPT_FILE,
} from "./base/files/probe-file.ts";
export { isInPackScratch, Packer } from "./project/pack/packer.ts";
export type { Tarball } from "./project/pack/tarball.ts";
export { dependencyNames } from "./project/workspace/package.ts";
export { noSuchPackage, packageNamed } from "./project/workspace/package-named.ts";
export { isSiteMember } from "./project/workspace/site.ts";
export { Resolver } from "./project/resolve/resolver.ts";
export { PROBE_SPECIFIER, type Observation } from "./model/observation.ts";
export { effectId, entryId } from "./model/region.ts";
export { announcementIn } from "./stated/announcement.ts";
export { lineOpeningAt } from "./stated/further-lines.ts";
export { printLiteral } from "./stated/print-literal.ts";
export { formOf } from "./stated/all-forms.ts";
export { unchecked, type Correction, type Observed, type Ruling } from "./stated/form.ts";
export { judgeUnstatedThrow } from "./stated/unstated-throw.ts";
export { judgeOutputFence } from "./stated/output-fence.ts";
export type { Stated } from "./model/stated.ts";
export type { ModuleFacts } from "./model/module-facts.ts";
export { concat, includedFileAt, indexIn, rangeIn, rangeWithin, slice } from "./base/text/excerpt.ts";
export { applyEdits, edited, insertion, piecesOf, removal, type Edit } from "./base/text/edit.ts";
export { encode } from "./base/text/encoding.ts";
export { LineIndex, type Range } from "./base/text/lines.ts";
export { hasGivenText } from "./base/text/given-text.ts";
export { nearMiss } from "./base/text/suggest.ts";
export { hasWord, wordsOf } from "./base/text/words.ts";
export { Parsers } from "./parsers/parsers.ts";
export { forEachLimited } from "./base/scheduling.ts";
export { getOrCreate, groupBy, type NonEmpty } from "./base/collections.ts";
export { installed } from "./project/workspace/installed.ts";
export { hasCode, isSystemError, reasonOf } from "./base/errors.ts";
export { describeFault } from "./base/fault.ts";
export { isFault } from "./compiler/is-fault.ts";
export { distUrl } from "./base/built-files.ts";
export { serve, Thread } from "./base/thread.ts";
export { assetKindOf, splitQuery } from "./base/files/asset-kind.ts";
export { constantsOf } from "./project/workspace/constants.ts";
export { preloadsOf } from "./project/workspace/preloads.ts";
export { isJavaScript, languageOfFile } from "./model/language.ts";
export { withoutSuffixes } from "./model/suffix.ts";
export type { SecondReading } from "./fragments/second-reading.ts";
export type { LibraryApi } from "./semantics/library-api.ts";
export type { Answers } from "./compiler/questions.ts";
export type { Fault } from "./fragments/draft.ts";
export type { CompileSymptom } from "./fragments/assess/assessment.ts";
export type { Diagnosis } from "./fragments/assess/diagnosis.ts";
export type { Tester, Trial } from "./fragments/rereading.ts";
export { tsconfigFault } from "./project/tsconfig/fault.ts";
export type { RunCause } from "./model/run-cause.ts";
export type { Outline } from "./model/outline.ts";
export { Disk } from "./project/workspace/disk.ts";
export type { Assistant, Completion, Hover, Reference, SignatureHelp, Spot } from "./model/assistance.ts";
export { compilerPath, diskPath } from "./base/files/compiler-path.ts";
export { ATTRIBUTE_HELP, attributeAt } from "./extract/attribute-help.ts";
