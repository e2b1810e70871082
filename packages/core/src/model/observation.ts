import type { Literal } from "./literal.ts";

/** The specifier that instrumented code imports the probe by. */
export const PROBE_SPECIFIER = "tskeptic:probe";
/** The key of the global symbol that the probe is then found at. */
export const PROBE_KEY = "tskeptic.probe";

export interface ThrownValue {
  /** The error's own name, then those of its classes. */
  names: string[];
  text: string;
}

/** What the probe reports of a running example. `id` is an index into `Unit.stated`. */
export type Observation =
  /** The example's own code begins, after set-up and earlier blocks. */
  | { type: "begin" }
  /** The statement at this index of `Unit.steps` has ended; -1 comes before the first. */
  | { type: "step"; step: number }
  | { type: "value"; id: number; value: Literal }
  | ({ type: "threw"; id: number } & ThrownValue)
  /** A statement that was stated to throw ended without. */
  | { type: "returned"; id: number };
