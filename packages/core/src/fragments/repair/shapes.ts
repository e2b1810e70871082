// Brackets that hold types, as `{ token: Token<T>; eager?: boolean }` and `["id", number]` do, show a type.
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { insertion, type Edit } from "../../base/text/edit.ts";
import type { Analysis } from "../../outline/analysis.ts";
import { firstError, parse } from "../../syntax/parse.ts";
import { nameOf, walk, type Node } from "../../syntax/tree.ts";
import { ELISION, withEdits, type Repaired } from "./repaired.ts";
import { leadingBraces, tokensOf, type Token } from "./tokens.ts";

/** Such brackets may parse as a block or an array, so they are looked for though there is no syntax error. */
export function withShapesNamed(written: Repaired): Repaired {
  const { text } = written.code;
  if (!/^[ \t;]*[{[]/m.test(text)) return written;
  const tokens = tokensOf(text, written.language);
  const starts = [...objectTypesIn(text, tokens), ...loneTupleIn(text, tokens)];
  if (starts.length === 0) return written;
  const edits = starts.map((start) => insertion(start, `;type __shape${start} = `));
  return { ...withEdits(written, edits, ELISION), language: written.language.endsWith("x") ? "tsx" : "ts" };
}

/** A type with arguments may stand as a statement, to show what it gives: `Head<[1, 2]>`. */
export function loneTypesNamed({ statements }: Analysis): Edit[] {
  return statements.flatMap(({ node, start }) => {
    const expression = node.type === "ExpressionStatement" ? node.expression : undefined;
    const isType =
      expression?.type === "TSInstantiationExpression" &&
      /(?:^|\.)\p{Lu}[^.]*$/u.test(nameOf(expression.expression) ?? "");
    return isType ? insertion(start, `;type __shape${start} = `) : [];
  });
}

function objectTypesIn(code: string, tokens: readonly Token[]): number[] {
  // The body of an interface or a class may begin on a line of its own too.
  const standsAlone = (index: number): boolean => /^(?:[;}]|["'].*)$/.test(tokens[index - 1]?.text ?? ";");
  return leadingBraces(tokens)
    .filter(({ start, end, index }) => standsAlone(index) && isObjectType(code.slice(start, end)))
    .map(({ start }) => start);
}

/** A formatter may have put a semicolon before it. */
function loneTupleIn(code: string, tokens: readonly Token[]): number[] {
  const first = tokens.find(({ text }) => text !== ";");
  const type = first?.text === "[" ? readType(code.slice(first.start)) : undefined;
  return first && type && isOnlyType(type) ? [first.start] : [];
}

function readType(code: string): TSESTree.TypeNode | undefined {
  const { program, error } = parse(`type Shape = ${code}`, "ts");
  const [alias, ...others] = error ? [] : (program?.body ?? []);
  return alias?.type === "TSTypeAliasDeclaration" && others.length === 0 ? alias.typeAnnotation : undefined;
}

function isObjectType(braces: string): boolean {
  const literal = readType(braces);
  if (literal?.type !== "TSTypeLiteral") return false;
  const types = literal.members.map((member) => ("returnType" in member ? member.returnType : member.typeAnnotation));
  // A member with no type is a statement of a block, such as a call.
  if (!types.every((type) => type !== undefined)) return false;
  if (!firstError(`(${braces})`, "ts")) return types.some(({ typeAnnotation }) => isOnlyType(typeAnnotation));
  // With only literals, it is an object that has a comma wrong.
  const nodes: Node[] = [];
  walk(literal, (node) => nodes.push(node));
  return nodes.some(({ type }) => type === "TSTypeReference" || type.endsWith("Keyword"));
}

/** Whether no value could be taken for a type. */
function isOnlyType(type: TSESTree.TypeNode): boolean {
  if (type.type === "TSUnionType") return type.types.some(isOnlyType);
  if (type.type === "TSTupleType") return type.elementTypes.some(isOnlyType);
  if (type.type === "TSTypeReference") return type.typeArguments !== undefined;
  return type.type.endsWith("Keyword") && type.type !== "TSNullKeyword" && type.type !== "TSUndefinedKeyword";
}
