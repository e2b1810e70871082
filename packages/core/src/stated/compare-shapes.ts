import type { Literal } from "../model/literal.ts";
import { inNotationOf } from "./date-notation.ts";
import { matchesSequence } from "./match-sequence.ts";
import { readWholeShape, type Container, type Shape, type ShapeEntry } from "./read-shape.ts";

export interface Strictness {
  /** Without this, a value that is stated with no class may have any. */
  exactNames: boolean;
  /** For each date in the actual value, as Node prints it: the minutes by which local time is then ahead of UTC. */
  offsets?: Record<string, number>;
}

/** How Node prints an object that is nested too deeply: `[Object]`, `[Array]`, `[Point]`. */
const COLLAPSED = /^\[(?<name>[A-Z][\w$]*)(?<noPrototype>: null prototype)?\]$/;

export function shapeOfLiteral(literal: Literal): Shape {
  if (literal.kind === "string") return literal;
  if (literal.kind === "array") {
    return { kind: "list", entries: literal.items.map((item) => ({ value: shapeOfLiteral(item) })) };
  }
  if (literal.kind !== "object") return { kind: "word", text: literal.text };
  // Of a key that is written twice, the last value counts.
  const entries = Array.from(new Map(literal.entries), ([key, value]) => ({ key, value: shapeOfLiteral(value) }));
  return { kind: "record", entries };
}

/** Structural equality. Neither the order of keys nor the class of an object matters. */
export function sameLiteral(stated: Literal, actual: Literal): boolean {
  return actual.kind !== "other" && matchesShape(shapeOfLiteral(stated), shapeOfLiteral(actual), { exactNames: false });
}

export function depthOf(shape: Shape): number {
  if (!isContainer(shape)) return 0;
  const parts = shape.entries.flatMap(({ key, value }) => (typeof key === "object" ? [key, value] : [value]));
  return 1 + parts.reduce((deepest, part) => Math.max(deepest, depthOf(part)), 0);
}

/** Whether a shape, or any part of it, passes a test. */
export function hasPart(shape: Shape, test: (part: Shape) => boolean): boolean {
  return test(shape) || (isContainer(shape) && shape.entries.some(({ value }) => hasPart(value, test)));
}

export function isContainer(shape: Shape): shape is Container {
  return shape.kind === "list" || shape.kind === "record";
}

export function isCollapsed(shape: Shape): boolean {
  return shape.kind === "word" && COLLAPSED.test(shape.text);
}

export function matchesShape(stated: Shape, actual: Shape, strictness: Strictness): boolean {
  switch (stated.kind) {
    case "gap":
      return true;
    case "string":
      return actual.kind === "string" && actual.value === stated.value;
    case "date":
      return actual.kind === "word" && dateAsStated(actual.text, stated.text, strictness) === stated.text;
    case "digits":
      return actual.kind === "word" && beginsWithDigits(actual.text, stated.text);
    case "word":
      return matchesWord(stated.text, actual) || matchesAsList(stated.text, actual, strictness);
    default:
      return isContainer(actual) && matchesContainer(stated, actual, strictness);
  }
}

/** A date of the actual value, in the notation of a stated one. Any other word gives `undefined`. */
export function dateAsStated(word: string, stated: string, { offsets = {} }: Strictness): string | undefined {
  return Object.hasOwn(offsets, word) ? inNotationOf(stated, [Date.parse(word), offsets[word] ?? 0]) : undefined;
}

/** The last digit may be rounded. */
function beginsWithDigits(actual: string, digits: string): boolean {
  const places = digits.length - digits.indexOf(".") - 1;
  const isCutShort = actual.startsWith(digits) && !actual.includes("e");
  return isCutShort || (places <= 100 && Number(actual).toFixed(places) === digits);
}

function matchesWord(text: string, actual: Shape): boolean {
  if (actual.kind === "word") {
    const isAnyOfKind = /^\[(?:Function|Circular)\]$/.test(text) && actual.text.startsWith(text.slice(0, -1));
    return actual.text === text || isAnyOfKind;
  }
  const collapsed = COLLAPSED.exec(text)?.groups;
  if (!collapsed || !isContainer(actual)) return false;
  const name = actual.name ?? (actual.kind === "list" ? "Array" : "Object");
  return name === (collapsed.noPrototype ? text : collapsed.name);
}

/** `[Error: bad, 1]` is read as one error, but is also how Node prints a list that begins with one. */
function matchesAsList(text: string, actual: Shape, strictness: Strictness): boolean {
  const first = actual.kind === "list" ? actual.entries[0]?.value : undefined;
  if (first?.kind !== "word" || !/^\[\w*Error\b/.test(first.text)) return false;
  const opening = first.text.slice(0, -"]".length);
  const list = text.startsWith(opening) ? readWholeShape(`[${first.text}${text.slice(opening.length)}`) : undefined;
  return list !== undefined && matchesShape(list, actual, strictness);
}

function matchesContainer(stated: Container, actual: Container, strictness: Strictness): boolean {
  const hasName = stated.name === actual.name || (stated.name === undefined && !strictness.exactNames);
  const hasSize = stated.size === undefined || stated.size === (actual.size ?? String(actual.entries.length));
  if (stated.kind !== actual.kind || !hasName || !hasSize) return false;
  const isSame = (a: ShapeEntry, b: ShapeEntry): boolean => matchesEntry(a, b, strictness);
  if (stated.kind === "list") return matchesSequence(stated.entries, actual.entries, isGap, isSame);
  return matchesInAnyOrder(stated.entries, actual.entries, isSame);
}

function matchesInAnyOrder(
  stated: readonly ShapeEntry[],
  actual: readonly ShapeEntry[],
  isSame: (stated: ShapeEntry, actual: ShapeEntry) => boolean,
): boolean {
  const left = [...actual];
  for (const entry of stated.filter((item) => !isGap(item))) {
    const index = left.findIndex((candidate) => isSame(entry, candidate));
    if (index < 0) return false;
    left.splice(index, 1);
  }
  return left.length === 0 || stated.some(isGap);
}

export function matchesEntry(stated: ShapeEntry, actual: ShapeEntry, strictness: Strictness): boolean {
  const hasKey =
    typeof stated.key === "object" && typeof actual.key === "object"
      ? matchesShape(stated.key, actual.key, strictness)
      : stated.key === actual.key;
  return hasKey && matchesShape(stated.value, actual.value, strictness);
}

export function isGap({ key, value }: ShapeEntry): boolean {
  return key === undefined && value.kind === "gap";
}
