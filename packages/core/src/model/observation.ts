import type { Literal } from "./literal.ts";

/** The specifier that instrumented code imports the probe by. */
export const PROBE_SPECIFIER = "tskeptic:probe";
/** The key of the global symbol that the probe is then found at. */
export const PROBE_KEY = "tskeptic.probe";

export interface ThrownValue {
  /** The error's own name, then those of its classes. */
  names: string[];
  text: string;
  /** The variable that was read, if nothing declares it. */
  undefinedName?: string | undefined;
  /** The runner's own account of it. */
  facts?: unknown;
}

/** What the probe reports of a value. All but the first are there only if its form asked for them. */
export interface ValueReport {
  value: Literal;
  /** What Node prints for it. */
  inspected?: string;
  /** The value if it is a string, or what its own `toString()` gives. */
  ownText?: string | undefined;
  viewed?: unknown;
  /** What was thrown in working out one of those. */
  failure?: string;
}

/** What the probe reports of a running example. `id` is an index into `Unit.stated`. */
export type Observation =
  /** The example's own code begins, after set-up and earlier blocks. */
  | { type: "begin" }
  /** The example's last statement has ended. */
  | { type: "end" }
  /** Around each write by a callback that set-up or an earlier block left behind. */
  | { type: "earlier-write"; edge: "start" | "end" }
  /** Around the code whose printing a stated result is about. */
  | { type: "enter" | "leave"; id: number }
  | ({ type: "value"; id: number } & ValueReport)
  | ({ type: "threw"; id: number } & ThrownValue)
  /** A statement that was stated to throw ended without. */
  | { type: "returned"; id: number };
