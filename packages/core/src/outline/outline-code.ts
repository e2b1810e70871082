import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Range } from "../base/text/lines.ts";
import { isJavaScript, type Language } from "../model/language.ts";
import { EMPTY_OUTLINE, type FreeName, type Import, type Outline } from "../model/outline.ts";
import type { Stated } from "../model/stated.ts";
import { findStated } from "../stated/find-stated.ts";
import { importedName } from "../syntax/exports.ts";
import { parse } from "../syntax/parse.ts";
import { isAugmentation, isTypeScriptOnly, rangeOf, specifierOf, walk, type Node } from "../syntax/tree.ts";
import { ambientValuesOf } from "./ambient-values.ts";
import { formatSyntaxIn } from "./module-syntax.ts";
import { namesOf } from "./names.ts";

const PRAGMA = /^\/\/\/\s*<|@ts-(?:no)?check\b|@jsx\w*\s/;

/** Parses a piece of code, and keeps what assembly needs. Code with syntax errors is outlined as far as it can be. */
export function outline(
  code: string,
  language: Language,
  bareValues: boolean,
  evaluateValues: boolean = false,
): Outline {
  const parsed = parse(code, language);
  const { program } = parsed;
  if (!program) return { ...EMPTY_OUTLINE, isPartial: true };
  const mayHaveComments = /\/[/*]/.test(code);
  const comments = mayHaveComments ? parsed.comments() : [];
  const textOf = ({ start, end }: Range): string => code.slice(start, end);

  const codeStart = program.body[0]?.range[0] ?? Infinity;
  const pragmas = comments.filter((comment) => comment.end <= codeStart && PRAGMA.test(textOf(comment)));
  const shebangEnd = /^#!.*/.exec(code)?.[0].length ?? 0;
  const { specifiers, callees, typed } = scanNodes(program);
  const stated = findStated(code, program, comments, { bareValues, evaluateValues });
  const { free, declared } = namesOf(program, callees);
  const isNew = ({ name }: FreeName): boolean => !declared.includes(name) && !free.some((use) => use.name === name);
  return {
    head: pragmas.at(-1)?.end ?? shebangEnd,
    free: [
      ...free,
      ...namesInStated(stated)
        .filter(isNew)
        .map((use) => ({ ...use, inComment: true })),
    ],
    declared,
    imports: program.body.flatMap((statement) => importOf(statement, code) ?? []),
    specifiers,
    augmentations: program.body.filter(isAugmentation).map(rangeOf),
    references: pragmas.map(textOf).filter((text) => text.startsWith("///")),
    ...ambientValuesOf(program),
    typed,
    ...(isJavaScript(language) && formatSyntaxIn(program)),
    statements: program.body.map(rangeOf),
    stated,
    ...(parsed.error && { isPartial: true }),
  };
}

/** The names that stated expressions and types use, which the prelude must import too. */
function namesInStated(stated: readonly Stated[]): FreeName[] {
  const statements = stated.flatMap(({ kind, text }) => {
    if (kind === "expression") return `(${text}\n);`;
    return kind === "type" || kind === "value-type" ? `0 as ${text}\n;` : [];
  });
  const program = statements.length > 0 ? parse(statements.join(""), "ts").program : undefined;
  return program ? namesOf(program, scanNodes(program).callees).free : [];
}

/** Collects, in one walk, what may be at any depth of the tree. */
function scanNodes(program: TSESTree.Program): Pick<Outline, "specifiers" | "typed"> & { callees: Set<Node> } {
  const specifiers: Outline["specifiers"] = [];
  const callees = new Set<Node>();
  let typed = false;
  walk(program, (node) => {
    const source = specifierOf(node);
    if (source) specifiers.push({ ...rangeOf(source), value: source.value });
    if (node.type === "CallExpression" || node.type === "NewExpression") callees.add(node.callee);
    typed ||= isTypeScriptOnly(node);
  });
  return { specifiers, callees, typed };
}

function importOf(node: Node, code: string): Import | undefined {
  if (node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference") {
    // `import a = require(b)` names no module. The compiler reports it.
    const specifier = specifierOf(node.moduleReference)?.value ?? "";
    return { ...rangeOf(node), specifier, bindings: [{ ...rangeOf(node), local: node.id.name, imported: "=" }] };
  }
  if (node.type !== "ImportDeclaration") return undefined;
  const bindings = node.specifiers.map((clause) => {
    const { start, end } = rangeOf(clause);
    const commaLength = /^\s*,/.exec(code.slice(end, node.range[1]))?.[0].length ?? 0;
    return { start, end: end + commaLength, local: clause.local.name, imported: importedName(clause) };
  });
  return { ...rangeOf(node), specifier: node.source.value, bindings };
}
