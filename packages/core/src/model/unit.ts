import type { JsonObject } from "../base/files/json.ts";
import type { Diagnostic } from "./checked.ts";
import type { Stated } from "./stated.ts";
import type { Range } from "../base/text/lines.ts";
import { lastAtOrBefore } from "../base/collections.ts";

/** Whose text this is. Only the example's `own` can satisfy `compile_fail`. */
export type Role = "own" | "earlier" | "setup" | "template";

/** A stretch of a document. */
export interface Location extends Range {
  /** Absolute. */
  file: string;
}

/** A run of a Unit's text that stands in a document. Generated text has no segment. */
export interface Segment {
  /** Where it begins in the Unit's text. */
  at: number;
  length: number;
  file: string;
  /** Where it begins in the document. */
  offset: number;
  role: Role;
  /** JavaScript that the project does not check, in a module that is TypeScript. */
  unchecked?: boolean;
}

/** A generated module, which exists only in memory. */
export interface UnitFile {
  path: string;
  text: string;
  segments: Segment[];
  /** Where the injected imports end. */
  preludeEnd: number;
  /** @internal If it is a `file=` block or a twoslash file: the name that the page gives it, without its folder. */
  name?: string;
  /** @internal If it is another block of the page, which is imported by the name in its title. */
  block?: { name: string; via: BlockImport };
}

/** The example's import that leads to a named block, at once or through others. */
export interface BlockImport {
  /** The specifier, with its quotes. */
  at: Location;
  role: Role;
  specifier: string;
  /** Where it lists the names that it takes. */
  bindings: Location[];
}

/** The generated code that compares a stated type. Offsets are into `Unit.main`. */
export interface TypeCheck {
  /** An index into `Unit.stated`. */
  id: number;
  /** Where two aliases are named: the stated type, and the actual one. */
  stated: number;
  actual: number;
  /** @internal Where the generated code begins. */
  start?: number;
  /** @internal Where the alias is named that lists the relations between the two. */
  relations?: number;
  /** Where the comparison begins, and where it ends. An error before it is in the stated type. */
  comparison: Range;
}

/** Units with equal requirements share a Program. */
export interface Requirements {
  edition?: string;
  options?: JsonObject;
  /** What the Unit adds to the global scope, or to other modules. */
  ambient?: string[];
}

/** An example, assembled into a module that can be checked and run. */
export interface Unit {
  main: UnitFile;
  /** `main` with calls to the probe, which is run in its place. It is never checked, so it changes no type. */
  instrumented?: UnitFile;
  /** The blocks and twoslash files that it imports. */
  files: UnitFile[];
  /** The example's source file with one more export, where the documented symbol is not exported. It is not checked. */
  copy?: UnitFile;
  requirements: Requirements;
  /** It has `require`, `module` and `__dirname`. */
  commonjs: boolean;
  /** Syntax that Node refuses in a module of its format. Checking reports it, whether or not the compiler does. */
  formatError?: Diagnostic;
  /** If it compiles, it is to be run. */
  runs: boolean;
  /** The codes, and the texts of messages, that its `compile_fail` lists. */
  expectedErrors?: string[];
  /** If its `compile_fail` lists nothing: the statements that cannot depend on the library that its others use. */
  besideApi?: Location[];
  /** It is emitted, and its stated types are compared, in spite of type errors. The caller decides which count. */
  lenient?: boolean;
  /** The example's own stated results. The range of each, and its `written`, are in the document. */
  stated: Stated[];
  typeChecks: TypeCheck[];
  /** Names that the package exports, and that mean a global here. */
  unshadowed: string[];
  /** @deprecated It is empty. Running an example again tells what varies, and names are not tracked. */
  steps: { reads: string[]; writes: string[] }[];
  /** @deprecated It is 0. */
  firstOwnStep: number;
  /** Other code runs before the example's own, and the probe tells when that ends. */
  followsOn: boolean;
}

/** Why an example cannot be assembled. */
export interface Invalid extends Location {
  message: string;
  /** Its document could not be read through a fault of tskeptic. */
  isFault?: boolean;
}

export function checkedFiles({ main, files }: Unit): UnitFile[] {
  return [main, ...files];
}

/** The module to start from, then those that it imports. */
export function runningFiles({ main, instrumented = main, files, copy }: Unit): [UnitFile, ...UnitFile[]] {
  return [instrumented, ...files, ...(copy ? [copy] : [])];
}

/** The last segment that begins at or before an offset. */
export function segmentAt({ segments }: UnitFile, at: number): Segment | undefined {
  return segments[lastAtOrBefore(segments, at, (segment) => segment.at)];
}

/** Whether an offset is in the injected imports. Pragmas and polyfills come before those, and are someone's own text. */
export function isInPrelude(file: UnitFile, at: number): boolean {
  const segment = segmentAt(file, at);
  const isWritten = segment !== undefined && at < segment.at + segment.length;
  return at < file.preludeEnd && !isWritten;
}

/** Where a range of a Unit's file stands in a document. Generated text counts as the end of what comes before it. */
export function locate(file: UnitFile, { start, end }: Range): (Location & { role: Role }) | undefined {
  const first = segmentAt(file, start);
  const last = segmentAt(file, Math.max(start, end - 1));
  if (!first || !last) return undefined;
  const from = offsetInDocument(first, start);
  const endsInSamePart = last.file === first.file && last.role === first.role;
  const to = endsInSamePart ? offsetInDocument(last, end) : from;
  return { file: first.file, start: from, end: Math.max(from, to), role: first.role };
}

function offsetInDocument(segment: Segment, at: number): number {
  return segment.offset + Math.min(at - segment.at, segment.length);
}
