/* eslint-disable no-control-regex -- finding control characters is this file's job */

// Besides C0 and C1: line separators, marks that reorder text, and what XML cannot hold.
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff\p{Surrogate}]/gu;
const COLOUR_CODE = /\x1b\[[\d;]*m/g;

/** Spells out every character that a terminal would obey rather than show. Tabs and line feeds stay. */
export function escapeControls(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    if (character === "\r") return "\\r";
    const code = character.charCodeAt(0);
    return code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, "0")}`;
  });
}

/** A message or an example's output, made safe to print. Its colours are dropped, as they could leak into ours. */
export function printable(text: string): string {
  return escapeControls(text.replace(COLOUR_CODE, "").replaceAll("\r\n", "\n"));
}

/** A name or a path, made safe to print within a line. */
export function oneLine(text: string): string {
  return escapeControls(text).replaceAll("\n", "\\n").replaceAll("\t", "\\t");
}

/** JSON that is also safe to print: valid as YAML, and free of `##[`, which starts a command in a CI log. */
export function printableJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]|(?<=##)\[/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
