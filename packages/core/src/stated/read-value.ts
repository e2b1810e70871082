import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { rangeIn } from "../base/text/excerpt.ts";
import type { StatedValueBase, Unchecked } from "../model/stated.ts";
import type { Node } from "../syntax/tree.ts";
import { unchecked, type Claim, type Reading, type SyntaxTools } from "./form.ts";

/** Reads the value that a text begins with, after any white space. It gives the form's own fields, and the value's end. */
export type Notation<Fields> = (text: string) => { fields: Fields; end: number } | undefined;

/** After a value: the end of the line, a comment, an emoji, or an aside in brackets that is no condition. */
const END_OR_ASIDE = /^[;.]?\s*(?:$|\/\/|[([](?!\s*(?:or|if|when|unless)\b)|\p{Extended_Pictographic}|[✓✗])/u;
/** After a value: a comma or a dash, and then prose that is no further value or condition. */
const SEPARATED_PROSE =
  /^(?:,|\s+-+\s|\s*[–—])\s*(?!(?:or|then|if|when|unless|otherwise|true|false|null|undefined|NaN|Infinity)\b)\p{L}/u;
const LOG_FUNCTION = /^console\.(log|info|debug|warn|error)$/;

/** Does the reading that all ways of writing a value share: which expression is meant, and what may follow the value. */
export function readValue<Fields>(
  { marker, content, statement, syntax }: Claim,
  notation: Notation<Fields>,
): (Reading<StatedValueBase> & Fields) | Unchecked {
  const expression = expressionOf(syntax.unwrapExport(statement));
  if (!expression) return unchecked("it follows no expression or declaration with a value");

  const { text } = content;
  const value = notation(text);
  if (!value) return unchecked("it is not a complete literal");
  const [restOfLine = "", nextLine = ""] = text.slice(value.end).split("\n");
  const standsAlone = END_OR_ASIDE.test(restOfLine) || SEPARATED_PROSE.test(restOfLine);
  if (!standsAlone) return unchecked("it is not a complete literal");

  const start = text.length - text.trimStart().length;
  const beginsBelowMarker = text.slice(0, start).includes("\n");
  const mayBeList = marker.mayBePrinted === true || beginsBelowMarker;
  if (mayBeList && notation(nextLine)) return unchecked("it lists several values");

  const logged = loggedArguments(expression, syntax);
  const subject = logged ? logged.at(-1) : expression;
  if (!subject || subject.type === "SpreadElement") return unchecked("it is not clear which value is printed");
  const logsOtherValues = logged?.slice(0, -1).some((argument) => !isLabel(argument));
  return {
    ...value.fields,
    text: text.slice(start, value.end).replaceAll("\n ", "\n"),
    written: rangeIn(content, { start, end: value.end }),
    subject: syntax.rangeOf(subject),
    mayBePrinted: logged !== undefined || marker.mayBePrinted === true,
    ...(logsOtherValues && { partial: true }),
  };
}

function expressionOf(statement: Node): Node | undefined {
  if (statement.type === "ExpressionStatement") return statement.expression;
  if (statement.type === "VariableDeclaration") return statement.declarations.at(-1)?.init ?? undefined;
  return undefined;
}

function loggedArguments(node: Node, { nameOf }: SyntaxTools): TSESTree.CallExpressionArgument[] | undefined {
  if (node.type !== "CallExpression") return undefined;
  const callee = nameOf(node.callee);
  return callee !== undefined && LOG_FUNCTION.test(callee) ? node.arguments : undefined;
}

/** Whether a logged argument is printed as it stands: a literal with no `%s` or the like. */
function isLabel(argument: Node): boolean {
  return argument.type === "Literal" && !/%\w/.test(argument.raw);
}
