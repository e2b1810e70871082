import { matchesOf, without, type Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";

/** A template's code, with `{}` at `slot`; `undefined` if it has no one slot. */
export function readTemplate(template: Excerpt): { code: Excerpt; slot: Range } | undefined {
  const braces = matchesOf(template.text, /\{\{|\}\}|\{\}|[{}]/g);
  const textOf = ({ start, end }: Range): string => template.text.slice(start, end);
  const [slot, another] = braces.filter((range) => textOf(range) === "{}");
  if (slot && !another && braces.every((range) => textOf(range).length === 2)) {
    // A Rust format string, as skeptic's templates are.
    const doubled = braces.filter((range) => range !== slot).map(({ start }) => ({ start, end: start + 1 }));
    const shift = doubled.filter(({ start }) => start < slot.start).length;
    return { code: without(template, doubled), slot: { start: slot.start - shift, end: slot.end - shift } };
  }
  const lines = matchesOf(template.text, /(?<=^[ \t]*)\{\}(?=[ \t]*$)/gm);
  return lines.length === 1 ? { code: template, slot: lines[0]! } : undefined;
}
