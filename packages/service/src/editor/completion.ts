// What may be typed at the cursor: the compiler's own list, and the names that an example gets without declaring them.
import { groupBy, type Completion, type Hover, type Range } from "@tskeptic/core";
import { ask, withWord, wordAt, type Cursor } from "./cursor.ts";

/** The protocol's `CompletionItemKind`. */
const VARIABLE = 6;
const MODULE = 9;

/** The compiler sorts an example's own names under "11", and globals under "15". */
const SORT_EARLIER = "12";
const SORT_PRELUDE = "13";

export interface Offer {
  entries: Completion[];
  /** The text of the document that an entry takes the place of. */
  replaces: Range;
}

export async function completionsAt(cursor: Cursor, typedAt: number): Promise<Offer | undefined> {
  const answer = await ask(cursor, async (assistant, { file, offset }) => {
    const found = await assistant.completions(file, offset);
    return found && { ...found, typed: found.string && offset - found.string.start };
  });
  if (!answer) return undefined;
  const { text } = cursor.project.documents.get(cursor.candidate.path);
  const start = answer.typed === undefined ? wordAt(text, typedAt).start : typedAt - answer.typed;
  const given = answer.takesAnyName ? [...(await earlierNames(cursor)), ...(await preludeNames(cursor))] : [];
  // Our own generated names begin so.
  const entries = [...answer.entries.filter(({ name }) => !name.startsWith("__")), ...given];
  const byName = groupBy(entries, ({ name }) => name);
  return { entries: Array.from(byName.values(), ([first]) => first), replaces: { start, end: typedAt } };
}

/** What a hover would show, were an entry taken. */
export function explainCompletion(cursor: Cursor, name: string): Promise<Hover | undefined> {
  const { path, example } = cursor.candidate;
  const word = wordAt(cursor.project.documents.get(path).text, cursor.offset);
  const code = withWord(example.code, word, name);
  return ask({ ...cursor, offset: word.start }, (assistant, { file, offset }) => assistant.hover(file, offset), code);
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
