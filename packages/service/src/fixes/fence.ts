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

/** `undefined` for an example that has no fence. */
export function fenceOf({ candidate: { path: file, example }, tools }: Subject): Fence | undefined {
  OPENING.lastIndex = example.offset;
  const { marker, label = "", rest = "" } = OPENING.exec(tools.documents.get(file).text)?.groups ?? {};
  if (marker === undefined) return undefined;
  const start = example.offset + marker.length;
  const end = start + (label + rest).trimEnd().length;
  return {
    label,
    rest,
    relabel: (text) => ({ file, start, end: start + label.length, text }),
    addAttribute: (name) => ({ file, start: end, end, text: end === start ? `ts ${name}` : ` ${name}` }),
  };
}
