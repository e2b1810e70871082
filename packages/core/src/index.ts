// `tskeptic/core`: the stages before running, in order. All of this is public, and so is kept working.

export { UsageError } from "./base/errors.ts";

export type { Package, PackageSettings } from "./project/workspace/package.ts";
export { loadWorkspace, type Workspace } from "./project/workspace/workspace.ts";
export { Discovery } from "./discover/discover.ts";
export { readDocument, type Document } from "./model/document.ts";

export { parseInfo, type Info } from "./extract/attributes.ts";
export { type Attributes } from "./model/attributes.ts";
export type { Example, Extraction, Lint } from "./model/example.ts";
export type { Language } from "./model/language.ts";
export { extract, type ExtractOptions } from "./extract/extract.ts";
export { offsetIn, type Excerpt } from "./base/text/excerpt.ts";

export type { Source } from "./model/example.ts";
export { locate, type Invalid, type Location, type Unit, type UnitFile } from "./model/unit.ts";
export type { Checked } from "./model/checked.ts";
export { CompilerError, type CompilerChoice } from "./compiler/compiler.ts";
export type { BasicCompiler as Compiler } from "./compiler/basic-compiler.ts";
export { type Diagnostic, type Emitted } from "./model/checked.ts";
export { environmentOf, type Environment } from "./check/environment.ts";
export { chooseCompiler, startCompiler } from "./compiler/start-compiler.ts";
export { PackageStages, type StageOptions } from "./package-stages.ts";

export type { Assumption, Doubt, Lack } from "./model/assumption.ts";
