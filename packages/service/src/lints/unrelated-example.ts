import { wordsOf } from "@tskeptic/core";
import { openingOf } from "../judge/evidence.ts";
import { isOnDeprecated, type ExampleLint, type Linted } from "./lint.ts";

/** A capital begins the name of a class or a schema, which an example may well get from a function. */
const OF_FUNCTION = /^[\p{Ll}_$][\p{ID_Continue}$]*$/u;
/** The language calls these by itself. */
const UNNAMED = new Set(["default", "constructor", "toString", "toJSON", "valueOf", "then", "next", "return", "throw"]);

/**
 * Such examples were mostly copied from a neighbour. A comment may well show other things beside its symbol, and a
 * deprecated one shows what to use in its place, so it is told of only if none of its examples has the name.
 */
export const unrelatedExample: ExampleLint = async (linted) => {
  const { candidate, asWritten } = linted;
  const { example, extraction } = candidate;
  const { symbol } = example;
  const name = symbol?.path.at(-1);
  if (!symbol || !name || !OF_FUNCTION.test(name) || UNNAMED.has(name) || symbol.exportedAs === "default") return [];
  const names = symbol.path.length === 1 ? [name, symbol.exportedAs ?? name] : [name];
  const mentions = (code: string): boolean => names.some((item) => code.includes(item) && wordsOf(code).has(item));
  // A copy compiles, as its original does. A fragment is more likely an illustration.
  if (asWritten.checked.diagnostics.length > 0 || mentions(example.code.text)) return [];

  const siblings = extraction.examples.filter((other) => other.symbol?.path.join() === symbol.path.join());
  if (siblings[0] !== example || siblings.some(({ code }) => mentions(code.text)) || isOnDeprecated(linted)) return [];
  if (!(await callsNeighbour(name, symbol.path.at(-2), linted))) return [];
  return [{ at: openingOf(candidate), message: `This example documents \`${name}\`, and never uses it.` }];
};

/** Whether it calls another public function in place of this one, or another method of the same owner. */
async function callsNeighbour(
  name: string,
  owner: string | undefined,
  { candidate, stages }: Linted,
): Promise<boolean> {
  const { api } = await stages.secondReading();
  const exports = await api.exports();
  const [module] = exports.get(name) ?? [];
  const isPublic = owner ? await api.hasMethod(name) : module && (await api.isValue(module, name));
  if (!isPublic) return false;
  const neighbours = owner ? (await api.membersOf(owner)).flat() : [...exports.keys()];
  const called = candidate.example.code.text.match(/[\p{ID_Continue}$]+(?=[(<])/gu) ?? [];
  return called.some((word) => neighbours.includes(word));
}
