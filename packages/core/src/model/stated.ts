import type { Range } from "../base/text/lines.ts";
import type { Literal } from "./literal.ts";

interface Comment extends Range {
  /** What follows the marker. */
  text: string;
}

interface Attached extends Comment {
  /** The index of the top-level statement that it is about. */
  statement: number;
}

/** `// => 3` */
export interface StatedValue extends Attached {
  kind: "value";
  literal: Literal;
  /** The literal's text, which `--update` replaces. */
  written: Range;
  /** The expression whose value is stated. */
  subject: Range;
  /** The comment may instead state what the statement prints. */
  mayBePrinted: boolean;
  /** The subject is one of several values that are printed. */
  partial?: boolean;
}

/** `// throws RangeError` */
export interface StatedThrow extends Attached {
  kind: "throw";
  name?: string;
  /** The `const` or `let` of a declaration. */
  keyword?: Range;
}

/** `//=> string` after a type alias, or twoslash's `^?`. `text` is the type. */
export interface StatedType extends Attached {
  kind: "type";
  written: Range;
  /** A type: the alias's name, or `typeof` a variable. */
  subject: string;
}

export interface Unchecked extends Comment {
  kind: "unchecked";
  reason: string;
}

/** A comment that states a result. Offsets are into the example's code. */
export type Stated = StatedValue | StatedThrow | StatedType | Unchecked;
