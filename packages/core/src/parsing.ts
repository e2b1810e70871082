// What the service uses of the parser. It takes a while to load, so only a module that is imported dynamically may use it.

export { COMMON_GLOBALS } from "./fragments/bind/host-globals.ts";
export { repair } from "./fragments/repair/repair.ts";
export { slipEdits } from "./fragments/repair/slips.ts";
export { CLOSER_OF, tokensOf, unclosedIn, type Token } from "./fragments/repair/tokens.ts";
export { analyse, ancestorsOf, isCalled, nodeAt, nodesOf, type Analysis } from "./outline/analysis.ts";
export { modulesBehind } from "./semantics/unchecked-calls.ts";
export { firstError, parse } from "./syntax/parse.ts";
export { childrenOf, nameOf, rangeOf, type ImportDeclaration, type Node } from "./syntax/tree.ts";
