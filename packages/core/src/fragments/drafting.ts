// Makes an example's Draft: repairs it, and binds its names. This loads the parser, so it is imported dynamically.
import { isBuiltin } from "node:module";
import { edited, type Edit } from "../base/text/edit.ts";
import { rangeIn } from "../base/text/excerpt.ts";
import { blockOf, type Block } from "../docs-index/block.ts";
import type { Source } from "../model/example.ts";
import { analyse, ancestorsOf, isCall, isFunction, nodesOf, type Analysis } from "../outline/analysis.ts";
import { direct, Flow, topLevelNames } from "../semantics/flow.ts";
import { gapsOf } from "../semantics/gaps.ts";
import { nameOf, specifierOf, type Node } from "../syntax/tree.ts";
import { bind } from "./bind/bind.ts";
import type { Draft, Fault, Reader, Step, Written } from "./draft.ts";
import { handedToLibrary } from "./handed-strings.ts";
import { separateAlternatives } from "./repair/alternatives.ts";
import { enclosingFunction } from "./repair/enclosures.ts";
import { catchMeantErrors } from "./repair/meant-errors.ts";
import { repair, type RepairResult, type SyntaxFault } from "./repair/repair.ts";
import { ELISION } from "./repair/repaired.ts";
import { compareSignatures } from "./signatures/signatures.ts";

/** An example as other examples may borrow from it. */
export function readBlock(source: Source): Block | undefined {
  const { code, language } = repair(source.example.code, source.example.language);
  const analysis = analyse(code.text, language);
  return analysis && blockOf(source, code, language, analysis);
}

/** `written` is the example's code, or what a fix would make of it. */
export async function draftOf(reader: Reader, written: Written = reader.source.example): Promise<Draft> {
  const repaired = repair(written.code, written.language);
  const draft = firstDraft(repaired);
  // Each step gets the code as the one before left it.
  const step = async (change: (analysis: Analysis) => Edit[] | Promise<Edit[]>): Promise<void> => {
    const analysis = analyse(draft.code.text, draft.language);
    const edits = analysis ? await change(analysis) : [];
    if (edits.length > 0) draft.code = edited(draft.code, edits);
  };
  await step((analysis) => compareSignatures(draft, analysis, repaired, reader).then(() => []));
  await step((analysis) => separateAlternatives(draft, analysis));
  await step((analysis) => encloseInFunction(draft, analysis));
  await step((analysis) => bind(draft, analysis, reader));
  await step((analysis) => {
    describe(draft, analysis, reader);
    return catchMeantErrors(draft, analysis, reader);
  });
  return draft;
}

function firstDraft({ code, language, assumed, faults, isMislabelled, isEnclosed = false }: RepairResult): Draft {
  return {
    code,
    language,
    supplied: [],
    assumed: [...assumed],
    runnable: faults.length === 0 && assumed.every(({ kind }) => kind === "alternatives"),
    parses: analyse(code.text, language) !== undefined,
    isMislabelled,
    isEnclosed,
    rebinds: false,
    mixesModules: false,
    awaits: false,
    free: [],
    paths: [],
    strings: [],
    handedStrings: [],
    loadsOthers: false,
    augmented: [],
    faults: faults.map(faultOf),
    guesses: [],
    slips: [],
    steps: [],
    signatures: [],
    offeredKeys: [],
    meantErrors: [],
  };
}

function faultOf({ kind, ...fault }: SyntaxFault): Fault {
  return { ...fault, cause: "syntax", ...(kind !== "slip" && { doubt: "not-code" }) };
}

function encloseInFunction(draft: Draft, analysis: Analysis): Edit[] {
  const edits = enclosingFunction(analysis, draft.language);
  if (edits.length === 0) return [];
  draft.assumed.push(ELISION);
  draft.isEnclosed = true;
  draft.runnable = false;
  return edits;
}

/** Notes what it takes to assess a problem, which may be done from the cache and with no parser. */
function describe(draft: Draft, analysis: Analysis, { api }: Reader): void {
  const nodes = nodesOf(analysis);
  const waits = (node: Node): boolean =>
    node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await);
  draft.awaits = nodes.some((node) => waits(node) && !ancestorsOf(node, analysis).some(isFunction));
  draft.free = [...new Set(analysis.free.map(({ name }) => name))];
  const paths = analysis.free.flatMap(({ node }) =>
    ancestorsOf(node, analysis)
      .slice(0, 2)
      .flatMap((outer) => nameOf(outer) ?? []),
  );
  draft.paths = [...new Set(paths)];
  const literals = nodes.filter(isCall).flatMap((call) => call.arguments.filter(({ type }) => type === "Literal"));
  draft.strings = literals.flatMap((literal) => nameOf(literal) ?? []);
  draft.handedStrings = handedToLibrary(literals, analysis, api).flatMap((literal) => nameOf(literal) ?? []);
  const isOwn = (specifier: string): boolean => isBuiltin(specifier) || api.isEntryPoint(specifier);
  draft.loadsOthers = !nodes.flatMap((node) => specifierOf(node)?.value ?? []).every(isOwn);
  const data = [...gapsOf(analysis)].filter(({ type }) => type === "ObjectExpression" || type === "ArrayExpression");
  if (data.length === 0 && draft.guesses.length === 0) return;
  const flow = new Flow(analysis);
  draft.steps = analysis.statements.map((statement): Step => {
    const sources = flow.sourcesOf(direct(statement.node));
    const names = [...topLevelNames(sources, analysis), ...statement.uses.map(({ name }) => name)];
    return { ...rangeIn(draft.code, statement), names, lacksData: data.some((gap) => sources.all.has(gap)) };
  });
}
