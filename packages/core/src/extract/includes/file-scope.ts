// A part of a file is read in the file's scope: it is checked with the statements around it that it needs, and no others.
import {
  concat,
  includedFileAt,
  indexIn,
  offsetIn,
  rangeIn,
  slice,
  type Excerpt,
  type SourceRange,
} from "../../base/text/excerpt.ts";
import { overlap, type Line, type Range } from "../../base/text/lines.ts";
import type { Language } from "../../model/language.ts";
import type { Region } from "../../model/region.ts";
import { parse } from "../../syntax/parse.ts";
import { boundNames, childrenOf, nameOf, rangeOf, unwrapExport, type Node } from "../../syntax/tree.ts";
import { effectsBefore } from "./region-effects.ts";
import { entryOf } from "./region-entry.ts";
import { callOf, declaredBy, declaresTest, isAround, namesIn, unwrapSetup, withAllNeeded } from "./statements.ts";

/** The nodes that a part may be lifted out of, since what they hold runs once and from its start. */
const LIFTABLE =
  /^(?:(?:Block|Expression|Try)Statement|(?:Call|Await|Member|Unary|Function|ArrowFunction)Expression|FunctionDeclaration|Variable\w+|Export\w+)$/;
/** A React component or hook, whose body cannot run outside it. */
const RENDERS = /^(?:[A-Z]|use[A-Z])/;
/** Calls that are not needed to check the code after them. */
const OBSERVING_CALL = /^(?:console|assert)\b/;

export interface ScopedCode {
  code: Excerpt;
  /** The statements that it needs, and that the page does not show. */
  supporting: SourceRange[];
  region: Region;
}

/** The code for some lines of a file; `undefined` if it cannot be parsed. `kept` lacks the lines marked as removed. */
export function inFileScope(
  file: Excerpt,
  kept: Excerpt,
  lines: readonly Line[],
  language: Language,
): ScopedCode | undefined {
  const { program, error } = parse(file.text, language);
  const written = lines.filter(({ text }) => text.trim() !== "").map(trimmed);
  if (!program || error || written.length === 0) return undefined;

  const blocks = blocksAround(program, written);
  const shown = (blocks.at(-1) ?? []).filter((statement) => written.some((line) => overlap(rangeOf(statement), line)));
  const start = Math.min(...written.map((line) => line.start));
  const needed = neededBy(shown, blocks, start).filter((statement) => !shown.includes(statement));

  // A statement that is shown in part is taken whole. The lines bring the comments between statements.
  const shownRanges = merged([...shown.map(rangeOf), ...written], file.text);
  const pieces = [
    ...shownRanges.map((range) => ({ range, end: "\n" })),
    ...needed.map((statement) => ({ range: rangeOf(statement), end: ";\n" })),
  ].sort((a, b) => a.range.start - b.range.start);
  const isKept = (at: number): boolean => indexIn(kept, offsetIn(file, at), includedFileAt(file, at)) !== undefined;
  const keptBlocks = blocks.map((block) => block.filter(({ range }) => isKept(range[0])));
  const stretches = merged(
    written.filter((line) => isKept(line.start)),
    file.text,
  );
  return {
    code: concat(...pieces.flatMap(({ range, end }) => [slice(file, range), end])),
    supporting: needed.map((statement) => rangeIn(file, rangeOf(statement))),
    region: {
      effects: effectsBefore({ file, blocks: keptBlocks, start, shown, needed }),
      entries: stretches.flatMap((stretch) => entryOf(stretch, shown, file) ?? []),
    },
  };
}

function trimmed({ text, start }: Line): Range {
  return { start: start + text.search(/\S/), end: start + text.trimEnd().length };
}

/** Joins the ranges that overlap, or have only white space between them. */
function merged(ranges: Range[], text: string): Range[] {
  const result: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && text.slice(last.end, range.start).trim() === "") last.end = Math.max(last.end, range.end);
    else result.push({ ...range });
  }
  return result;
}

/** The statements of the file, and then of each block that the lines can be lifted out of, innermost last. */
function blocksAround(program: Node, lines: readonly Range[]): Node[][] {
  const holdsAll = ({ range: [start, end] }: Node): boolean => lines.every((at) => at.start > start && at.end < end);
  const blocks = [childrenOf(program)];
  let node = childrenOf(program).find(holdsAll);
  while (node && LIFTABLE.test(node.type) && !bindsItsBody(node, lines)) {
    if (node.type === "BlockStatement") blocks.push(node.body);
    node = childrenOf(node).find(holdsAll);
  }
  return blocks;
}

/** Whether the lines mean something only inside this function. */
function bindsItsBody(node: Node, lines: readonly Range[]): boolean {
  if ("id" in node && RENDERS.test(nameOf(node.id) ?? "")) return true;
  if (!("params" in node && "body" in node) || !node.body) return false;
  const parameters = new Set(node.params.flatMap(boundNames));
  const end = Math.max(...lines.map((line) => line.end));
  const isBound = (inner: Node, isNested: boolean): boolean => {
    if (inner.range[0] >= end) return false;
    const isShown = lines.some((line) => overlap(rangeOf(inner), line));
    if (inner.type === "Identifier") return parameters.has(inner.name);
    if (isShown && !isNested && /^(?:Return|Yield|This)/.test(inner.type)) return true;
    return childrenOf(inner).some((child) => isBound(child, isNested || /Function|Class/.test(inner.type)));
  };
  return isBound(node.body, false);
}

/** What declares the names that `shown` uses, what changes them before `start`, and all that those need in turn. */
function neededBy(shown: readonly Node[], blocks: readonly Node[][], start: number): Node[] {
  const earlier = blocks
    .flat()
    .flatMap(unwrapSetup)
    .filter(({ range }) => range[1] <= start);
  const forEffect = earlier.filter((node) => node.type === "ImportDeclaration" && node.specifiers.length === 0);
  const needed = withAllNeeded([...shown, ...forEffect], (name) => {
    const declares = (node: Node): boolean =>
      declaredBy(node).includes(name) && (shown.includes(node) || !isAround(node, start));
    const declarations = blocks.findLast((block) => block.some(declares))?.filter(declares) ?? [];
    const isVariable = declarations.some((node) => unwrapExport(node).type === "VariableDeclaration");
    return [...declarations, ...(isVariable ? earlier.filter((node) => mayChange(node, name)) : [])];
  });
  return [...needed];
}

function mayChange(statement: Node, name: string): boolean {
  if (declaredBy(statement).length > 0 || declaresTest(statement)) return false;
  if (OBSERVING_CALL.test(callOf(statement)?.callee ?? "")) return false;
  return namesIn(statement).includes(name);
}
