// Edits of the line that opens an example's fence.
import type { Location } from "@tskeptic/core";
import type { Subject } from "./subject.ts";

const OPENING = /(?<marker>(?:`{3,}|~{3,})[ \t]*)(?<label>[A-Za-z]*)(?<rest>.*)/y;

interface Fence {
  /** It is empty in a doc comment's fence that has none. */
  label: string;
  /** What follows the label. */
  rest: string;
  relabel(label: string): Location & { text: string };
  addAttribute(name: string): Location & { text: string };
}

/** The info string of the fence that opens at an offset, if one does. `start` is where that string begins. */
export function openingAt(text: string, offset: number): { start: number; label: string; rest: string } | undefined {
  OPENING.lastIndex = offset;
  const { marker, label = "", rest = "" } = OPENING.exec(text)?.groups ?? {};
  return marker === undefined ? undefined : { start: offset + marker.length, label, rest };
}

/** `undefined` for an example that has no fence. */
export function fenceOf({ candidate: { path: file, example }, tools }: Subject): Fence | undefined {
  const opening = openingAt(tools.documents.get(file).text, example.offset);
  if (!opening) return undefined;
  const { start, label, rest } = opening;
  const end = start + (label + rest).trimEnd().length;
  return {
    label,
    rest,
    relabel: (text) => ({ file, start, end: start + label.length, text }),
    addAttribute: (name) => ({ file, start: end, end, text: end === start ? `ts ${name}` : ` ${name}` }),
  };
}
