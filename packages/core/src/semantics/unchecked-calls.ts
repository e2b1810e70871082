// Finds the calls that the compiler lets pass unseen. This loads the parser, so it is only ever imported dynamically.
import type { Range } from "../base/text/lines.ts";
import { languageOfFile } from "../model/language.ts";
import type { UnitFile } from "../model/unit.ts";
import { analyse, isCall, nodesOf, type Analysis } from "../outline/analysis.ts";
import { nameOf, rangeOf, specifierOf, type Node } from "../syntax/tree.ts";
import type { FactsContext } from "./facts.ts";
import { direct, Flow } from "./flow.ts";

/** Any other specifier is a path or an alias, and so may be the reader's module with the library's values in it. */
const OF_A_PACKAGE = /^@?\w/;

/** The members that a file calls on values of no known type, but for values that come from other packages alone. */
export async function uncheckedCallsIn({ path, text }: UnitFile, context: FactsContext): Promise<Range[]> {
  const analysis = analyse(text, languageOfFile(path) ?? "ts");
  if (!analysis) return [];
  const { program, isLibraryFile } = context;
  const isOfOtherPackage = async (specifier: Node & { value: string }): Promise<boolean> => {
    const module = await program.ask("symbol", path, rangeOf(specifier));
    return OF_A_PACKAGE.test(specifier.value) && !(module?.file && isLibraryFile(module.file));
  };
  const calls = nodesOf(analysis)
    .filter(isCall)
    .map(async ({ callee }) => {
      if (callee.type !== "MemberExpression" || (await program.ask("callee", path, rangeOf(callee)))) return [];
      const fromOthers = await Promise.all(specifiersBehind(callee.object, analysis).map(isOfOtherPackage));
      return fromOthers.length > 0 && fromOthers.every(Boolean) ? [] : [rangeOf(callee.property)];
    });
  return (await Promise.all(calls)).flat();
}

/** The modules that a value comes from. */
function specifiersBehind(value: Node, analysis: Analysis): (Node & { value: string })[] {
  // What a call gives is its function's, whatever it is passed.
  const { all } = new Flow(analysis, (callee) => nameOf(callee) !== "require").sourcesOf(direct(value));
  return nodesOf(analysis)
    .flatMap((node) => specifierOf(node) ?? [])
    .filter((specifier) => all.has(specifier));
}
