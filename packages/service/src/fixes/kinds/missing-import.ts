import { groupBy, insertion, isJavaScript, type Edit } from "@tskeptic/core";
import type { ImportDeclaration, Node } from "@tskeptic/core/parsing";
import type { FixKind, Proposal } from "../fix-kind.ts";
import { addBelow, addToList, hasComment, importsIn } from "../imports.ts";
import type { Subject } from "../subject.ts";

/** How one name is to be imported. */
interface Addition {
  name: string;
  from: string;
  isType: boolean;
  /** No other entry point could be meant. */
  isSure: boolean;
}

/** For the lint of this name, and for an export that is undefined where the prelude gives none. */
export const missingImport: FixKind = async (subject) => {
  // A name may be missing only because its import is misspelt, or out of date.
  if (subject.errors.some(({ error }) => error?.category === "missing-export")) return [];
  const advised = subject.verdict.remarks.filter(({ rule }) => rule === "missing-import");
  const undefinedNames = subject.mistakes.flatMap(({ at, error, doubt }) => {
    const node = error?.category === "undefined-name" && !doubt ? subject.nodeAt(at) : undefined;
    return node && "name" in node && typeof node.name === "string" ? { at, names: [node.name] } : [];
  });
  const proposals = [...advised, ...undefinedNames].map(async ({ at, names = [] }): Promise<Proposal[]> => {
    const additions = await Promise.all(names.map((name) => additionOf(name, subject)));
    if (!additions.every((addition) => addition !== undefined)) return [];
    const imports = importsIn(subject);
    const isSure = additions.every((item) => item.isSure) && !imports.some((item) => hasComment(item, subject));
    // With one import unused, it may be that one which the code means.
    const hasUnused = imports.some(({ specifiers }) => specifiers.some(({ local }) => isUnused(local, subject)));
    const groups = groupBy(additions, ({ from }) => from);
    const edits = [...groups].flatMap(([from, group]) => editsFor(group, from, imports, subject));
    const title = `Import ${names.map((name) => `\`${name}\``).join(", ")}`;
    return [{ title, at, certainty: isSure && !hasUnused ? "likely" : "doubtful", edits }];
  });
  return (await Promise.all(proposals)).flat();
};

function isUnused(local: Node, { analysis }: Subject): boolean {
  return analysis?.variables.get(local)?.references.length === 0;
}

/** The example must go on getting what the prelude gave it, so an entry point that it imports from need not be right. */
async function additionOf(name: string, subject: Subject): Promise<Addition | undefined> {
  const { api, candidate, tools } = subject;
  const modules = (await api.exports()).get(name) ?? [];
  const imported = importsIn(subject).map(({ source }) => source.value);
  const module = modules.find(({ specifier }) => imported.includes(specifier)) ?? modules[0];
  if (!module) return undefined;
  const isType = !(await api.isValue(module, name));
  const given = await tools.secondReading.namesGivenTo(candidate);
  const byPrelude = await given.byPrelude({ name, asValue: !isType, asType: isType, called: false });
  // Beside `import * as _`, the author may as well have meant `_.name`.
  const hasNamespace = importsIn(subject).some(
    ({ source, specifiers }) =>
      source.value === module.specifier && specifiers.some(({ type }) => type === "ImportNamespaceSpecifier"),
  );
  const isSure = !hasNamespace && (modules.length === 1 || byPrelude === module.specifier);
  return isType && isJavaScript(candidate.example.language)
    ? undefined
    : { name, from: module.specifier, isType, isSure };
}

function editsFor(group: readonly Addition[], from: string, imports: ImportDeclaration[], subject: Subject): Edit[] {
  const areTypes = group.every(({ isType }) => isType);
  const fitting = imports.filter(({ importKind }) => importKind !== "type" || areTypes);
  const entriesFor = (model: ImportDeclaration | undefined): string[] =>
    group.map(({ name, isType }) => (isType && model?.importKind !== "type" ? `type ${name}` : name));
  const sameModule = fitting.filter(({ source }) => source.value === from);
  for (const declaration of sameModule.toSorted(
    (a, b) => Number(b.importKind === "type") - Number(a.importKind === "type"),
  )) {
    const edits = addToList(declaration, entriesFor(declaration), subject);
    if (edits.length > 0) return edits;
  }
  const model = imports.at(-1);
  const asValues = model && { ...model, importKind: "value" as const };
  if (asValues) return addBelow(asValues, entriesFor(asValues), from, subject);

  const { code } = subject;
  const quote = /["']/.exec(code)?.[0] ?? '"';
  const semicolon = /;[ \t]*(?:\/\/.*)?$/m.test(code) ? ";" : "";
  const line = `import { ${entriesFor(undefined).join(", ")} } from ${quote}${from}${quote}${semicolon}\n`;
  return [insertion(code.search(/\S/), line)];
}
