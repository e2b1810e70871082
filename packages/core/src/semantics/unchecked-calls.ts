// Finds the calls that the compiler lets pass unseen. This loads the parser, so it is only ever imported dynamically.
import type { Program } from "../compiler/compiler.ts";
import type { UncheckedCall } from "../model/checked.ts";
import { languageOfFile } from "../model/language.ts";
import type { UnitFile } from "../model/unit.ts";
import { analyse, isCall, nodesOf, type Analysis } from "../outline/analysis.ts";
import { nameOf, rangeOf, specifierOf, type Node } from "../syntax/tree.ts";
import { direct, Flow } from "./flow.ts";

export async function uncheckedCallsIn({ path, text }: UnitFile, program: Program): Promise<UncheckedCall[]> {
  const analysis = analyse(text, languageOfFile(path) ?? "ts");
  if (!analysis) return [];
  const members = nodesOf(analysis).flatMap((node) =>
    isCall(node) && node.callee.type === "MemberExpression" ? node.callee : [],
  );
  const calls = members.map(async (member) => {
    const isChecked = (await program.ask("callee", path, rangeOf(member))) !== undefined;
    return isChecked ? [] : { ...rangeOf(member.property), modules: modulesBehind(member.object, analysis) };
  });
  return (await Promise.all(calls)).flat();
}

/** The specifiers of the modules that a value comes from. */
export function modulesBehind(value: Node, analysis: Analysis): string[] {
  // What a call gives is its function's, whatever it is passed.
  const { all } = new Flow(analysis, (callee) => nameOf(callee) !== "require").sourcesOf(direct(value));
  const specifiers = nodesOf(analysis).flatMap((node) => specifierOf(node) ?? []);
  return specifiers.filter((specifier) => all.has(specifier)).map((specifier) => specifier.value);
}
