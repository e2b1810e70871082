import type { Literal } from "./literal.ts";

/** The specifier that instrumented code imports the probe by. */
export const PROBE_SPECIFIER = "tskeptic:probe";
/** The key of the global symbol that the probe is then found at. */
export const PROBE_KEY = "tskeptic.probe";

/** What the probe tells of a running example. `id` is an index into `Unit.stated`. */
export type Observation =
  /** The example's own code begins, after set-up and earlier blocks. */
  | { type: "begin" }
  /** The statement at this index of `Unit.steps` has ended; -1 comes before the first. */
  | { type: "step"; step: number }
  | { type: "value"; id: number; value: Literal }
  /** `names` are the error's own, and those of its classes. */
  | { type: "threw"; id: number; names: string[]; text: string }
  | { type: "returned"; id: number };
