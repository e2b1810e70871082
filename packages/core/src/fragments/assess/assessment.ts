import type { ErrorCategory } from "../../compiler/codes.ts";
import type { Assumption, Doubt, Lack } from "../../model/assumption.ts";
import type { Diagnostic } from "../../model/checked.ts";
import type { RunCause } from "../../model/run-cause.ts";
import type { Location, Role } from "../../model/unit.ts";
import type { Draft, Setting } from "../draft.ts";

/** A compile error, as data. */
export interface CompileSymptom extends Pick<Diagnostic, "code" | "reasons" | "facts"> {
  category: ErrorCategory;
  /** The code at fault, and whose it is. Nobody's is the prelude's. */
  text: string;
  role: Role | undefined;
  /** It is at a name that is imported from another block of the page, by that block's title. */
  isOfNamedBlock?: boolean;
}

/** What is known of a problem. It has no message, so nothing here can decide by one. */
export interface Symptom {
  kind: string;
  at: Location;
  error?: CompileSymptom | undefined;
  runCause?: RunCause | undefined;
  /** The two sides of a result that differs. */
  stated?: string | undefined;
  actual?: string | undefined;
}

export interface Mistake {
  is: "mistake";
  doubt?: Doubt | undefined;
  hint?: string | undefined;
  /** It is one only if the example cannot be run to its end. Otherwise the run decides. */
  unlessRun?: boolean;
  runs?: true;
  /** The undefined name or module, where it may yet be a placeholder. */
  placeholder?: string | undefined;
}

/** With `runs`, the problem does not keep the example from being run. */
export type Assessment =
  | Mistake
  /** A reader would supply this. */
  | { is: "assumed"; assumption: Assumption; runs?: true }
  | { is: "environment"; lack: Lack; hint?: string }
  /** It comes of the completing itself, or is another example's problem. */
  | { is: "irrelevant"; runs?: true };

/** All that a problem is assessed by. */
export interface Case extends Setting {
  draft: Draft;
  /** The project has JavaScript type-checked. */
  checkJs: boolean;
  /** The example runs with happy-dom or jsdom. */
  hasDom: boolean;
  /** The module that JSX needs. */
  jsxRuntime: string;
  /** What it printed. */
  output: string;
}

export const SURE: Mistake = { is: "mistake" };
export const IRRELEVANT: Assessment = { is: "irrelevant" };
export const LEFT_OUT: Assessment = { is: "assumed", assumption: { kind: "elided" } };
export const LOOSE_TYPES: Assessment = { is: "assumed", assumption: { kind: "loose-types" }, runs: true };

export function placeholder(name: string): Assessment {
  return { is: "assumed", assumption: { kind: "placeholder", name } };
}

export function lacking(kind: Lack["kind"], name?: string): Assessment {
  return { is: "environment", lack: name === undefined ? { kind } : { kind, name } };
}

/** A fault of the set-up, which the report says once for the package. */
export function lacksSource(name: string, hint: string): Assessment {
  return { is: "environment", lack: { kind: "dependency", name, isSource: true }, hint };
}

export function guessed(hint: string): Mistake {
  return { is: "mistake", doubt: "guess", hint };
}

/** Whether a problem is in the code that was borrowed from other examples. */
export function isInSupplied({ at }: Symptom, { supplied }: Draft): boolean {
  return supplied.some(({ file, code }) =>
    code.runs.some(
      ([, length, offset, spanFile = file]) =>
        spanFile === at.file && offset <= at.start && at.start <= offset + length,
    ),
  );
}
