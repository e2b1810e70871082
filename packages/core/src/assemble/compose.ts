import type { Range } from "../base/text/lines.ts";
import type { UnitFile } from "../model/unit.ts";
import { Writer, type Edit, type Part } from "./writer.ts";

/** What goes into one module, in order. The last of `body` is the example. */
export interface Layout {
  setups: Part[];
  template?: Part & { slot: Range };
  body: Part[];
}

export interface Additions {
  /** Before all but the pragmas. */
  prelude: string;
  /** Just before the example's own code. */
  beforeOwn?: string;
  edits(part: Part): Edit[];
}

export function partsOf({ setups, template, body }: Layout): Part[] {
  return [...setups, ...(template ? [template] : []), ...body];
}

export function compose(path: string, layout: Layout, { prelude, beforeOwn = "", edits }: Additions): UnitFile {
  const { setups, template, body } = layout;
  const writer = new Writer();
  const own = body.at(-1)!;
  const seen = new Set<string>();
  const editsOf = new Map(partsOf(layout).map((part) => [part, [...repeatedImports(part, seen), ...edits(part)]]));
  const rest = (part: Part): Range => ({ start: part.outline.head, end: part.code.text.length });

  for (const part of [own, ...partsOf(layout).filter((other) => other !== own)]) {
    if (part.outline.head === 0) continue;
    const shebang = part === own ? 0 : (/^#!.*/.exec(part.code.text)?.[0].length ?? 0);
    writer.write(part, { start: shebang, end: part.outline.head });
    writer.generate("\n");
  }
  writer.generate(prelude);
  writer.endPrelude();

  for (const part of setups) {
    writer.write(part, rest(part), editsOf.get(part));
    writer.generate("\n;\n");
  }
  if (template) {
    for (const part of body) {
      for (const statement of part.outline.imports) {
        writer.write(
          part,
          statement,
          editsOf.get(part)!.filter(({ start, end }) => end > start),
        );
        writer.generate(";\n");
      }
    }
    writer.write(template, { start: template.outline.head, end: template.slot.start }, editsOf.get(template));
  }
  for (const part of body) {
    const hoisted = template ? part.outline.imports.map(({ start, end }) => ({ start, end, text: "" })) : [];
    if (part === own) writer.generate(beforeOwn);
    writer.write(part, rest(part), [
      ...editsOf.get(part)!.filter(({ start, end }) => end === start),
      ...hoisted,
      ...editsOf.get(part)!.filter(({ start, end }) => end > start),
    ]);
    writer.generate(part === own ? "\n" : "\n;\n");
  }
  if (template)
    writer.write(template, { start: template.slot.end, end: template.code.text.length }, editsOf.get(template));
  return writer.finish(path);
}

/** Removes what an earlier Part has already imported in the same way, as a reader would who pasted both. */
function repeatedImports({ outline, code }: Part, seen: Set<string>): Edit[] {
  const keys: string[] = [];
  const edits = outline.imports.flatMap((statement) => {
    const repeated = statement.bindings.filter((binding) => {
      const typeOnly =
        /^import\s+type\s+[^\s,]+(?<!from)/.test(code.text.slice(statement.start, statement.end)) ||
        /^type\s+\w/.test(code.text.slice(binding.start, binding.end));
      const key = JSON.stringify([statement.specifier, binding.imported, binding.local]);
      keys.push(typeOnly ? `type ${key}` : key);
      return seen.has(key) || (typeOnly && seen.has(`type ${key}`));
    });
    const whole = repeated.length > 0 && repeated.length === statement.bindings.length;
    return (whole ? [statement] : repeated.filter(({ imported }) => imported !== "*")).map(({ start, end }) => ({
      start,
      end,
      text: "",
    }));
  });
  for (const key of keys) seen.add(key);
  return edits;
}
