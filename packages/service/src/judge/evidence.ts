import type { Checked, Diagnostic, Location, Range, Role, Source, Unit } from "@tskeptic/core";
import type { Outcome } from "tskeptic/runner";
import type { Place } from "../model/report.ts";

/** A stack frame in text that someone wrote. One with a role is in the Unit. */
export interface MappedFrame extends Location {
  place: Place;
  name?: string;
  role?: Role;
}

/** One run of a Unit. */
export interface Execution {
  outcome: Outcome;
  /** The frames of what it threw, innermost first. */
  frames: readonly MappedFrame[];
  /** Further runs under other seeds and times, which tell whether a wrong result varies. */
  reruns?: readonly Outcome[];
}

/** All that an example is judged by. */
export interface Evidence {
  source: Source;
  /** The document's path as the report gives it. */
  file: string;
  unit: Unit;
  checked: Checked;
  /** The first syntax error of the source file that the example stands in. */
  documentError?: Diagnostic | undefined;
  /** Absent if the example was not run. */
  execution?: Execution | undefined;
}

/** Where a problem is put that belongs to no one place in the example. */
export function openingOf({ path, example }: Source): Location {
  return { file: path, start: example.offset, end: example.offset };
}

/** Whether a problem begins in one of some ranges. */
export function isWithinAny(ranges: readonly (Range & { file?: string })[], { at }: { at: Location }): boolean {
  return ranges.some(({ file, start, end }) => file === at.file && start <= at.start && at.start < end);
}
