import { stepsOfLoading } from "@tskeptic/code";
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { contains } from "../base/text/lines.ts";
import type { Language } from "../model/language.ts";
import type { Loading } from "../model/loading.ts";
import { rangeOf, unwrapExport, walk, type Node } from "../syntax/tree.ts";
import { analyse, type TopStatement } from "./analysis.ts";

/** `import` is the name in `import.meta`. */
const LOADERS = ["import", "require", "eval"];

/** It is `null` for a module that may call its own code or its imports as it loads, or that does not parse. */
export function loadingOf(code: string, language: Language): Loading | null {
  const analysis = analyse(code, language);
  if (!analysis) return null;
  const { program, statements } = analysis;
  const steps = new Map(stepsOfLoading(program, { importsAreSet: true }).map((step) => [step.statement, step]));
  /** The names that may lead to the library's code. */
  const opaque = new Set(statements.flatMap(({ declares }) => declares.map(({ name }) => name)));
  const loading: Loading = { effects: [], merges: [], stores: [] };

  for (const statement of statements) {
    const step = steps.get(statement.node);
    const declaration = unwrapExport(statement.node);
    const isVariable = declaration.type === "VariableDeclaration" && !declaration.declare;
    if (isVariable && isConstant(declaration, statement, opaque)) {
      for (const { name } of statement.declares) opaque.delete(name);
    } else if (!step) {
      continue;
    } else if (step.kind === "store") {
      const [name = "", member, deeper] = step.path.toReversed();
      if (deeper !== undefined || (step.computed && !isConstant(step.computed, statement, opaque))) return null;
      loading.stores.push({ holder: step.holder, ...(member !== undefined && { member }), name });
    } else if (step.kind === "merge") {
      const specifier = specifierOfNamespace(step.source, program);
      if (specifier === undefined) return null;
      loading.merges.push({ holder: step.holder, specifier });
    } else {
      return null;
    }
    loading.effects.push(code.slice(statement.start, statement.end));
  }
  return loading;
}

/** Whether a part of a statement is computed without loading code, or using an `opaque` name from outside it. */
function isConstant(part: Node, { declares, uses }: TopStatement, opaque: ReadonlySet<string>): boolean {
  const isOwn = (name: string): boolean => declares.some((declared) => declared.name === name);
  const inPart = uses.filter(({ start }) => contains(rangeOf(part), start));
  if (inPart.some(({ name, asValue }) => asValue && opaque.has(name) && !isOwn(name))) return false;
  let loadsCode = false;
  walk(part, (node) => {
    loadsCode ||= node.type === "ImportExpression" || (node.type === "Identifier" && LOADERS.includes(node.name));
  });
  return !loadsCode;
}

function specifierOfNamespace(name: string, { body }: TSESTree.Program): string | undefined {
  const imports = body.filter((node) => node.type === "ImportDeclaration");
  const isNamespace = ({ type, local }: TSESTree.ImportClause): boolean =>
    type === "ImportNamespaceSpecifier" && local.name === name;
  return imports.find(({ specifiers }) => specifiers.some(isNamespace))?.source.value;
}
