// `tskeptic/core`: the stages before running, in order. All of this is public, and so is kept working.

export { UsageError } from "./usage-error.ts";

export type { Package, PackageSettings } from "./project/package.ts";
export { loadWorkspace, type Workspace } from "./project/workspace.ts";
export { Discovery } from "./discover/discover.ts";
export { readDocument, type Document } from "./discover/document.ts";

export { parseInfo, type Attributes, type Info } from "./extract/attributes.ts";
export type { Example, Extraction, Language, Lint } from "./extract/example.ts";
export { extract, type ExtractOptions } from "./extract/extract.ts";
export { offsetIn, type Excerpt } from "./text/excerpt.ts";

export type { Source } from "./assemble/gather.ts";
export { locate, type Invalid, type Location, type Unit, type UnitFile } from "./assemble/unit.ts";
export type { Checked } from "./check/checked.ts";
export { CompilerError, type Compiler, type CompilerChoice, type Diagnostic, type Emitted } from "./check/compiler.ts";
export { environmentOf, type Environment } from "./check/environment.ts";
export { chooseCompiler, startCompiler } from "./check/start-compiler.ts";
export { PackageStages, type StageOptions } from "./package-stages.ts";
