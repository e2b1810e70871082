// Which of a page's blocks an import means, going by the names of files in their titles.
import { dirname, join, sep } from "node:path";
import { oncePer } from "../base/collections.ts";
import { isRelative } from "../base/files/paths.ts";
import { probeFile } from "../base/files/probe-file.ts";
import { canBeContinued, type Example, type Extraction, type Support } from "../model/example.ts";
import { isJavaScript } from "../model/language.ts";
import { specifiersIn } from "../project/resolve/import-graph.ts";

/** A block whose title is the name of a file. */
export interface NamedBlock extends Support {
  name: string;
  /** Unset for JSON. */
  example?: Example;
}

/** The usual aliases for the root of an application's source. */
const ALIAS = /^[~@#]\//;
/** Blocks with no more than a blank line between them stand together, as in a group of tabs. */
const MOST_LINES_APART = 2;

const namedBlocksOf = oncePer(({ examples, data }: Extraction): NamedBlock[] => [
  ...examples.flatMap((example) => {
    const { fileName: name, offset, code } = example;
    return name !== undefined && canBeContinued(example) ? { name, offset, code, example } : [];
  }),
  ...data.filter(({ isTitled }) => isTitled),
]);

/** By example, the first of the run of blocks that it stands in. */
const groupsOf = oncePer(({ examples }: Extraction) => {
  const groups = new Map<Example | undefined, Example | undefined>();
  for (const [index, example] of examples.entries()) {
    const before = examples[index - 1];
    const isBeside = before !== undefined && example.line - before.lastLine <= MOST_LINES_APART;
    groups.set(example, isBeside ? groups.get(before) : example);
  }
  return groups;
});

export function isRootAlias(specifier: string): boolean {
  return ALIAS.test(specifier);
}

/** Whether a specifier can mean a file of the reader's own. */
export function isLocal(specifier: string): boolean {
  return isRelative(specifier) || isRootAlias(specifier);
}

/** Whether an example may import a named block, as far as its text tells. One that continues has its chain's imports. */
export function mayImportBlocks({ code, attributes }: Example): boolean {
  return attributes.continues ?? specifiersIn(code.text).some(isLocal);
}

/**
 * The page's named blocks, those that an example is likeliest to mean first. A tutorial shows a file again as it grows,
 * so what came last before the example is preferred to what follows, but a neighbouring tab is preferred to both.
 */
export function namedBlocksAround(example: Example, extraction: Extraction): NamedBlock[] {
  const blocks = namedBlocksOf(extraction);
  if (blocks.length === 0) return [];
  const groups = groupsOf(extraction);
  const penaltiesOf = ({ example: other, offset }: NamedBlock): number[] => [
    Number(other !== undefined && isJavaScript(other.language) !== isJavaScript(example.language)),
    Number(groups.get(other) !== groups.get(example)),
    Number(other?.title !== example.title),
    Number(offset > example.offset),
    Math.abs(offset - example.offset),
  ];
  const ranked = blocks.map((block) => ({ block, penalties: penaltiesOf(block) }));
  ranked.sort((a, b) => a.penalties.map((penalty, at) => penalty - (b.penalties[at] ?? 0)).find(Boolean) ?? 0);
  return ranked.map(({ block }) => block);
}

/** Those of the blocks that a specifier may mean, where it stands in a block that is named `importer`, or has no name. */
export function blocksMeantBy(specifier: string, importer: string | undefined, blocks: NamedBlock[]): NamedBlock[] {
  const pathOf = (name: string): string => join(sep, name);
  // No file imports itself, nor another version of itself.
  const others = blocks.filter(({ name }) => importer === undefined || pathOf(name) !== pathOf(importer));
  const isAlias = isRootAlias(specifier);
  const target = join(sep, dirname(importer ?? ""), specifier);
  const exact = others.filter(({ name }) => !isAlias && probeFile(target, "types", (path) => path === pathOf(name)));
  if (exact.length > 0) return exact;

  // Where a page does not say which folder one of the two is in, the end of the path must do.
  const tail = pathOf(specifier.replace(ALIAS, ""));
  const hasFolder = (name = ""): boolean => dirname(pathOf(name)) !== sep;
  const mayBeAnywhere = ({ name }: NamedBlock): boolean => isAlias || !hasFolder(importer) || !hasFolder(name);
  const endsSo = ({ name }: NamedBlock): boolean =>
    probeFile(tail, "types", (path) => pathOf(name).endsWith(path)) !== undefined;
  return tail === sep ? [] : others.filter((block) => mayBeAnywhere(block) && endsSo(block));
}
