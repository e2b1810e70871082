// What may be typed at the cursor: the compiler's own list, and the names that an example gets without declaring them.
import { groupBy, type Completion, type Hover, type Range } from "@tskeptic/core";
import { ask, withWord, wordAt, type Cursor } from "./cursor.ts";

/** The protocol's `CompletionItemKind`. */
const VARIABLE = 6;
const MODULE = 9;

/** The compiler sorts an example's own names under "11", and globals under "15". */
const SORT_FIRST = "10";
const SORT_EARLIER = "12";
const SORT_PRELUDE = "13";

export interface Offer {
  entries: (Completion & { docs?: string })[];
  /** The text of the document that an entry takes the place of. */
  replaces: Range;
}

export async function completionsAt(cursor: Cursor): Promise<Offer | undefined> {
  const answer = await ask(cursor, (assistant, { file, offset }) => assistant.completions(file, offset));
  if (!answer) return undefined;
  const { text, offset: end } = cursor;
  const start = answer.inString === undefined ? wordAt(text, end).start : end - answer.inString.length;
  const entries = [
    ...(answer.isModuleName ? await entryPoints(cursor) : []),
    // Our own generated names begin so.
    ...answer.entries.filter(({ name }) => !name.startsWith("__")),
    ...(answer.takesAnyName ? [...(await earlierNames(cursor)), ...(await preludeNames(cursor))] : []),
  ];
  const byName = groupBy(entries, ({ name }) => name);
  return { entries: Array.from(byName.values(), ([first]) => first), replaces: { start, end } };
}

/** What a hover would show, were an entry taken. */
export function explainCompletion(cursor: Cursor, name: string): Promise<Hover | undefined> {
  const word = wordAt(cursor.text, cursor.offset);
  const code = withWord(cursor.candidate.example.code, word, name);
  return ask({ ...cursor, offset: word.start }, (assistant, { file, offset }) => assistant.hover(file, offset), code);
}

/** The library is in no node_modules, where the compiler would look for it. */
async function entryPoints({ candidate, run }: Cursor): Promise<Completion[]> {
  const { api } = await (await run.supply.of(candidate.pkg)).secondReading();
  return api.modules.map(({ specifier }) => ({ name: specifier, kind: MODULE, sortText: SORT_FIRST }));
}

/** The nearest come first. A doc comment borrows only from the examples of its own symbol. */
async function earlierNames({ candidate: { extraction, example }, run }: Cursor): Promise<Completion[]> {
  const earlier = extraction.examples.filter(
    (other) =>
      other.offset < example.offset &&
      !other.attributes.compileFail &&
      (!example.symbol || other.title === example.title),
  );
  const lists = earlier.reverse().map(async ({ code, language, line }) => {
    const { declared } = await run.parsers.outline(code.text, language, false);
    return declared.map((name) => ({ name, kind: VARIABLE, sortText: SORT_EARLIER, origin: `line ${line}` }));
  });
  return (await Promise.all(lists)).flat();
}

async function preludeNames({ candidate: { path, example, pkg }, run }: Cursor): Promise<Completion[]> {
  if (example.attributes.noPrelude) return [];
  const { prelude, library } = await run.supply.of(pkg);
  const { providers, aliases } = prelude.sourcesFor(path);
  library.expect(prelude.filesFor(path));
  const exports = providers.map(async ({ file, specifier }) => {
    const entries = await library.completionsOf(file);
    const origin = specifier ?? "this file";
    return entries.filter(({ name }) => name !== "default").map((entry) => ({ ...entry, ...(origin && { origin }) }));
  });
  const entries: Completion[] = [
    ...(await Promise.all(exports)).flat(),
    ...(example.symbol?.path.slice(0, 1) ?? []).map((name) => ({ name, kind: VARIABLE, origin: "this file" })),
    ...aliases.map((name) => ({ name, kind: MODULE, origin: "the whole package" })),
    { name: "assert", kind: MODULE, origin: "node:assert/strict" },
  ];
  return entries.map((entry) => ({ ...entry, sortText: SORT_PRELUDE }));
}
