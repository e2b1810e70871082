// Where a symbol is declared, and where it is named.
import { isBindingElement, isObjectBindingPattern, isShorthandPropertyAssignment } from "typescript-native/ast";
import { SymbolFlags, type Checker, type Program, type Symbol as NativeSymbol } from "typescript-native/async";
import { placesOfWord } from "../../base/text/words.ts";
import type { Reference, Spot } from "../../model/assistance.ts";
import { isJavaScript, languageOfFile } from "../../model/language.ts";
import { withoutSuffixes } from "../../model/suffix.ts";
import type { Location } from "../../model/unit.ts";
import {
  declaredNames,
  isAlias,
  isName,
  locationOf,
  nameAt,
  symbolAt,
  targetOf,
  type Name,
  type Named,
} from "./symbols.ts";

export async function definitions(program: Program, file: string, offset: number): Promise<Location[]> {
  const found = await symbolAt(program, file, offset);
  const names = found ? await declaredNames(await targetOf(found.symbol, program.getProject().checker)) : [];
  return names.map(locationOf);
}

export async function origins(program: Program, file: string, offset: number): Promise<Location[]> {
  const found = await symbolAt(program, file, offset);
  if (!found) return [];
  const origin = await originOf(found.symbol, found.node, program.getProject().checker);
  return (await namesLike(found.node, origin)).map(locationOf);
}

export async function references(
  program: Program,
  starts: readonly Spot[],
  files: readonly string[],
): Promise<Reference[]> {
  const { checker } = program.getProject();
  const declarations = await Promise.all(starts.map((start) => declaredAt(start, program)));
  const origins = new Map(declarations.flat().map((origin) => [keyOf(origin.symbol), origin]));
  const lists = [...origins.values()].map(async (origin) =>
    [origin.node, ...(await searchFor(origin, program))].map((node) => ({ ...origin, node })),
  );
  const inJavaScript = files
    .filter((file) => isJavaScript(languageOfFile(file) ?? "ts"))
    .map((file) => usesIn(file, origins, program));
  const found = (await Promise.all([...lists, ...inJavaScript])).flat();
  return Promise.all(found.map(({ node, symbol }) => referenceAt(node, symbol, checker)));
}

/** Here a shorthand is the member that it declares. */
async function declaredAt({ file, offset }: Spot, program: Program): Promise<Named[]> {
  const node = await nameAt(program, file, offset);
  const symbol = node && (await program.getProject().checker.getSymbolAtLocation(node));
  return symbol ? [{ node, symbol }] : [];
}

/** The compiler also gives what is only related to the symbol, such as its aliases, each in a group of its own. */
async function searchFor({ node, symbol }: Named, program: Program): Promise<Name[]> {
  const { checker, languageService } = program.getProject();
  const isSame = async (other: NativeSymbol): Promise<boolean> =>
    isMember(symbol) ? isMember(other) : keyOf(await originOf(other, node, checker)) === keyOf(symbol);
  const groups = await languageService.getReferencedSymbolsForNode(node, node.getStart());
  const handles = await Promise.all(
    groups.map(async (group) => (group.symbol && (await isSame(group.symbol)) ? group.references : [])),
  );
  const nodes = await Promise.all(handles.flat().map((handle) => handle.resolve()));
  return nodes.filter((item): item is Name => item !== undefined && isName(item) && isSpeltAs(node, item));
}

/** The compiler's search does not follow `require`, so in JavaScript each name is asked about. Each comes with its origin. */
async function usesIn(file: string, origins: ReadonlyMap<string, Named>, program: Program): Promise<Named[]> {
  const { checker } = program.getProject();
  const [first] = origins.values();
  const source = first && (await program.getSourceFile(file));
  const uses = (source ? placesOfWord(withoutSuffixes(first.node.text), source.text) : []).map(async ({ start }) => {
    const found = await symbolAt(program, file, start);
    const origin = found && origins.get(keyOf(await originOf(found.symbol, found.node, checker)));
    return origin && isSpeltAs(origin.node, found.node) ? [{ node: found.node, symbol: origin.symbol }] : [];
  });
  return (await Promise.all(uses)).flat();
}

/** The checker may have several symbols for one declaration. */
function keyOf({ declarations }: NativeSymbol): string {
  return declarations.map(({ path, index }) => `${index} ${path}`).join("\n");
}

async function referenceAt(name: Name, origin: NativeSymbol, checker: Checker): Promise<Reference> {
  const at = { ...locationOf(name), isMember: isMember(origin) };
  const { parent } = name;
  if (isShorthandPropertyAssignment(parent) && parent.name === name) {
    return { ...at, shorthand: isMember(origin) ? "key" : "variable" };
  }
  const isTakenApart = isBindingElement(parent) && isObjectBindingPattern(parent.parent) && parent.name === name;
  if (!isTakenApart || parent.propertyName || parent.dotDotDotToken) return at;
  // What `require` gives is imported, so its uses are among the references.
  const variable = await checker.getSymbolAtLocation(name);
  if (variable && isAlias(variable)) return at;
  return { ...at, shorthand: variable && keyOf(variable) === keyOf(origin) ? "variable" : "key" };
}

/** Follows imports and exports as long as they keep the name. */
async function originOf(symbol: NativeSymbol, name: Name, checker: Checker): Promise<NativeSymbol> {
  const chain = new Set([symbol]);
  let origin = symbol;
  // The set grows as it is walked, and ends a circle of exports.
  for (const link of chain) {
    origin = link;
    const next = isAlias(link) ? await checker.getImmediateAliasedSymbol(link) : undefined;
    if (next && (await namesLike(name, next)).length > 0) chain.add(next);
  }
  return origin;
}

async function namesLike(name: Name, symbol: NativeSymbol): Promise<Name[]> {
  return (await declaredNames(symbol)).filter(isName).filter((other) => isSpeltAs(name, other));
}

function isSpeltAs(a: Name, b: Name): boolean {
  return withoutSuffixes(a.text) === withoutSuffixes(b.text);
}

function isMember({ flags }: NativeSymbol): boolean {
  return (flags & SymbolFlags.ClassMember) !== 0;
}
