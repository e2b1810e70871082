// One block may show several ways to do a thing. A name that is declared again is, from there on, another name.
import type { Variable } from "@typescript-eslint/scope-manager";
import { removal, type Edit } from "../../base/text/edit.ts";
import { rangeIn } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { nameAt, renaming } from "../../docs-index/block.ts";
import { suffixFor } from "../../model/suffix.ts";
import {
  declarationsOf,
  nodesOf,
  sharesMeaning,
  statementAround,
  useOf,
  type Analysis,
  type Occurrence,
} from "../../outline/analysis.ts";
import { rangeOf, specifierOf, unwrapExport, walk, type Node } from "../../syntax/tree.ts";
import type { Draft } from "../draft.ts";

export function separateAlternatives(draft: Draft, analysis: Analysis): Edit[] {
  const edits = earlierDefaultExports(analysis);
  const names = edits.length > 0 ? ["default"] : [];
  for (const variable of analysis.scopes.scopes.flatMap(({ variables }) => variables)) {
    const renamings = variable.defs.length > 1 ? renamingsOf(variable, analysis) : [];
    if (renamings.length > 0) names.push(variable.name);
    edits.push(...renamings);
  }
  const choices = nodesOf(analysis).flatMap(otherChoices);
  if (choices.length > 0) draft.assumed.push({ kind: "alternatives" });
  edits.push(...choices);
  for (const name of names) draft.assumed.push({ kind: "alternatives", name });
  draft.mixesModules = draft.assumed.some(({ kind }) => kind === "alternatives");
  draft.offeredKeys = keysAfterComments(analysis).map((key) => rangeIn(draft.code, key));
  return edits;
}

/** `"lru" | "fifo"` for a value offers a choice, of which the first is taken. */
function otherChoices(node: Node): Edit[] {
  const isChoice =
    node.type === "BinaryExpression" &&
    node.operator === "|" &&
    node.right.type === "Literal" &&
    typeof node.right.value === "string";
  return isChoice ? [removal({ start: node.left.range[1], end: node.range[1] })] : [];
}

function renamingsOf(variable: Variable, analysis: Analysis): Edit[] {
  const declared: { occurrence: Occurrence; statement: Node; suffix: string }[] = [];
  const latest = (occurrence: Occurrence): (typeof declared)[number] | undefined =>
    declared.findLast(
      (item) => item.statement.range[0] <= occurrence.start && sharesMeaning(item.occurrence, occurrence),
    );
  const isTopLevel = variable.scope.type === "module";
  for (const occurrence of declarationsOf(variable)) {
    const statement = statementAround(occurrence.node, analysis) ?? occurrence.node;
    const earlier = latest(occurrence);
    // In a function, nothing but a comment tells an alternative from an oversight.
    const isOffered = earlier && (isTopLevel || hasCommentBetween(earlier.statement, statement, analysis));
    const isAgain = isOffered && isAlternative(earlier.statement, statement);
    declared.push({ occurrence, statement, suffix: isAgain ? suffixFor(declared.length) : (earlier?.suffix ?? "") });
  }
  const uses = variable.references.filter(
    ({ identifier }) => !variable.identifiers.some((item) => item === identifier),
  );
  return [...declared.map(({ occurrence }) => occurrence), ...uses.map(useOf)].flatMap((occurrence) => {
    const suffix = latest(occurrence)?.suffix;
    return suffix ? renaming(nameAt(occurrence, analysis), suffix) : [];
  });
}

function hasCommentBetween(earlier: Node, later: Node, { comments }: Analysis): boolean {
  return comments.some(({ start }) => earlier.range[1] <= start && start < later.range[0]);
}

/** A variable that takes the name of an import hides what the example goes on to need, and is a mistake. */
function isAlternative(earlier: Node, later: Node): boolean {
  const hidesImport =
    earlier.type === "ImportDeclaration" && later.type === "VariableDeclaration" && !loadsModule(later);
  return earlier !== later && !hidesImport && !merges(earlier.type, later.type);
}

function loadsModule(statement: Node): boolean {
  const nodes: Node[] = [];
  walk(statement, (node) => nodes.push(node));
  return nodes.some(specifierOf);
}

/** Whether TypeScript takes two declarations of a name for one. */
function merges(first: string, second: string): boolean {
  if (first === "TSDeclareFunction") return second === "TSDeclareFunction" || second === "FunctionDeclaration";
  const types = new Set([first, second]);
  return types.has("TSModuleDeclaration") || (types.has("TSInterfaceDeclaration") && types.has("ClassDeclaration"));
}

function keysAfterComments(analysis: Analysis): Range[] {
  const objects = nodesOf(analysis).filter((node) => node.type === "ObjectExpression");
  return objects.flatMap(({ properties }) =>
    properties.flatMap((property, index) => {
      const previous = properties[index - 1];
      const isIntroduced = previous && hasCommentBetween(previous, property, analysis);
      return isIntroduced && property.type === "Property" ? rangeOf(property.key) : [];
    }),
  );
}

/** Each `export default` but the last becomes a plain declaration or expression. */
function earlierDefaultExports({ statements }: Analysis): Edit[] {
  const exports = statements.filter(
    ({ node }) => node.type === "ExportDefaultDeclaration" && node.declaration.type !== "TSDeclareFunction",
  );
  return exports.slice(0, -1).map(({ start, node, declares }) => ({
    start: node.range[0],
    end: node.range[0] + "export default".length,
    text: declares.length > 0 && unwrapExport(node) !== node ? "" : `const __default${start} =`,
  }));
}
