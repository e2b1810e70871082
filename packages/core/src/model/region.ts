/** A place in an included file. */
export interface FilePlace {
  file: string | undefined;
  offset: number;
}

/** A statement that is run before a region for its effects alone. It is not checked, and is no part of the example. */
export interface Effect {
  /** Of the statements that the example has, it goes before the first that begins after this place. */
  at: FilePlace;
  /** Where it begins in the file. */
  start: number;
  /** It declares with `var`, so that its names outlive a `try` block around it. */
  code: string;
  declares: string[];
  /** Its first line as written, to name it by. */
  label: string;
}

/** Where a stretch of a region begins to run, and what begins there. An operator stands for its right operand. */
export interface RegionEntry {
  at: FilePlace;
  before: "statement" | "body" | "expression" | "&&" | "||" | "??";
}

/** What a part of an included file needs in order to run as it does in that file. */
export interface Region {
  effects: Effect[];
  entries: RegionEntry[];
}

/** The probe's id for the throw of an effect. No stated result has it, and -1 is taken. */
export const effectId = (index: number): number => -2 - 2 * index;
/** The probe's id for reaching an entry. */
export const entryId = (index: number): number => -3 - 2 * index;
