// The signatures of the call whose arguments are being written.
import { isBlock, isCallExpression, isNewExpression, isPropertyAccessExpression } from "typescript-native/ast";
import type { CallExpression, NewExpression, Node } from "typescript-native/ast";
import { SignatureKind, TypeFormatFlags, type Checker, type Program, type Signature } from "typescript-native/async";
import type { Range } from "../../base/text/lines.ts";
import type { SignatureHelp } from "../../model/assistance.ts";
import { withoutSuffixes } from "../../model/suffix.ts";
import { parse } from "../../syntax/parse.ts";
import { nameOf } from "../../syntax/tree.ts";
import { innermostNode } from "../questions.ts";
import { docsOf } from "./docs.ts";
import { isName, targetOf } from "./symbols.ts";

/** A signature that is cut short would not parse, and it is parsed to find its parameters. */
const FORMAT = TypeFormatFlags.UseAliasDefinedOutsideCurrentScope | TypeFormatFlags.NoTruncation;

type Call = CallExpression | NewExpression;

export async function signatureHelp(
  program: Program,
  file: string,
  cursor: number,
): Promise<SignatureHelp | undefined> {
  const { checker } = program.getProject();
  const source = await program.getSourceFile(file);
  if (!source) return undefined;
  // A call that is not closed yet ends with its last token.
  const offset = source.text.slice(0, cursor).trimEnd().length;
  const call = callAround(innermostNode<Node>(source, { start: offset - 1, end: offset }), offset);
  if (!call) return undefined;

  const type = await checker.getNonNullableType(await checker.getTypeAtLocation(call.expression));
  const overloads = await checker.getSignaturesOfType(
    type,
    isNewExpression(call) ? SignatureKind.Construct : SignatureKind.Call,
  );
  const callee = isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
  const symbol = await checker.getSymbolAtLocation(callee);
  const docs = symbol ? await docsOf(await targetOf(symbol, checker), checker, false) : "";
  const name = isName(callee) ? withoutSuffixes(callee.text) : "";
  const described = await Promise.all(overloads.map((overload) => describe(name, overload, checker)));

  const index = argumentAt(call, offset);
  const { declaration } = await checker.getResolvedSignature(call);
  const hasRoom = ({ parameters, hasRestParameter }: Signature): boolean =>
    hasRestParameter || index < Math.max(1, parameters.length);
  const active =
    overloads.find((overload) => overload.declaration?.index === declaration?.index && hasRoom(overload)) ??
    overloads.find(hasRoom) ??
    overloads[0];
  if (!active) return undefined;
  return {
    signatures: described.map((signature) => ({ ...signature, docs })),
    activeSignature: overloads.indexOf(active),
    activeParameter: active.hasRestParameter ? Math.min(index, active.parameters.length - 1) : index,
  };
}

/** The body of a callback is about something else than the call that it is passed to. */
function callAround(node: Node | undefined, offset: number): Call | undefined {
  if (!node || (isBlock(node) && offset < node.end)) return undefined;
  const list = isCallExpression(node) || isNewExpression(node) ? node.arguments : undefined;
  const isInside = list && list.pos <= offset && offset <= list.end;
  return isInside ? (node as Call) : callAround(node.parent, offset);
}

/** Each argument but the first begins just after a comma, and the list ends just after a trailing one. */
function argumentAt({ arguments: list }: Call, offset: number): number {
  const last = list?.at(-1);
  if (!list || !last) return 0;
  const afterCommas = [...list.slice(1).map(({ pos }) => pos), ...(list.end > last.end ? [list.end] : [])];
  return afterCommas.filter((start) => start <= offset).length;
}

async function describe(
  name: string,
  signature: Signature,
  checker: Checker,
): Promise<Omit<SignatureHelp["signatures"][number], "docs">> {
  const [written, symbols] = await Promise.all([
    checker.signatureToString(signature, undefined, FORMAT),
    signature.getParameters(),
  ]);
  const text = withoutSuffixes(written).replace(/^(?:abstract )?new /, "");
  const docs = await Promise.all(symbols.map((symbol) => docsOf(symbol, checker, false)));
  const parameters = parametersIn(text).map(({ start, end }, index) => ({
    start: name.length + start,
    end: name.length + end,
    docs: docs[index]?.replace(/^- /, "") ?? "",
  }));
  return { label: name + text, parameters };
}

function parametersIn(signature: string): Range[] {
  const head = "declare function f";
  const [declaration] = parse(head + signature, "ts").program?.body ?? [];
  const parameters = declaration?.type === "TSDeclareFunction" ? declaration.params : [];
  return parameters
    .filter((parameter) => nameOf(parameter) !== "this")
    .map(({ range: [start, end] }) => ({ start: start - head.length, end: end - head.length }));
}
