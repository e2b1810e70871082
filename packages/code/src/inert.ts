import { isTypeOnly, type Node } from "./declarations.ts";

/** Unlike `-` and the rest, these convert nothing, so they call no `valueOf`. */
const PLAIN_OPERATORS = ["!", "typeof", "void"];

/** Whether evaluating a node is sure to run no code and to throw nothing. `readable` has the variables that are set. */
export function isInert(node: Node | null, readable: ReadonlySet<string>): boolean {
  if (!node || isTypeOnly(node)) return true;
  if (isDecorated(node)) return false;
  const isInertPart = (part: Node | null): boolean => isInert(part, readable);
  switch (node.type) {
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "EmptyStatement":
    case "FunctionDeclaration":
    case "ArrowFunctionExpression":
    case "Literal":
      return true;
    case "FunctionExpression":
      return !node.params.some(isDecorated);
    case "Identifier":
      return readable.has(node.name);
    case "ExpressionStatement":
      return node.directive !== undefined;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return isInertPart(node.declaration);
    case "VariableDeclaration":
      return (
        !node.kind.endsWith("using") &&
        node.declarations.every(({ id, init }) => id.type === "Identifier" && isInertPart(init))
      );
    case "TSAsExpression":
    case "TSSatisfiesExpression":
      return isInertPart(node.expression);
    case "TemplateLiteral":
      return node.expressions.length === 0;
    case "UnaryExpression":
      if (PLAIN_OPERATORS.includes(node.operator)) return isInertPart(node.argument);
      return node.operator === "-" && node.argument.type === "Literal";
    case "ArrayExpression":
      return node.elements.every(isInertPart);
    case "ObjectExpression":
      return node.properties.every(isInertPart);
    case "ClassDeclaration":
    case "ClassExpression":
      return !node.superClass && node.body.body.every(isInertPart);
    case "Property":
    case "MethodDefinition":
      return !node.computed && isInertPart(node.value);
    case "PropertyDefinition":
      return !node.computed && (!node.static || isInertPart(node.value));
    default:
      return false;
  }
}

function isDecorated(node: Node): boolean {
  return "decorators" in node && node.decorators.length > 0;
}
