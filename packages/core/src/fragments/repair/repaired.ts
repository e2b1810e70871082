import { edited, type Edit } from "../../base/text/edit.ts";
import type { Excerpt } from "../../base/text/excerpt.ts";
import type { Assumption } from "../../model/assumption.ts";
import type { Note } from "../../model/example.ts";
import type { Language } from "../../model/language.ts";
import type { Token } from "./tokens.ts";

/** What a signature claims to be. */
export interface Claim {
  name: Excerpt;
  owner?: string | undefined;
  isConstructor?: boolean;
  /** It is written without `function`. */
  isAbbreviated?: boolean;
}

/** An example's code on its way to parsing. */
export interface Repaired {
  code: Excerpt;
  language: Language;
  assumed: Assumption[];
  /** It has been given the object, the class or the like that it was cut from. */
  isEnclosed?: boolean;
  /** By the made-up name of the function that each has become. */
  heads?: Map<string, Claim>;
  /** The functions that are called with `name?` arguments. */
  synopses?: Claim[];
  /** How many tokens were put in or taken out. */
  slips?: number;
}

/** Code with a syntax error, for a repair to look at. */
export interface Broken extends Repaired {
  error: Note;
  tokens: Token[];
}

/** Gives the ways in which one kind of repair might get past the error, the likeliest first. */
export type Repair = (broken: Broken) => Repaired[];

export const ELISION: Assumption = { kind: "elided" };

export function withEdits(before: Repaired, edits: readonly Edit[], ...assumed: Assumption[]): Repaired {
  return { ...before, code: edited(before.code, edits), assumed: [...before.assumed, ...assumed] };
}
