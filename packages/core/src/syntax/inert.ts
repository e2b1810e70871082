import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { boundNames, childrenOf, isDeclared, unwrapExport, type Node } from "./tree.ts";

/** These run no code where they stand, whatever is in them. */
const DEFERRED =
  /^(?:Import|ExportAll|ExportSpecifier|Empty|Literal|TemplateElement|(?:Arrow)?Function|TS(?:Type[AP](?!ssertion)|Interface|DeclareFunction|Abstract|IndexSignature|EmptyBody))/;

/** Whether evaluating a module is sure to have no effect, and to throw nothing, once its imports are evaluated. */
export function isInertModule({ body }: TSESTree.Program): boolean {
  const imported = body.flatMap((node) => (node.type === "ImportDeclaration" ? node.specifiers : []));
  const defined = new Set(["undefined", ...imported.map(({ local }) => local.name)]);
  for (const statement of body) {
    if (!isInertGiven(statement, defined)) return false;
    const declaration = unwrapExport(statement);
    if (!isDeclared(declaration)) for (const name of boundNames(declaration)) defined.add(name);
  }
  return true;
}

/** `defined` has the variables that can be read. */
function isInertGiven(node: Node | null, defined: ReadonlySet<string>): boolean {
  const isInert = (child: Node | null): boolean => isInertGiven(child, defined);
  if (!node || isDeclared(node)) return true;
  if ("decorators" in node && node.decorators.length > 0) return false;
  switch (node.type) {
    case "Identifier":
      return defined.has(node.name);
    case "ImportExpression":
      return false;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return isInert(node.declaration);
    case "VariableDeclaration":
      return node.declarations.every(({ id, init }) => id.type === "Identifier" && isInert(init));
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return isInert(node.expression);
    case "ClassDeclaration":
    case "ClassExpression":
      return !node.superClass && node.body.body.every(isInert);
    case "Property":
    case "MethodDefinition":
      return !node.computed && isInert(node.value);
    case "PropertyDefinition":
      return !node.computed && (!node.static || isInert(node.value));
    case "ArrayExpression":
    case "ObjectExpression":
    case "TemplateLiteral":
    case "UnaryExpression":
      return childrenOf(node).every(isInert);
    default:
      return DEFERRED.test(node.type);
  }
}
