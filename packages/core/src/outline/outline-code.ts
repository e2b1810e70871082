import { analyze } from "@typescript-eslint/scope-manager";
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Language } from "../model/language.ts";
import type { Range } from "../base/text/lines.ts";
import { importedName } from "../syntax/module-facts.ts";
import { EMPTY_OUTLINE, type FreeName, type Import, type Outline, type Statement } from "../model/outline.ts";
import { parse } from "../syntax/parse.ts";
import { findStated } from "../stated/stated-comments.ts";
import { boundNames, isAugmentation, rangeOf, specifierOf, unwrapExport, walk, type Node } from "../syntax/tree.ts";

const PRAGMA = /^\/\/\/\s*<|@ts-(?:no)?check\b|@jsx\w*\s/;

export function outline(code: string, language: Language, bareValues: boolean): Outline {
  const { program, comments: findComments } = parse(code, language);
  if (!program) return EMPTY_OUTLINE;
  const comments = /\/[/*]/.test(code) ? findComments() : [];
  const textOf = ({ start, end }: Range): string => code.slice(start, end);
  const pragmas = comments.filter(
    (comment) => comment.end <= (program.body[0]?.range[0] ?? Infinity) && PRAGMA.test(textOf(comment)),
  );

  const specifiers: Outline["specifiers"] = [];
  const callees = new Set<Node>();
  let typed = false;
  walk(program, (node) => {
    const source = specifierOf(node);
    if (source) specifiers.push({ ...rangeOf(source), value: source.value });
    if (node.type === "CallExpression" || node.type === "NewExpression") callees.add(node.callee);
    typed ||= node.type.startsWith("TS") || ("importKind" in node && node.importKind === "type");
  });

  const stated = findStated(code, program, comments, bareValues);
  const withValue = new Set(stated.flatMap((item) => (item.kind === "value" ? item.statement : [])));
  return {
    head: pragmas.at(-1)?.end ?? /^#!.*/.exec(code)?.[0].length ?? 0,
    ...namesOf(program, callees),
    imports: program.body.flatMap((statement) => importOf(statement, code)),
    specifiers,
    augmentations: program.body.filter(isAugmentation).map(rangeOf),
    references: pragmas.map(textOf).filter((text) => text.startsWith("///")),
    declaresValue: program.body.some(declaresValue),
    typed,
    statements: program.body.map((node, index) => statementOf(node, withValue.has(index))),
    stated,
  };
}

function namesOf(program: TSESTree.Program, callees: ReadonlySet<Node>): Pick<Outline, "free" | "declared"> {
  let scope;
  try {
    scope = analyze(program, { sourceType: "module", lib: [], jsxPragma: null }).globalScope!;
  } catch {
    // A tree recovered from a syntax error may have holes. The compiler reports the error.
    return { free: [], declared: [] };
  }
  const declared = scope.childScopes[0]?.variables.map(({ name }) => name) ?? [];
  const free = new Map<string, FreeName>();
  for (const { identifier, isValueReference, isTypeReference } of scope.through) {
    const { name } = identifier;
    if (declared.includes(name) || name === "const") continue;
    const use = free.get(name) ?? { name, asValue: false, asType: false, called: false };
    free.set(name, {
      name,
      asValue: use.asValue || isValueReference,
      asType: use.asType || isTypeReference,
      called: use.called || callees.has(identifier),
    });
  }
  return { free: [...free.values()], declared };
}

function importOf(node: Node, code: string): Import[] {
  if (node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference") {
    return [
      {
        ...rangeOf(node),
        specifier: specifierOf(node.moduleReference)?.value ?? "",
        bindings: [{ ...rangeOf(node), local: node.id.name, imported: "=" }],
      },
    ];
  }
  if (node.type !== "ImportDeclaration") return [];
  const bindings = node.specifiers.map((clause) => {
    const { start, end } = rangeOf(clause);
    const comma = /^\s*,/.exec(code.slice(end, node.range[1]))?.[0].length ?? 0;
    return { start, end: end + comma, local: clause.local.name, imported: importedName(clause) };
  });
  return [{ ...rangeOf(node), specifier: node.source.value, bindings }];
}

function declaresValue(statement: Node): boolean {
  const node = unwrapExport(statement);
  return "declare" in node && node.declare && !isAugmentation(node) && isValue(node);
}

function isValue(statement: Node): boolean {
  const node = unwrapExport(statement);
  if (node.type === "TSModuleDeclaration") return node.body?.body.some(isValue) ?? false;
  if (node.type === "TSEnumDeclaration") return !node.const;
  return ["VariableDeclaration", "TSDeclareFunction", "ClassDeclaration"].includes(node.type);
}

function statementOf(statement: Node, hasStatedValue: boolean): Statement {
  const node = unwrapExport(statement);
  const reads = new Set<string>();
  const writes = new Set(boundNames(node));
  const write = (target: Node): void => {
    while (target.type === "MemberExpression") target = target.object;
    for (const name of boundNames(target.type === "Identifier" || target.type.endsWith("Pattern") ? target : null))
      writes.add(name);
  };
  const runs = !/^(TS|Import|Export|Function|Empty)/.test(node.type);
  if (runs || node.type === "FunctionDeclaration") {
    const properties = new Set<Node>();
    walk(node, (inner) => {
      if (inner.type === "MemberExpression" && !inner.computed) properties.add(inner.property);
      else if (inner.type === "Property" && !inner.computed && !inner.shorthand) properties.add(inner.key);
      else if (inner.type === "Identifier" && !properties.has(inner)) reads.add(inner.name);
      else if (inner.type === "AssignmentExpression") write(inner.left);
      else if (inner.type === "UpdateExpression") write(inner.argument);
      else if (inner.type === "CallExpression" && inner.callee.type === "MemberExpression") write(inner.callee);
    });
  }
  // A statement whose value nobody wants is there to change what it mentions.
  if (!hasStatedValue && node.type === "ExpressionStatement" && !reads.has("console"))
    for (const name of reads) writes.add(name);
  return { ...rangeOf(statement), runs, reads: [...reads], writes: [...writes] };
}
