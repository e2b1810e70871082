import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Range } from "../../base/text/lines.ts";
import type { StatedBase } from "../../model/stated.ts";
import type { Node } from "../../syntax/tree.ts";
import { unchecked, type Claim, type StatedForm } from "../form.ts";
import { judgeType, type DifferentType } from "../judge-type.ts";
import { BARE_MARKER } from "../markers.ts";
import { readWholeShape } from "../read-shape.ts";
import { readType } from "../read-type.ts";
import { MAY_BE_OF_USE } from "../reasons.ts";
import { expressionOf, isLog } from "../subject.ts";

export interface StatedValueType extends StatedBase {
  kind: "value-type";
  written: Range;
  /** The source of the expression whose type is stated. */
  value: string;
  /** It is one word, which may as well be a string without its quotes. */
  isWord: boolean;
  /** It may tell what the value is when the example runs, which the compiler knows only in part. */
  mayDescribeValue: boolean;
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    "value-type": StatedValueType;
  }
}

const WORD = /^[\w$.]+$/;
const FIRST_WORD = /^[\w$.]*/;

/** A type in place of a value: `//=> Array<string>`. It holds if the compiler knows the value to be of that type. */
export const valueTypeForm: StatedForm<StatedValueType> = {
  reads: ["value", "type"],

  read(claim) {
    const { marker, isList, code } = claim;
    // After `Returns` and the like, a type may be what the declared function gives.
    const isOfValue = marker.isArrow === true || marker.means === "type" || marker === BARE_MARKER;
    const type = isOfValue && !isList && expressionOf(claim) ? readType(claim) : undefined;
    const subject = type && subjectOf(claim, type.node);
    if (!subject) return undefined;
    const { text, written, node } = type;
    const isProse = node.type === "TSTypeReference" && /^[^A-Z][\w$]*$/.test(text);
    // `[Function]` is what Node prints, though it parses.
    if (isProse || (marker.means === "value" && readWholeShape(text))) return undefined;
    const isWord = WORD.test(text);
    const value = typeof subject === "string" ? subject : code.slice(...withoutTypeof(subject, isWord).range);
    return { kind: "value-type", text, written, value, isWord, mayDescribeValue: isWord || hasCases(node, claim) };
  },

  instrument: ({ text, value }) => ({
    observe: "type",
    stated: text,
    value,
    relations: ["unknown", "within", "overlaps", "wider", "text", "tool"],
  }),

  judge(stated, observed) {
    // Much that only sketches a value parses as a type, as `{ name, age }` does.
    if (observed.type?.verdict === "unreadable") {
      return unchecked("it is neither a value nor a type that is known here");
    }
    return judgeType(stated, observed, (type) => excuse(stated, type));
  },
};

/** A variable stands for its value, since it may be declared with a type. What a log states is what it prints. */
function subjectOf(claim: Claim, type: TSESTree.TypeNode): Node | string | undefined {
  const { statement, syntax } = claim;
  const node = syntax.unwrapExport(statement);
  const id = node.type === "VariableDeclaration" ? node.declarations.at(-1)?.id : undefined;
  if (id?.type === "Identifier") return id.name;
  // After `const { size } = box`, the type is that of `size`, unless it has the form of the pattern.
  const [name, other] = id ? syntax.boundNames(node) : [];
  const isLikePattern = type.type === (id?.type === "ObjectPattern" ? "TSTypeLiteral" : "TSTupleType");
  if (name !== undefined && other === undefined && !isLikePattern) return name;
  if (node.type === "ReturnStatement" || isLog(node, syntax)) return undefined;
  const expression = expressionOf(claim);
  const isWhole = node.type !== "ExpressionStatement" || expression === node.expression;
  return isWhole ? expression : undefined;
}

/** After `typeof list`, a word is the operator's string. Anything else is meant as the type of `list`. */
function withoutTypeof(node: Node, isWord: boolean): Node {
  return node.type === "UnaryExpression" && node.operator === "typeof" && !isWord ? node.argument : node;
}

/** As in `"a" | "b"`, `[string, number]` and `Promise<8>`. A union of literals inside a type is meant as a type. */
function hasCases(type: TSESTree.TypeNode, { syntax }: Claim): boolean {
  const nodes: Node[] = [];
  syntax.walk(type, (node) => nodes.push(node));
  const inUnions = new Set<Node>(nodes.flatMap((node) => (node.type === "TSUnionType" ? node.types : [])));
  const hasValue = nodes.some((node) => node.type === "TSLiteralType" && !inUnions.has(node));
  return hasValue || type.type === "TSUnionType" || type.type === "TSTupleType";
}

function excuse(
  { text, isWord, mayDescribeValue }: StatedValueType,
  { relations = [], actual }: DifferentType,
): boolean | string {
  if (relations.includes("unknown")) return `the compiler knows its value only as \`${actual}\``;
  if (relations.includes("within")) return true;
  if (isWord && relations.includes("text")) return "it may be a string without its quotes";
  const mayBeSo = relations.includes("overlaps") || (mayDescribeValue && relations.includes("wider"));
  if (mayBeSo) return `its value may be of that type, but the compiler knows it only as \`${actual}\``;
  // A schema or a parser is often shown with the type of what it gives.
  const isOtherKind = FIRST_WORD.exec(text)?.[0] !== FIRST_WORD.exec(actual)?.[0];
  return relations.includes("tool") && isOtherKind ? MAY_BE_OF_USE.reason : false;
}
