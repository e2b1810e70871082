import { removal, type Edit } from "../base/text/edit.ts";
import type { Range } from "../base/text/lines.ts";
import type { Import } from "../model/outline.ts";
import type { UnitFile } from "../model/unit.ts";
import { partsOf, type Layout, type Part } from "./layout.ts";
import { repeatedImports } from "./repeated-imports.ts";
import { Writer } from "./writer.ts";

/** The generated text of a module. */
export interface Additions {
  /** Before any statement. */
  pragma?: string;
  /** Before all but the pragmas and the polyfills. */
  prelude: string;
  /** Just before the example's own code. */
  beforeOwn?: string;
  edits: (part: Part) => Edit[];
}

/** Ends a Part, so that its last statement cannot run on into the next one's first. */
const SEPARATOR = "\n;\n";

/** Joins a Layout's Parts into one module. */
export function compose(path: string, layout: Layout, additions: Additions): UnitFile {
  const { pragma = "", prelude, beforeOwn = "", edits } = additions;
  const { setups, template, body, own } = layout;
  const writer = new Writer();
  const seenImports = new Set<string>();
  const editsByPart = new Map(
    partsOf(layout).map((part) => [part, [...repeatedImports(part, seenImports), ...edits(part)]]),
  );
  const editsOf = (part: Part): Edit[] => editsByPart.get(part) ?? [];
  const early = new Set(layout.beforePrelude);
  const importsOf = (part: Part, isEarly: boolean): Import[] =>
    part.outline.imports.filter((statement) => early.has(statement) === isEarly);
  const moved = (part: Part): Edit[] => importsOf(part, true).map(removal);

  writePragmas(layout, writer);
  writer.generate(pragma);
  for (const part of partsOf(layout)) writeImports(part, importsOf(part, true), editsOf(part), writer);
  writer.generate(prelude);
  writer.endPrelude();

  for (const part of setups) {
    writer.write(part, afterPragmas(part), without(moved(part), editsOf(part)));
    writer.generate(SEPARATOR);
  }
  if (template) {
    // The slot may be inside a block, where no import can stand.
    for (const part of body) writeImports(part, importsOf(part, false), editsOf(part), writer);
    const beforeSlot = { start: template.outline.head, end: template.slot.start };
    writer.write(template, beforeSlot, without(moved(template), editsOf(template)));
  }
  for (const part of body) {
    const hoisted = template ? part.outline.imports.map(removal) : moved(part);
    if (part === own) writer.generate(beforeOwn);
    writer.write(part, afterPragmas(part), without(hoisted, editsOf(part)));
    writer.generate(part === own ? "\n" : SEPARATOR);
  }
  if (template) {
    const afterSlot = { start: template.slot.end, end: template.code.text.length };
    writer.write(template, afterSlot, without(moved(template), editsOf(template)));
  }
  return writer.finish(path);
}

/** Pragmas count only at the top of a module. A shebang must come first, so only the example keeps its own. */
function writePragmas(layout: Layout, writer: Writer): void {
  const others = partsOf(layout).filter((part) => part !== layout.own);
  for (const part of [layout.own, ...others]) {
    if (part.outline.head === 0) continue;
    const start = part === layout.own ? 0 : (/^#!.*/.exec(part.code.text)?.[0].length ?? 0);
    writer.write(part, { start, end: part.outline.head });
    writer.generate("\n");
  }
}

/** Orders edits so that `removals` win over any replacement inside them, and an insertion just before one is kept. */
function without(removals: readonly Edit[], edits: readonly Edit[]): Edit[] {
  return [...edits.filter(isInsertion), ...removals, ...edits.filter((edit) => !isInsertion(edit))];
}

function writeImports(part: Part, imports: readonly Import[], edits: readonly Edit[], writer: Writer): void {
  const replacements = edits.filter((edit) => !isInsertion(edit));
  for (const statement of imports) {
    writer.write(part, statement, replacements);
    writer.generate(";\n");
  }
}

function afterPragmas({ outline, code }: Part): Range {
  return { start: outline.head, end: code.text.length };
}

function isInsertion({ start, end }: Edit): boolean {
  return start === end;
}
