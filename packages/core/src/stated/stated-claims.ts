import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { readLiteral } from "./read-literal.ts";
import type { StatedThrow, StatedType, StatedValue } from "../model/stated.ts";
import { rangeIn, type Excerpt } from "../base/text/excerpt.ts";
import { linesOf, type Range } from "../base/text/lines.ts";
import { parse } from "../syntax/parse.ts";
import { boundNames, nameOf, rangeOf, unwrapExport, type Node } from "../syntax/tree.ts";

/** A comment with a marker such as `=>`. */
export interface Claim {
  /** In lower case; empty for a bare value. */
  marker: string;
  /** What follows the marker, with the comment lines below. It is an excerpt of the example's code. */
  text: Excerpt;
  comment: Range;
}

type Read<T> = Omit<T, "start" | "end" | "text" | "statement"> & { text?: string };

/** What a claim states, or why it cannot be checked. */
export type Reading = Read<StatedValue> | Read<StatedThrow> | Read<StatedType> | string;

/** What may follow a literal on its line: nothing, or prose that is set apart and is no further value or condition. */
const AFTER_LITERAL =
  /^[;.]?\s*(?:$|\/\/|[([](?!\s*(?:or|if|when|unless)\b)|\p{Extended_Pictographic}|[✓✗])|^(?:,|\s+-+\s|\s*[–—])\s*(?!(?:or|then|if|when|unless|otherwise|true|false|null|undefined|NaN|Infinity)\b)\p{L}/u;

/** Reads `=>`, `Returns:`, `Output:` and bare values. */
export function readClaim(claim: Claim, statement: Node): Reading {
  const node = unwrapExport(statement);
  if (node.type === "TSTypeAliasDeclaration" && claim.marker === "=>") {
    return node.typeParameters ? "its type alias is generic" : readType(claim, 0, node.id.name);
  }
  const subject = subjectOf(node);
  if (!subject) return "it follows no expression or declaration with a value";
  const { text } = claim.text;
  const read = readLiteral(text);
  if (!read) return "it is not a complete literal";
  const start = text.length - text.trimStart().length;
  const [sameLine = "", nextLine = ""] = text.slice(read.end).split("\n");
  if (!AFTER_LITERAL.test(sameLine)) return "it is not a complete literal";
  if ((claim.marker === "output:" || text.slice(0, start).includes("\n")) && readLiteral(nextLine))
    return "it lists several values";

  const logged = loggedArguments(subject);
  const last = logged?.at(-1);
  if (logged && (!last || last.type === "SpreadElement")) return "it is not clear which value is printed";
  const labels = logged?.slice(0, -1) ?? [];
  return {
    kind: "value",
    text: text.slice(start, read.end).replaceAll("\n ", "\n"),
    literal: read.literal,
    written: rangeIn(claim.text, { start, end: read.end }),
    subject: rangeOf(last ?? subject),
    mayBePrinted: logged !== undefined || claim.marker === "output:",
    ...(labels.some((label) => label.type !== "Literal" || /%\w/.test(label.raw)) && { partial: true }),
  };
}

function subjectOf(node: Node): Node | undefined {
  if (node.type === "ExpressionStatement") return node.expression;
  return (node.type === "VariableDeclaration" && node.declarations.at(-1)?.init) || undefined;
}

function loggedArguments(node: Node): TSESTree.CallExpressionArgument[] | undefined {
  const logs =
    node.type === "CallExpression" && /^console\.(log|info|debug|warn|error)$/.test(nameOf(node.callee) ?? "");
  return logs ? node.arguments : undefined;
}

export function readThrow({ text: { text } }: Claim, statement: Node): Reading {
  const line = text.split("\n")[0]!.trim();
  const [named = "", name] =
    /^(?:an? |new )?`?(?:\w+\.)*(\$?[A-Z]\w*)`?(?=\s*$|[:(,.;!]|\s+(?![A-Za-z])|(?<=Error|Exception)\b)/.exec(line) ??
    [];
  const [unnamed = ""] = /^(?:an? )?(?:error|exception)\b/.exec(line) ?? [];
  const rest = line.slice((named || unnamed).length);
  if (/^\s*(?:only )?(?:if|when|unless|on|for|in)\b/.test(rest))
    return "it says when something throws, not that this does";
  if (!named && !unnamed && /^\p{Ll}/u.test(rest) && !/^(?:because|since|as|with)\b/.test(rest))
    return "it names no error";

  const isDeclaration =
    statement.type === "VariableDeclaration" && !statement.declare && !statement.kind.includes("using");
  if (!isDeclaration && statement.type !== "ExpressionStatement" && statement.type !== "ThrowStatement")
    return "it follows no expression or declaration";
  const [start] = statement.range;
  return {
    kind: "throw",
    ...(name && { name }),
    ...(isDeclaration && { keyword: { start, end: start + statement.kind.length } }),
  };
}

/** Reads twoslash's `^?`, where it points at a name that the statement declares. */
export function readQuery(code: string, claim: Claim, statement: Node): Reading {
  const lines = linesOf(code.slice(0, claim.comment.end));
  const [above, own] = [lines.at(-2)?.text ?? "", lines.at(-1)!.text];
  const column = own.indexOf("^?");
  const name = /[\w$]*$/.exec(above.slice(0, column))![0] + /^[\w$]*/.exec(above.slice(column))![0];
  const node = unwrapExport(statement);
  const isAlias = node.type === "TSTypeAliasDeclaration" && !node.typeParameters;
  const declares = (isAlias || node.type === "VariableDeclaration") && boundNames(node).includes(name);
  if (!declares || lines.at(-2)!.start > statement.range[0]) return "it points at no top-level variable or type alias";
  const label = /^(?:(?:const|let|var) [\w$]+:|type [\w$]+ =)\s*/.exec(claim.text.text)?.[0].length ?? 0;
  return readType(claim, label, isAlias ? name : `typeof ${name}`);
}

/** The type is the first run of lines that parses as one, less any prose after it. */
function readType({ text: excerpt }: Claim, from: number, subject: string): Reading {
  const text = excerpt.text;
  const start = text.length - text.slice(from).trimStart().length;
  for (const line of linesOf(text).filter(({ end }) => end > start)) {
    if (/^\s*[|&]/.test(text.slice(line.end))) continue;
    const prose = /(?: \(|, | [-–—] | ?\/\/ )(?=\p{L})(?!.*[}\]>])/u.exec(line.text);
    for (const end of [line.end, ...(prose ? [line.start + prose.index] : [])]) {
      const type = typeIn(text.slice(start, end));
      if (type)
        return { kind: "type", subject, text: type, written: rangeIn(excerpt, { start, end: start + type.length }) };
    }
  }
  return "it is not a complete type";
}

function typeIn(text: string): string | undefined {
  const prefix = "type T = ";
  const { program, error } = parse(prefix + text, "ts");
  const [alias, extra] = program?.body ?? [];
  if (error || extra || alias?.type !== "TSTypeAliasDeclaration") return undefined;
  return (prefix + text).slice(prefix.length, alias.range[1]).replace(/\s*;$/, "");
}
