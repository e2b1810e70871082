// An included region is run after the effects of its file, and reports whether it was reached.
import { insertion, type Edit } from "../base/text/edit.ts";
import { indexIn, offsetIn } from "../base/text/excerpt.ts";
import { effectId, entryId, type RegionEntry } from "../model/region.ts";
import { partsOf, type Layout, type Part } from "./layout.ts";

const BACKGROUND = "__doctestBackground";

/** Each puts a call, which gives `undefined`, before some code. None needs closing, so other edits nest freely. */
const ENTRY_PREFIXES: Record<RegionEntry["before"], (call: string) => string> = {
  statement: (call) => `;${call};`,
  body: (call) => `if (${call}); else `,
  expression: (call) => `${call} ? 0 : `,
  "&&": (call) => ` !${call} && `,
  "||": (call) => ` ${call} || `,
  "??": (call) => ` ${call} ?? `,
};

/** Gives the edits for each Part. `probe` is the name of the probe. */
export function instrumentRegion(layout: Layout, probe: string): (part: Part) => Edit[] {
  // In a chain, a later region has the effects of the blocks that it continues.
  const [first] = layout.body.filter(({ role, region }) => region ?? role === "own");
  return (part) => [
    ...(part === first ? effectEdits(part, layout, probe) : []),
    ...(part === layout.own ? entryEdits(part, probe) : []),
  ];
}

function effectEdits(part: Part, layout: Layout, probe: string): Edit[] {
  const { code, outline, region } = part;
  const last = outline.statements.at(-1);
  if (!last || !region?.effects.length) return [];
  const outlines = partsOf(layout).map((other) => other.outline);
  const taken = new Set(outlines.flatMap(({ declared, free }) => [...declared, ...free.map(({ name }) => name)]));
  const edits = region.effects.flatMap((effect, index) => {
    if (effect.declares.some((name) => taken.has(name))) return [];
    const next = outline.statements.find(({ start }) => offsetIn(code, start) >= effect.at.offset) ?? last;
    // Only the example's own effects are reported.
    const handler = part === layout.own ? `${probe}.threw(${effectId(index)}, thrown);` : "";
    const guarded = `try { ${effect.code}\n} catch (thrown) { ${handler} }`;
    return insertion(next.start, `;${BACKGROUND}.enter(); ${guarded} ${BACKGROUND}.leave();\n`);
  });
  const [{ start } = last] = outline.statements;
  return [
    insertion(start, `;const ${BACKGROUND} = ${probe}.background();`),
    ...edits,
    insertion(last.end, `;${BACKGROUND}.release();`),
  ];
}

function entryEdits({ code, region }: Part, probe: string): Edit[] {
  return (region?.entries ?? []).flatMap(({ at, before }, index) => {
    const offset = indexIn(code, at.offset, at.file);
    const call = `${probe}.returned(${entryId(index)})`;
    return offset === undefined ? [] : insertion(offset, ENTRY_PREFIXES[before](call));
  });
}
