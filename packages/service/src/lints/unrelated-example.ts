import { wordsOf } from "@tskeptic/core";
import { openingOf } from "../judge/evidence.ts";
import type { ExampleLint, Linted } from "./lint.ts";

/** Such an example was mostly copied from a neighbour. Only what must be named to be used is held to this. */
export const unrelatedExample: ExampleLint = async (linted) => {
  const { candidate, unit } = linted;
  const { symbol, attributes } = candidate.example;
  const name = symbol?.path.at(-1);
  if (!symbol || !name || !IDENTIFIER.test(name) || UNNAMED.has(name) || attributes.file) return [];
  // The Unit has the blocks that it continues too.
  const { text, preludeEnd } = unit.main;
  const words = wordsOf(text.slice(preludeEnd) + "\n" + candidate.example.code.text);
  const isUsed = words.has(name) || (symbol.path.length === 1 && words.has(symbol.exportedAs ?? name));
  if (isUsed || symbol.exportedAs === "default" || !(await mustBeNamed(name, linted))) return [];
  return [{ at: openingOf(candidate), message: `This example documents \`${name}\`, and never uses it.` }];
};

const IDENTIFIER = /^[\p{ID_Continue}$]+$/u;
/** The language calls these by itself. */
const UNNAMED = new Set(["default", "constructor", "toString", "toJSON", "valueOf", "then", "next", "return", "throw"]);

async function mustBeNamed(name: string, { candidate: { path, example }, stages }: Linted): Promise<boolean> {
  if (example.symbol?.path.length === 1) return stages.library.isValueExport(path, example.symbol.exportedAs ?? name);
  return (await stages.secondReading()).api.hasMethod(name);
}
