import type { SourceRange } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Literal } from "./literal.ts";

interface Comment extends SourceRange {
  /** What follows the marker. */
  text: string;
}

/** What every stated result has, whatever its form. */
export interface StatedBase extends Comment {
  /** The index of the top-level statement that it is about, or that holds the one that it is about. */
  statement: number;
  /** The statement that it is about, if that is in a block or a function. */
  nested?: Range;
  /** With `nested`: from the first statement of that block to its last. */
  block?: Range;
  /** It is about the example's last statement. */
  isLast?: boolean;
  /** It is a bare value, and `bareValues` is off. It is compared only to count those that would hold. */
  advisory?: boolean;
  /** The text that `--update` replaces. */
  written?: Range;
}

/** What every stated value has, however the value is written. */
export interface StatedValueBase extends StatedBase {
  written: Range;
  /** The expression whose value is stated. */
  subject: Range;
  /** The variable whose value is stated in its place, once the statement has ended. */
  variable?: string;
  /** The whole expression that the subject is part of. */
  call?: Range;
  /** The subject is an argument of `console.log`; or the comment states what the subject prints, and not its value. */
  printed?: "as argument" | "by call";
  /** The comment may instead state what the statement prints. */
  mayBePrinted: boolean;
  /** The marker speaks only of what is printed, so quotes may enclose that and be no sign of a string. */
  quotesOutput?: boolean;
  /** The subject is one of several values that are printed. */
  partial?: boolean;
  /** It was read from between backticks, which may instead make it this string. */
  asTemplate?: string;
}

/** `// => 3` */
export interface StatedValue extends StatedValueBase {
  kind: "value";
  literal: Literal;
  /** It follows a declaration with "Result:", or stands before one, and so may state what the declared thing gives when it is used. */
  mayBeOfUse?: boolean;
}

/** `// throws RangeError` */
export interface StatedThrow extends StatedBase {
  kind: "throw";
  name?: string;
  /** What the error's message must contain. It is what is `written`. */
  message?: string;
  /** The `const` or `let` of a declaration. */
  keyword?: Range;
}

/** `//=> string` after a type alias, or twoslash's `^?`. `text` is the type. */
export interface StatedType extends StatedBase {
  kind: "type";
  written: Range;
  /** A type: the alias's name, or `typeof` a variable. */
  subject: string;
  /** The comment has no arrow or caret, and may spell out what an intersection amounts to. */
  isRestated?: boolean;
  /** It is the type that a variable is declared with, whatever its first value. */
  isDeclared?: boolean;
}

/**
 * The data of each form of stated result, which must be plain JSON. These three are declared here because they are
 * part of the published `Unit`. Any other form adds its entry from its own file, with `declare module`.
 */
export interface StatedByKind {
  value: StatedValue;
  throw: StatedThrow;
  type: StatedType;
}

/** A comment that one of the forms has read. */
export type StatedResult = StatedByKind[keyof StatedByKind];

/** Why a comment that seems to state a result is not compared. */
export interface Unchecked {
  kind: "unchecked";
  /** It completes "Not checked: …". */
  reason: string;
}

/** A comment that states a result. Offsets are into the example's code. */
export type Stated = StatedResult | (Comment & Unchecked);
