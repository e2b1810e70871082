// The statements before a region that its check does not need are still run, since any of them may have an effect.
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { offsetIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { Effect } from "../../model/region.ts";
import { importedName } from "../../syntax/exports.ts";
import { childrenOf, isTypeOnly, unwrapExport, type Node } from "../../syntax/tree.ts";
import { declaredBy, declaresTest, isAround, namesIn, placeIn, unwrapSetup, withAllNeeded } from "./statements.ts";

/** These bind a name before any statement runs, so they are taken only if one uses it. */
const HOISTED = /^(?:Import|Function)Declaration$/;
/** These do nothing that a region could see. An export that declares something is judged by its declaration. */
const UNSEEN = /^(?:Empty|Export|TSExport)/;

interface Surroundings {
  file: Excerpt;
  /** The statements of the file, and then of each block that the region is lifted out of. */
  blocks: readonly Node[][];
  /** Where the region begins. */
  start: number;
  /** The statements that the example has already. */
  shown: readonly Node[];
  needed: readonly Node[];
}

/** The effects of a region, in the order in which they run. */
export function effectsBefore({ file, blocks, start, shown, needed }: Surroundings): Effect[] {
  const taken = new Set([...shown, ...needed]);
  const shownNames = new Set(shown.flatMap(declaredBy));
  // One that used what the region declares could run the region before its turn.
  const mayRun = (node: Node): boolean =>
    !taken.has(node) &&
    !isAround(node, start) &&
    canRunAlone(node) &&
    !namesIn(node).some((name) => shownNames.has(name));
  const isHoisted = (node: Node): boolean => HOISTED.test(unwrapExport(node).type);

  const inOrder = blocks
    .flatMap((block) => runBefore(block, start))
    .filter(({ node }) => !isHoisted(node) && mayRun(node));
  const available = blocks.flat().filter((node) => isHoisted(node) && mayRun(node));
  const byName = new Map<string, Node[]>(available.flatMap((node) => declaredBy(node).map((name) => [name, [node]])));
  const running = inOrder.map(({ node }) => node);
  const used = withAllNeeded(running, (name) => byName.get(name) ?? []);

  const first = available.filter((node) => used.has(node)).map((node) => ({ node, at: 0 }));
  return [...first, ...inOrder].map(({ node, at }) => ({
    at: placeIn(file, at),
    start: offsetIn(file, node.range[0]),
    code: withVar(unwrapExport(node), file.text),
    declares: declaredBy(node),
    label: textOf(node, file.text).replace(/\n[^]*/, " ..."),
  }));
}

/** What a block runs before the region. If that is in a function, this includes what comes before its first use. */
function runBefore(block: readonly Node[], start: number): { node: Node; at: number }[] {
  const around = block.find((node) => isAround(node, start));
  const names = around ? declaredBy(around) : [];
  const use = block.find((node) => node.range[0] > start && namesIn(node).some((name) => names.includes(name)));
  return block
    .flatMap(unwrapSetup)
    .filter(({ range }) => range[1] <= (use?.range[0] ?? start))
    .map((node) => ({ node, at: Math.min(node.range[0], around?.range[0] ?? start) }));
}

function canRunAlone(statement: Node): boolean {
  const node = unwrapExport(statement);
  return !UNSEEN.test(node.type) && !isTypeOnly(node) && !declaresTest(node) && !leavesFunction(node);
}

/** Whether it has a `return` or a `yield` that belongs to a function around it. */
function leavesFunction(statement: Node): boolean {
  const nodes = [statement];
  // The loop also visits what it adds.
  for (const node of nodes) {
    if (node.type === "ReturnStatement" || node.type === "YieldExpression") return true;
    if (!node.type.includes("Function")) for (const child of childrenOf(node)) nodes.push(child);
  }
  return false;
}

function textOf({ range }: Node, text: string): string {
  return text.slice(...range);
}

/** A statement that does the same in a block, and whose names outlive that block. */
function withVar(node: Node, text: string): string {
  if (node.type === "ImportDeclaration") return dynamicImport(node, text);
  if (node.type === "VariableDeclaration") return `var ${text.slice(node.declarations[0].range[0], node.range[1])}`;
  if (node.type === "TSImportEqualsDeclaration") return `var ${node.id.name} = ${textOf(node.moduleReference, text)}`;
  // A decorator that stands before `export` is outside the range of its class.
  const decorators =
    node.type === "ClassDeclaration" ? node.decorators.filter(({ range }) => range[0] < node.range[0]) : [];
  const code = [...decorators, node].map((piece) => textOf(piece, text)).join(" ");
  const [name] = declaredBy(node);
  if (name) return `var ${name} = (() => { ${code}; return ${name}; })()`;
  return node.type.endsWith("Statement") ? code : `(${code})`;
}

/** Unlike a static import, this one can fail alone, as that of a test runner does outside its tests. */
function dynamicImport({ source, specifiers, attributes }: TSESTree.ImportDeclaration, text: string): string {
  const options = attributes.map((attribute) => textOf(attribute, text)).join(", ");
  const module = `await import(${source.raw}${options && `, { with: { ${options} } }`})`;
  const bindings = specifiers.map((specifier) => {
    const { name } = specifier.local;
    if (specifier.type === "ImportNamespaceSpecifier") return `${name} = ${module}`;
    return `{ ${JSON.stringify(importedName(specifier))}: ${name} } = ${module}`;
  });
  return `var ${bindings.join(", ")}`;
}
