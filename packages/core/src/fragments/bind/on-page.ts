// What a name means by its own page: the nearest earlier block that declares it, or else the page's import of it.
import type { Block } from "../../docs-index/block.ts";
import type { Declaration } from "../../docs-index/docs-index.ts";
import { tabLabelsAt } from "../../docs-index/tabs.ts";
import { sharesMeaning } from "../../outline/analysis.ts";
import type { Guess, Reader } from "../draft.ts";
import { borrowedFrom, type Supply, type Use } from "./supply.ts";

/** In a source file, each doc comment is a page of its own but for its imports. */
export function earlierOnPage(use: Use, { source }: Block, reader: Reader): Supply | undefined {
  const { example } = source;
  const comment = example.symbol?.path.join();
  const all = reader.index
    .declarationsOn(source, use.name)
    .filter(
      ({ block, declared }) => block.source.example.symbol?.path.join() === comment && sharesMeaning(declared, use),
    );
  const earlier = all.filter(({ block }) => block.source.example.offset < example.offset).reverse();
  const page = reader.resolver.disk.read(source.path) ?? "";
  const declaration = amongTabs(earlier, (offset) => tabLabelsAt(page, offset), example.offset);
  if (!declaration) return undefined;
  const about = doubtAbout(declaration, all, source, reader);
  const advice = about === "value" ? " To repeat what the blocks between do, mark them and this one `continue`." : "";
  return { kind: "context", declaration, guess: about && { about, hint: borrowedFrom(declaration, reader) + advice } };
}

/** `isUnanimous` if the page imports the name in no other way. */
export function importOnPage(
  use: Use,
  { source }: Block,
  reader: Reader,
): (Supply & { isUnanimous: boolean }) | undefined {
  const imports = reader.index.declarationsOn(source, use.name).filter(({ declared }) => declared.imported);
  const [declaration] = imports;
  if (!declaration) return undefined;
  const isUnanimous = haveOneForm(imports);
  const guess = isUnanimous ? undefined : ({ about: "entry-point", hint: borrowedFrom(declaration, reader) } as const);
  return { kind: "convention", declaration, guess, isUnanimous };
}

function haveOneForm(declarations: readonly Declaration[]): boolean {
  const forms = new Set(declarations.map(({ declared }) => declared.form));
  return forms.size === 1 && !forms.has(undefined);
}

/**
 * A block in a tab takes a name from the nearest with its own first label, or that is in no tab. Failing that, and for
 * a block outside the tabs, the page's first tab counts, which is the one that a site shows by default.
 */
function amongTabs(
  nearestFirst: readonly Declaration[],
  labelsAt: (offset: number) => string[] | undefined,
  offset: number,
): Declaration | undefined {
  const own = labelsAt(offset)?.[0];
  const labelsOf = ({ block }: Declaration): string[] | undefined => labelsAt(block.source.example.offset);
  const isSeen = (item: Declaration): boolean => labelsOf(item)?.some((label) => label === own) ?? true;
  const seen = nearestFirst.find(isSeen);
  if (seen && own !== undefined) return seen;
  const unseen = nearestFirst.slice(0, seen && nearestFirst.indexOf(seen));
  const labels = unseen.map((item) => labelsOf(item)?.join());
  const ofFirstTab = unseen[labels.indexOf(labels.at(-1))];
  // A variable that only one tab has means nothing to the readers of the others.
  return new Set(labels).size > 1 || ofFirstTab?.declared.imported ? ofFirstTab : seen;
}

/** A reader takes a name from its own section without a second thought. From further up, it must have one meaning. */
function doubtAbout(
  { block, declared }: Declaration,
  all: readonly Declaration[],
  user: Block["source"],
  { index }: Reader,
): Guess["about"] | undefined {
  if (declared.imported) return haveOneForm(all) ? undefined : "entry-point";
  const lender = block.source.example;
  const { examples } = user.extraction;
  const isNext = examples[examples.indexOf(user.example) - 1]?.offset === lender.offset;
  if (lender.title !== user.example.title) {
    if (haveOneForm(all) || (all.length === 1 && (declared.asType || isNext))) return isNext ? undefined : "value";
    return "name";
  }
  // What the blocks between do with a value is not repeated.
  const between = index
    .blocksWith(declared.name, user)
    .filter(({ source: { example } }) => lender.offset < example.offset && example.offset < user.example.offset);
  const mayHaveChanged = between.some(({ statements }) =>
    statements.some(({ uses }) => uses.some(({ name, asValue }) => name === declared.name && asValue)),
  );
  return mayHaveChanged ? "value" : undefined;
}
