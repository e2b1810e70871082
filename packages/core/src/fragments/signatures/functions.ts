import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { concat } from "../../base/text/excerpt.ts";
import type { TopStatement } from "../../outline/analysis.ts";
import { isBodiless } from "../../semantics/gaps.ts";
import { rangeOf, unwrapExport } from "../../syntax/tree.ts";
import type { Claim } from "../repair/repaired.ts";
import { comparison, memberOf } from "./comparison.ts";
import { ANY_BODY, type SignatureBlock } from "./signature-block.ts";

type FunctionNode = TSESTree.FunctionDeclaration | TSESTree.TSDeclareFunction;

/** Compares a function with no body. With `function` and a name that the library lacks, it may be the reader's own. */
export async function compareFunction(
  node: FunctionNode,
  statement: TopStatement,
  abbreviated: Claim | undefined,
  block: SignatureBlock,
): Promise<void> {
  if (!node.id || !isBodiless(node, block.analysis) || isImplemented(node.id.name, block)) return;
  const claim = abbreviated ?? { name: block.excerpt(rangeOf(node.id)) };
  const name = claim.name.text;
  const real = await realFunction(claim, statement, block);
  const hasSemicolon = block.excerpt(rangeOf(node)).text.endsWith(";");
  const body = { start: node.body?.range[0] ?? node.range[1] - Number(hasSemicolon), end: statement.end };

  const isUsed = block.isUsed(name, statement);
  if (node.declare && (isUsed || !real)) return;
  if (!abbreviated && !real && node.body) return;
  block.replace(body, ` ${ANY_BODY}`);
  if (!abbreviated && !real && isUsed) {
    block.addPlaceholder(name);
    return;
  }

  const shown = `__shown${statement.start}`;
  block.replace({ start: statement.start, end: node.id.range[1] }, `;function ${shown}`);
  await block.addSignature(claim, statement, real?.isExport ?? false);
  // `Parameters` would put `unknown` for a constructor's type parameters.
  if (!real?.expression || (claim.isConstructor && node.typeParameters)) return;
  const type = claim.isConstructor ? `new (...args: Parameters<typeof ${shown}>) => unknown` : `typeof ${shown}`;
  block.append(comparison(claim.name, type, real.expression));
  if (!claim.isConstructor) callWithRequiredArguments(node, real.expression, block);
}

/** A function is assignable to one with more parameters, but cannot be called with those. */
function callWithRequiredArguments({ params }: FunctionNode, real: string, block: SignatureBlock): void {
  const required = params.flatMap((param) =>
    param.type === "Identifier" && !param.optional && param.name !== "this"
      ? block.excerpt({ start: param.range[0], end: param.range[0] + param.name.length })
      : [],
  );
  // Too few arguments would be an error of our own making.
  if (required.length === 0 || required.length < params.length) return;
  const parameters = required.map(({ text }) => `${text}: never`).join(", ");
  block.append(concat(`\n;(${parameters}) => (${real})(`, ...required.flatMap((name) => [name, ", "]), ");"));
}

/** Compares `const name: Type`, with no value. */
export async function compareConstant(
  { kind, declare, declarations: [{ id, init }, ...others] }: TSESTree.VariableDeclaration,
  statement: TopStatement,
  block: SignatureBlock,
): Promise<void> {
  const lacksValue = kind === "const" && !declare && !init && others.length === 0;
  if (!lacksValue || id.type !== "Identifier" || !id.typeAnnotation) return;
  const real = await block.realExport(id.name, statement);
  if (!real) return;
  const shown = `__shown${statement.start}`;
  const nameEnd = id.range[0] + id.name.length;
  const name = block.excerpt({ start: id.range[0], end: nameEnd });
  block.replace({ start: statement.start, end: nameEnd }, `;declare const ${shown}`);
  // No two unique symbols are alike.
  const type = id.typeAnnotation.typeAnnotation;
  if (type.type === "TSTypeOperator" && type.operator === "unique") block.replace(rangeOf(type), "symbol");
  await block.addSignature({ name }, statement, true);
  block.append(comparison(name, `typeof ${shown}`, real.identifier));
}

/** The real function. It is a member if the signature, its comment or its heading names an owner. */
async function realFunction(
  { name: { text: name }, owner }: Claim,
  statement: TopStatement,
  block: SignatureBlock,
): Promise<{ expression?: string; isExport: boolean } | undefined> {
  const { symbol, title } = block.reader.source.example;
  const inTitle = [...title.matchAll(/(?<![\w$])([\w$]+)(?:\.prototype)?[.#]([\w$]+)/g)].findLast(
    (match) => match[2] === name,
  );
  const ownerName = owner ?? (symbol?.path[1] === name ? symbol.path[0] : inTitle?.[1]);
  const realOwner = ownerName === undefined ? undefined : await block.realExport(ownerName, statement);
  if (realOwner) {
    return { isExport: false, ...(realOwner.isValue && { expression: memberOf(realOwner.identifier, name) }) };
  }
  // An owner that is no export is a variable, as in `store.subscribe(listener: Listener)`.
  const real = owner ? undefined : await block.realExport(name, statement);
  return real && { expression: real.identifier, isExport: true };
}

/** Whether the block has a body for a function, so that a declaration with none is an overload. */
function isImplemented(name: string, block: SignatureBlock): boolean {
  const nodes = block.analysis.statements.map(({ node }) => unwrapExport(node));
  return nodes.some(
    (node) => node.type === "FunctionDeclaration" && node.id?.name === name && !isBodiless(node, block.analysis),
  );
}
