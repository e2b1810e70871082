// An example about failures makes an error of its own, and hands it to the library: `retry(() => { throw new Error("x") })`.
import { ancestorsOf, isCall, isFunction, nodesOf, type Analysis } from "../outline/analysis.ts";
import { direct, Flow } from "../semantics/flow.ts";
import type { LibraryApi } from "../semantics/library-api.ts";
import { nameOf, type Node } from "../syntax/tree.ts";
import { isNodeGlobal } from "./bind/host-globals.ts";

/** The message that one of these is given tells of a check that failed. */
const CHECK = /assert|invariant|expect/i;

/** Those of some literals that reach the library in its arguments, or that stand in a function that does. */
export function handedToLibrary(literals: readonly Node[], analysis: Analysis, api: LibraryApi): Node[] {
  if (literals.length === 0) return [];
  const flow = new Flow(analysis);
  const given = new Set<Node>(analysis.free.flatMap(({ name, node }) => (isNodeGlobal(name) ? [] : node)));
  const isOfLibrary = (node: Node): boolean =>
    given.has(node) || (node.type === "Literal" && typeof node.value === "string" && api.isEntryPoint(node.value));
  const calls = nodesOf(analysis)
    .filter(isCall)
    .filter(({ callee }) => [...flow.sourcesOf(direct(callee)).all].some(isOfLibrary));
  const { all } = flow.sourcesOf(direct(...calls.flatMap((call) => call.arguments)));
  const isCheck = (node: Node): boolean => isCall(node) && CHECK.test(nameOf(node.callee) ?? "");
  return literals.filter((literal) => {
    const ancestors = ancestorsOf(literal, analysis);
    return (
      !ancestors.some(isCheck) && (all.has(literal) || ancestors.some((node) => isFunction(node) && all.has(node)))
    );
  });
}
