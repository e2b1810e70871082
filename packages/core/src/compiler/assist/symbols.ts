// Finds the name at a place, and the symbol that it stands for.
import { normalize } from "node:path";
import {
  isIdentifier,
  isObjectLiteralExpression,
  isPrivateIdentifier,
  isPropertyAssignment,
  isShorthandPropertyAssignment,
  isStringLiteral,
  type Node,
} from "typescript-native/ast";
import { SymbolFlags, type Checker, type Program, type Symbol as NativeSymbol } from "typescript-native/async";
import { withoutSuffixes } from "../../model/suffix.ts";
import type { Location } from "../../model/unit.ts";
import { innermostNode } from "../questions.ts";

export type Name = Node & { text: string };

export interface Named {
  node: Name;
  symbol: NativeSymbol;
}

export function isName(node: Node): node is Name {
  return isIdentifier(node) || isPrivateIdentifier(node) || isStringLiteral(node);
}

/** The name that an offset is in, or that ends there. A string may be one, as a key or as a module's. */
export async function nameAt(program: Program, file: string, offset: number): Promise<Name | undefined> {
  const source = await program.getSourceFile(file);
  if (!source) return undefined;
  const nodes = [offset, offset - 1].map((start) => innermostNode<Node>(source, { start, end: start + 1 }));
  return nodes.filter(isName).find((node) => node.getStart() <= offset);
}

export async function symbolAt(program: Program, file: string, offset: number): Promise<Named | undefined> {
  const node = await nameAt(program, file, offset);
  const symbol = node && (await symbolOf(node, program.getProject().checker));
  return symbol?.declarations.length ? { node: node as Name, symbol } : undefined;
}

/** A key in an object literal means the member that its place calls for, and a shorthand means its variable. */
async function symbolOf(node: Name, checker: Checker): Promise<NativeSymbol | undefined> {
  const { parent } = node;
  const isShorthand = isShorthandPropertyAssignment(parent) && parent.name === node;
  const variable = isShorthand ? await checker.getShorthandAssignmentValueSymbol(parent) : undefined;
  if (variable?.declarations.length) return variable;
  const isKey = isShorthand || (isPropertyAssignment(parent) && parent.name === node);
  const literal = isKey && isObjectLiteralExpression(parent.parent) ? parent.parent : undefined;
  const expected = literal && (await checker.getContextualType(literal));
  const member = expected && (await checker.getPropertyOfType(await checker.getNonNullableType(expected), node.text));
  return member ?? checker.getSymbolAtLocation(node);
}

export function isAlias({ flags }: NativeSymbol): boolean {
  return (flags & SymbolFlags.Alias) !== 0;
}

/** What an import stands for in the end. One that leads nowhere stands for itself. */
export async function targetOf(symbol: NativeSymbol, checker: Checker): Promise<NativeSymbol> {
  const target = isAlias(symbol) ? await checker.getAliasedSymbol(symbol) : symbol;
  return target.declarations.length > 0 ? target : symbol;
}

/** The name in each of a symbol's declarations, or else the declaration itself. */
export async function declaredNames({ declarations }: NativeSymbol): Promise<Node[]> {
  const nodes = await Promise.all(declarations.map((handle) => handle.resolve()));
  return nodes.flatMap((node) => (node as { name?: Node } | undefined)?.name ?? node ?? []);
}

/** A name is given without its quotes or its suffix. Any other node is given as its start. */
export function locationOf(node: Node): Location {
  const file = normalize(node.getSourceFile().fileName);
  const start = node.getStart() + (isStringLiteral(node) ? 1 : 0);
  return { file, start, end: start + (isName(node) ? withoutSuffixes(node.text).length : 0) };
}
