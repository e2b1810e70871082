// The edits that give an identifier another name, and keep the code around it meaning what it did.
import { withoutSuffixes, type Answers, type Edit } from "@tskeptic/core";
import { ancestorsOf, type Analysis, type ImportDeclaration, type Node } from "@tskeptic/core/parsing";
import type { Subject } from "./subject.ts";

/** The name that the author wrote; `undefined` for any other node than an identifier. */
export function nameIn(node: Node | undefined): string | undefined {
  return node?.type === "Identifier" || node?.type === "JSXIdentifier" ? withoutSuffixes(node.name) : undefined;
}

/** The import that a node is the imported name of. */
export function importOf(node: Node, { parents }: Analysis): ImportDeclaration | undefined {
  const parent = parents.get(node);
  const declaration = parent?.type === "ImportSpecifier" && parent.imported === node ? parents.get(parent) : undefined;
  return declaration?.type === "ImportDeclaration" ? declaration : undefined;
}

/** For the name of a member or an option: the node to ask about its siblings, and the question. */
export function ownerOf(
  node: Node,
  { parents }: Analysis,
): { owner: Node; question: keyof Pick<Answers, "properties" | "expectedProperties"> } | undefined {
  const parent = parents.get(node);
  const holder = parent && parents.get(parent);
  if (!parent || !holder) return undefined;
  const isAccess = (parent.type === "MemberExpression" && !parent.computed) || parent.type === "JSXMemberExpression";
  if (isAccess && parent.property === node) {
    return { owner: parent.object, question: "properties" };
  }
  if (parent.type === "TSQualifiedName" && parent.right === node) return { owner: parent.left, question: "properties" };
  if (parent.type !== "Property" || parent.key !== node || parent.computed) return undefined;
  return { owner: holder, question: holder.type === "ObjectPattern" ? "properties" : "expectedProperties" };
}

/** For a use of a variable. `{ old }` keeps its key. */
export function renameUse(node: Node, name: string, subject: Subject, analysis: Analysis): Edit[] {
  const parent = analysis.parents.get(node);
  const isShorthand = parent?.type === "Property" && parent.shorthand;
  return replace(node, isShorthand ? `${nameIn(node) ?? ""}: ${name}` : name, subject, analysis);
}

/** For the name of a member or an option. `{ old }` keeps its variable, unless that is to follow. */
export function renameMember(node: Node, name: string, subject: Subject, analysis: Analysis, follows = false): Edit[] {
  const parent = analysis.parents.get(node);
  if (parent?.type !== "Property" || !parent.shorthand) return replace(node, name, subject, analysis);
  const declared = analysis.parents.get(parent)?.type === "ObjectPattern" && follows ? parent.value : undefined;
  const withUses = declared && renameDeclared(declared, name, subject, analysis);
  return withUses ?? replace(node, `${name}: ${nameIn(node) ?? ""}`, subject, analysis);
}

/** For the imported name in an import. Its variable follows, unless the example has one of the new name. */
export function renameImported(node: Node, name: string, subject: Subject, analysis: Analysis): Edit[] {
  const parent = analysis.parents.get(node);
  const isAliased = parent?.type !== "ImportSpecifier" || parent.local.range[0] !== node.range[0];
  if (isAliased) return replace(node, name, subject, analysis);
  const withUses = renameDeclared(parent.local, name, subject, analysis);
  return withUses ?? replace(node, `${name} as ${nameIn(node) ?? ""}`, subject, analysis);
}

/** Whether the example's own code declares a variable of this name, in any scope. */
export function declaresOwn(name: string, subject: Subject, { variables }: Analysis, butForImports = false): boolean {
  return [...variables.values()].some(
    ({ defs }) =>
      defs.some((item) => nameIn(item.name) === name && subject.writtenName(item.name)) &&
      !(butForImports && defs.every(({ type }) => type === "ImportBinding")),
  );
}

function renameDeclared(node: Node, name: string, subject: Subject, analysis: Analysis): Edit[] | undefined {
  const variable = analysis.variables.get(node);
  if (!variable || declaresOwn(name, subject, analysis)) return undefined;
  const uses = variable.references.filter(({ identifier }) => identifier !== node);
  const edits = uses.flatMap(({ identifier }) => renameUse(identifier, name, subject, analysis));
  const all = [...replace(node, name, subject, analysis), ...edits];
  return [...new Map(all.map((edit) => [edit.start, edit])).values()];
}

/** An element's name stands in its closing tag too. */
function replace(node: Node, text: string, subject: Subject, analysis: Analysis): Edit[] {
  const ancestors = node.type === "JSXIdentifier" ? ancestorsOf(node, analysis) : [];
  const [tag, element] = ancestors.filter(({ type }) => type !== "JSXMemberExpression");
  const isInTag =
    element?.type === "JSXElement" && (tag?.type === "JSXOpeningElement" || tag?.type === "JSXClosingElement");
  const offset = isInTag ? node.range[0] - tag.name.range[0] : 0;
  const starts = isInTag
    ? [element.openingElement, element.closingElement].flatMap((item) => (item ? item.name.range[0] + offset : []))
    : [node.range[0]];
  const { length } = nameIn(node) ?? "";
  return starts.flatMap((start) => {
    const range = length > 0 ? subject.written({ start, end: start + length }) : undefined;
    return range ? { ...range, text } : [];
  });
}
