import { stepsOfLoading } from "@tskeptic/code";
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { groupBy } from "../base/collections.ts";
import type { Language } from "../model/language.ts";
import type { ModuleFacts } from "../model/module-facts.ts";
import { exportsOf, importedName } from "./exports.ts";
import { innerFactsOf } from "./inner-facts.ts";
import { parse } from "./parse.ts";
import { boundNames, isAugmentation, isDeclared, unwrapExport, specifierOf, walk, type Node } from "./tree.ts";

export function moduleFacts(text: string, language: Language): ModuleFacts {
  const { program, comments, error } = parse(text, language);
  if (!program) {
    const unknown = { members: [], strings: [], loadsUnnamed: true, ambient: true, inert: false };
    return { exports: [], stars: [], imports: [], links: [], declarations: [], ...unknown };
  }
  const docComments = comments().filter(({ start }) => text.startsWith("/**", start));
  const documented = groupBy(docComments, ({ end }) => startOfCode(text, end));

  const facts: ModuleFacts = {
    exports: exportsOf(program, documented),
    stars: [],
    imports: [],
    ambient: false,
    inert: !error && stepsOfLoading(program, { importsAreSet: true }).length === 0,
    ...linkageOf(program, text),
    ...innerFactsOf(program),
  };
  for (const statement of program.body) {
    if (statement.type === "ExportAllDeclaration" && !statement.exported) facts.stars.push(statement.source.value);
    facts.ambient ||= isAugmentation(statement);
    const isReExport = statement.type.startsWith("Export") && specifierOf(statement) !== undefined;
    if (!isReExport) walk(statement, (node) => addImport(node, facts));
  }
  const isModule = facts.imports.length > 0 || program.body.some(({ type }) => type.includes("Export"));
  facts.ambient ||= !isModule && facts.exports.length === 0;
  return facts;
}

function linkageOf({ body }: TSESTree.Program, text: string): Pick<ModuleFacts, "links" | "declarations"> {
  const links = [...(text.match(/^\/\/\/\s*<.*/gm) ?? [])];
  const declarations: string[] = [];
  for (const statement of body) {
    const declaration = unwrapExport(statement);
    const kind = isDeclared(declaration) ? "declare" : declaration.type;
    if (declaration !== statement) declarations.push(...boundNames(declaration).map((name) => `${kind} ${name}`));
    else if (/Import|Export/.test(statement.type)) links.push(text.slice(...statement.range));
  }
  return { links, declarations };
}

/** The first offset from `at` on that is neither white space nor a comment. */
export function startOfCode(text: string, at: number): number {
  const trivia = /\s+|\/\/.*|\/\*[^]*?\*\//y;
  let start = at;
  trivia.lastIndex = start;
  while (trivia.test(text)) start = trivia.lastIndex;
  return start;
}

function addImport(node: Node, facts: ModuleFacts): void {
  const specifier = specifierOf(node)?.value;
  if (specifier === undefined) return;
  const names = node.type === "ImportDeclaration" ? node.specifiers.map(importedName) : ["*"];
  facts.imports.push({ specifier, ...(!names.includes("*") && { names }) });
}
