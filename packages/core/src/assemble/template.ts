import { matchesOf, without, type Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";

/** A template's code, with `{}` at `slot`; `undefined` if it has no one slot. */
export function readTemplate(template: Excerpt): { code: Excerpt; slot: Range } | undefined {
  const braces = matchesOf(template.text, /\{\{|\}\}|\{\}|[{}]/g);
  const textOf = ({ start, end }: Range): string => template.text.slice(start, end);
  const [slot, another] = braces.filter((range) => textOf(range) === "{}");
  const hasLoneBrace = braces.some((range) => textOf(range).length === 1);
  if (slot && !another && !hasLoneBrace) {
    // A Rust format string, as skeptic's templates are.
    const doubled = braces.filter((range) => range !== slot).map(({ start }) => ({ start, end: start + 1 }));
    const shift = doubled.filter(({ start }) => start < slot.start).length;
    return { code: without(template, doubled), slot: { start: slot.start - shift, end: slot.end - shift } };
  }
  const [line, ...others] = matchesOf(template.text, /\{\}(?<=^[ \t]*\{\})(?=[ \t]*$)/gm);
  return line && others.length === 0 ? { code: template, slot: line } : undefined;
}
