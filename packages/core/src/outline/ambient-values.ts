import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Outline } from "../model/outline.ts";
import { boundNames, childrenOf, isAugmentation, isDeclared, unwrapExport, type Node } from "../syntax/tree.ts";

/** The nodes that the compiler erases, with all that is in them. */
const ERASED = /^TS(?:Type(?!Assertion)|Interface|Abstract|DeclareFunction|IndexSignature|MappedType)/;

/** What some code `declare`s. No such value exists when it runs, which does no harm if only types refer to it. */
export function ambientValuesOf(program: TSESTree.Program): Pick<Outline, "declaresValue" | "brands"> {
  const declarations = program.body.map(unwrapExport).filter(isAmbientValue);
  const brands = declarations.filter(isSymbol).flatMap(boundNames);
  const usesBrand = brands.length > 0 && usesAsValue(program, brands);
  return { declaresValue: usesBrand || !declarations.every(isSymbol), brands };
}

function isAmbientValue(node: Node): boolean {
  return isDeclared(node) && !isAugmentation(node) && isValue(node);
}

function isValue(statement: Node): boolean {
  const node = unwrapExport(statement);
  if (node.type === "TSModuleDeclaration") return node.body?.body.some(isValue) ?? false;
  if (node.type === "TSEnumDeclaration") return !node.const;
  return ["VariableDeclaration", "TSDeclareFunction", "ClassDeclaration"].includes(node.type);
}

/** `declare const brand: unique symbol`. */
function isSymbol(node: Node): boolean {
  if (node.type !== "VariableDeclaration") return false;
  return node.declarations.every(({ id }) => {
    const type = id.typeAnnotation?.typeAnnotation;
    return type?.type === "TSSymbolKeyword" || (type?.type === "TSTypeOperator" && type.operator === "unique");
  });
}

function usesAsValue(program: TSESTree.Program, names: readonly string[]): boolean {
  const pending: Node[] = [program];
  for (const node of pending) {
    if (node.type === "Identifier" && names.includes(node.name)) return true;
    if (ERASED.test(node.type) || isDeclared(node)) continue;
    const propertyName = propertyNameOf(node);
    pending.push(...childrenOf(node).filter((child) => child !== propertyName));
  }
  return false;
}

/** The `b` of `a.b` or `{ b: 1 }`, which is no variable. */
function propertyNameOf(node: Node): Node | undefined {
  switch (node.type) {
    case "MemberExpression":
      return node.computed ? undefined : node.property;
    case "Property":
      return node.computed || node.shorthand ? undefined : node.key;
    case "PropertyDefinition":
    case "MethodDefinition":
      return node.computed ? undefined : node.key;
    default:
      return undefined;
  }
}
