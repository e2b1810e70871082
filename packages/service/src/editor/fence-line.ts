// Completes and explains the attributes on the line that opens an example's fence.
import { ATTRIBUTE_HELP, attributeAt, type Hover, type Range, type Spot } from "@tskeptic/core";
import { openingAt } from "../fixes/fence.ts";
import type { Opened } from "../service/desk.ts";

export interface FenceLine {
  /** The info string, and where it begins in the document. */
  info: string;
  start: number;
  /** The cursor, within the info string. */
  at: number;
}

export async function fenceLineAt({ file, offset }: Spot, { project, run }: Opened): Promise<FenceLine | undefined> {
  const document = project.documents.get(file);
  const { examples, templates, setups, data } = await run.parsers.extract(document, project.workspace);
  const blocks = [...examples, ...templates, ...setups, ...data].filter((block) => block.offset <= offset);
  const opening = blocks.length > 0 && openingAt(document.text, Math.max(...blocks.map((block) => block.offset)));
  if (!opening) return undefined;
  const info = opening.label + opening.rest;
  const at = offset - opening.start;
  return at >= 0 && at <= info.length ? { info, start: opening.start, at } : undefined;
}

export function explainAttribute({ info, start, at }: FenceLine): Hover | undefined {
  const found = attributeAt(info, at);
  return found && { start: start + found.start, end: start + found.end, code: "", docs: found.meaning };
}

/** The first word is the language, and a value is the author's own. */
export function attributesFor({
  info,
  start,
  at,
}: FenceLine): { help: typeof ATTRIBUTE_HELP; replaces: Range } | undefined {
  const typed = /[\s,]([\w-]*)$/.exec(info.slice(0, at))?.[1];
  if (typed === undefined) return undefined;
  return { help: ATTRIBUTE_HELP, replaces: { start: start + at - typed.length, end: start + at } };
}
