/** A value as plain data: what a comment states, or what an example computed. */
export type Literal =
  /** A number, bigint, boolean, `null` or `undefined`, in the one way that Node prints it. A hole is `undefined`. */
  | { kind: "atom"; text: string; isHole?: true }
  | { kind: "string"; value: string }
  /** `type` names the class of a computed value that is no plain array or object. */
  | { kind: "array"; items: Literal[]; type?: string }
  | { kind: "object"; entries: [key: string, value: Literal][]; type?: string }
  /** A computed value that no literal equals, as Node prints it. */
  | { kind: "other"; text: string };

export function numberAtom(value: number): Literal {
  return { kind: "atom", text: Object.is(value, -0) ? "-0" : String(value) };
}

/** Whether `printLiteral` gives text that reads back as the same value. */
export function isWritable(literal: Literal): boolean {
  if (literal.kind === "array") return !literal.type && literal.items.every(isWritable);
  if (literal.kind === "object") return !literal.type && literal.entries.every(([, value]) => isWritable(value));
  return literal.kind !== "other";
}
