// The interface of a form of stated result. Forms are loaded by every run, even one that the cache answers, so they
// import nothing but types from syntax/. What they need of the parser comes with the Claim.
import type { Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { TypeRelation, TypeVerdict } from "../model/checked.ts";
import type { StatedOutput } from "../model/example.ts";
import type { Literal } from "../model/literal.ts";
import type { ThrownValue, ValueReport } from "../model/observation.ts";
import type { RunCause } from "../model/run-cause.ts";
import type { StatedBase, Unchecked } from "../model/stated.ts";
import type { parse } from "../syntax/parse.ts";
import type { boundNames, nameOf, Node, rangeOf, unwrapExport, walk } from "../syntax/tree.ts";
import type { Marker, MarkerMeaning } from "./markers.ts";

/** One way to state a result in a comment: how it is read, what is observed for it, and how the two are compared. */
export interface StatedForm<S extends StatedBase> {
  /** The form is offered the comments whose markers have one of these meanings. */
  reads: readonly MarkerMeaning[];
  /**
   * Gives `undefined` for a comment that is not in this form, and `unchecked` for one that is but cannot be compared.
   * Either way the later forms are tried. If none reads the comment, the first reason is reported.
   */
  read(claim: Claim): Reading<S> | Unchecked | undefined;
  instrument(stated: S): Instrumentation;
  /**
   * A form that observes the run is asked only if the run reached its statement. Unless it observes a
   * throw, the statement has also ended.
   */
  judge(stated: S, observed: Observed): Ruling;
}

/** A comment that may state a result, and the statement that it is about. */
export interface Claim {
  marker: Marker;
  /** The variable that the marker names, as in "sum will be". */
  variable: string | undefined;
  /** What follows the marker, with the comment lines below. It is an excerpt of `code`. */
  content: Excerpt;
  comment: Range;
  statement: Node;
  /** The statement is in a block or a function. */
  isNested: boolean;
  /** The content is that of several marked comments in a row, one to a line. */
  isList: boolean;
  /** The content is nothing but the result, as in a block comment. No prose follows on further lines. */
  isWhole: boolean;
  /** `evaluateValues` is on. */
  evaluates: boolean;
  /** The example's variables that are in scope once the statement has ended: their names in comments, and in the code. */
  variables: () => Map<string, string>;
  /** The example's code, which all ranges are into. */
  code: string;
  syntax: SyntaxTools;
}

export interface SyntaxTools {
  parse: typeof parse;
  boundNames: typeof boundNames;
  nameOf: typeof nameOf;
  rangeOf: typeof rangeOf;
  unwrapExport: typeof unwrapExport;
  walk: typeof walk;
}

/** A form's own fields. `text` is by default the rest of the marker's line. */
export type Reading<S extends StatedBase> = S extends unknown
  ? Omit<S, "start" | "end" | "text" | "statement"> & { text?: string }
  : never;

/** Asks for the value of an expression. */
export interface ValueRequest {
  observe: "value";
  /** An expression of the statement, or the name of a variable to read after it. */
  expression: Range | string;
  /** The expression whose printing is recorded with the value. */
  call?: Range;
  /** Asks for `inspected`, to this depth. */
  depth?: number;
  /** Asks for `ownText`. */
  asText?: boolean;
  /** Asks for `viewed`. It is the source of a function `(value, tools) => JSON`, which runs in the example's scope. */
  view?: string;
}

/** What is to be observed of the statement. */
export type Instrumentation =
  | ValueRequest
  /** What an expression prints, or else the whole statement. */
  | { observe: "output"; call?: Range }
  /** Whether it throws. At the top level the throw is caught. `keyword` is the `const` or `let` of a declaration. */
  | { observe: "throw"; keyword?: Range; value?: ValueRequest }
  | TypeRequest;

/** Asks whether the compiler takes two types to be the same. Nothing need run. Types and values are given as source. */
export type TypeRequest = {
  observe: "type";
  stated: string;
  /** What else to ask about two types that differ. */
  relations?: TypeRelation[];
} & (
  | { actual: string }
  /** The expression whose type is the actual one. */
  | { value: string }
);

/** A value, and what its `call` printed. */
export interface ObservedValue extends ValueReport {
  printed: string;
}

/** A thrown value, and what its statement had printed by then. */
export interface ObservedThrow extends ThrownValue {
  printed: string;
}

/** What was observed for one stated result. A statement may run more than once, hence the lists. */
export interface Observed {
  values: ObservedValue[];
  thrown: ObservedThrow[];
  /** The statement, or the call in it, ended at least once without a throw. */
  returned: boolean;
  /** What the statement printed each time that it ran, and what the example printed before and after that. */
  printed: string;
  printedBefore: string;
  printedAfter: string;
  /** What was printed once the example's last statement had ended. */
  printedLate: string;
  /** Absent if the example does not compile as TypeScript. */
  type?: TypeVerdict;
}

export type Ruling = { kind: "holds" } | Unchecked | Wrong;

/** A stated result that does not hold. */
interface Wrong {
  kind: "mismatch" | "expected-throw";
  message: string;
  /** The two sides, for the report to show their difference. */
  stated?: string;
  actual?: string;
  /**
   * The facts about the actual result that make it wrong, with one list for each way in which it could have held. A
   * `mismatch` is excused if each fact of some list changes with randomness or the clock. By default,
   * `actual` is the only fact.
   */
  differences?: string[][];
  hint?: string;
  /** What was thrown in place of the stated result, or of the stated error if that was for an undefined name. */
  runCause?: RunCause;
  /** Without one, `--update` passes over the result in silence. */
  correction?: Correction;
}

/** What `--update` is to write. Ranges are into the document, as a stated result's `written` is when it is judged. */
export type Correction =
  | { kind: "text"; written: Range; text: string }
  /** It is printed with the quotes and line breaks of `stated`, the text that it replaces. */
  | { kind: "literal"; written: Range; stated: string; actual: Literal }
  | { kind: "output"; fence: StatedOutput; actual: string }
  /** `reason` completes "This was not updated: …". */
  | { kind: "refused"; reason: string };

export const HOLDS: Ruling = { kind: "holds" };

export function unchecked(reason: string): Unchecked {
  return { kind: "unchecked", reason };
}

/** `reason` completes "This was not updated: …". */
export function refused(reason: string): Correction {
  return { kind: "refused", reason };
}

export function mismatch(noun: string, stated: string, actual: string): Wrong & { kind: "mismatch" } {
  return { kind: "mismatch", message: mismatchMessage(noun, stated, actual), stated, actual };
}

const LONGEST_IN_MESSAGE = 80;

/** "The stated value is 3, but the actual one is 2." */
export function mismatchMessage(noun: string, stated: string, actual: string): string {
  return `The stated ${noun} is ${shortened(stated)}, but the actual one is ${shortened(actual)}.`;
}

function shortened(text: string): string {
  const line = text.replace(/(?<!\s)\s*\n\s*/g, " ");
  return line.length > LONGEST_IN_MESSAGE ? `${line.slice(0, LONGEST_IN_MESSAGE - 1)}…` : line;
}
