// Tells the names and modules that stand for the reader's own from those that the author got wrong.
import type { Definition, Reference, Scope, Variable } from "@typescript-eslint/scope-manager";
import { splitSpecifier } from "../../base/files/paths.ts";
import { sortedLetters } from "../../base/text/suggest.ts";
import { withoutSuffixes } from "../../model/suffix.ts";
import { isCalled, isFunction, type Analysis } from "../../outline/analysis.ts";
import { gapsOf } from "../../semantics/gaps.ts";
import { importedName } from "../../syntax/exports.ts";
import type { Node } from "../../syntax/tree.ts";
import type { Reader, Slip } from "../draft.ts";
import { COMMON_GLOBALS, lackOfGlobal } from "./host-globals.ts";
import { isVariantOf, misspelt } from "./misspelling.ts";
import type { Use } from "./supply.ts";

/** Words that many unrelated packages have in their names. */
const COMMON_WORDS = new Set(["js", "ts", "node", "react", "vue", "core", "lib", "use", "my"]);

export async function slipsIn(analysis: Analysis, unbound: readonly Use[], reader: Reader): Promise<Slip[]> {
  const names = unbound.filter(({ name }) => !lackOfGlobal(name));
  const slips = [
    ...names.map((use) => slipOfName(use, names.length === 1, analysis, reader)),
    ...analysis.program.body.map((node) => slipOfImport(node, reader)),
  ];
  return (await Promise.all(slips)).filter((slip) => slip !== undefined);
}

/** `isAlone` if the example is complete but for this name. */
async function slipOfName(use: Use, isAlone: boolean, analysis: Analysis, reader: Reader): Promise<Slip | undefined> {
  const { name } = use;
  const { api, index, source, autoImport, given } = reader;
  const exports = await api.exports();
  const mustBeImported = exports.has(name) || (await given.byPrelude(use)) !== undefined;
  if (mustBeImported) return autoImport ? undefined : { name };

  const references = analysis.scopes.globalScope?.through.filter(({ identifier }) => identifier.name === name) ?? [];
  const inScope = references.flatMap((reference) => variablesAt(reference, use));
  const meant = await nearMissOf(
    use,
    [...inScope.map((variable) => withoutSuffixes(variable.name)), ...given.byCode],
    reader,
  );
  // A word that other examples declare is no misspelling, however near another it is.
  const precedents = meant && (await index.precedentsNear(source.path, name));
  if (meant && precedents && precedents.declarations.length + precedents.locals === 0) {
    // One letter for another often makes another word, as `score` is beside a `store` that is in use.
    const isInUse = inScope.some((variable) => variable.name === meant && !isUnused(variable, analysis));
    const mayBeWord =
      isInUse &&
      meant.length === name.length &&
      sortedLetters(meant.toLowerCase()) !== sortedLetters(name.toLowerCase());
    return { name, hint: `Did you mean \`${meant}\`?`, ...(mayBeWord && { doubt: "slip" }) };
  }

  const twin = inScope.map((variable) => withoutSuffixes(variable.name)).find((other) => isVariantOf(name, other));
  if (twin && isAlone && (await index.precedentsNear(source.path, name)).declarations.length === 0) {
    return { name, doubt: "slip", hint: `Did you mean \`${twin}\`?` };
  }

  const [first] = references;
  const unused = inScope.find(
    (variable) => first && isUnused(variable, analysis) && mayBeMeant(variable, first, isAlone, analysis),
  );
  return unused && { name, doubt: "slip", hint: `\`${withoutSuffixes(unused.name)}\` is never used. Is that meant?` };
}

/** The variables in scope at a use that could stand there. */
function variablesAt({ from, identifier }: Reference, { asValue }: Use): Variable[] {
  const isBeingDeclared = ({ type, node }: Definition): boolean =>
    (type === "Variable" || type === "ClassName") && identifier.range[0] < node.range[1];
  const variables: Variable[] = [];
  for (let scope: Scope | null = from; scope; scope = scope.upper) variables.push(...scope.variables);
  return variables.filter(
    ({ defs, name, isValueVariable, isTypeVariable }) =>
      defs.length > 0 &&
      !defs.some(isBeingDeclared) &&
      !name.startsWith("_") &&
      name !== "this" &&
      (asValue ? isValueVariable : isTypeVariable),
  );
}

async function nearMissOf(use: Use, inScope: readonly string[], { api }: Reader): Promise<string | undefined> {
  const own = misspelt(use, [...inScope, ...COMMON_GLOBALS]);
  if (own) return own;
  const exports = await api.exports();
  const meant = misspelt(use, [...exports.keys()]);
  const [module] = exports.get(meant ?? "") ?? [];
  if (!meant || !module) return undefined;
  const isOfSameKind = use.asValue ? await api.isValue(module, meant) : /^\p{Lu}/u.test(meant);
  return isOfSameKind ? meant : undefined;
}

function isUnused({ references, defs }: Variable, { parents }: Analysis): boolean {
  const isExported = defs.some(({ node, parent }) => parents.get(parent ?? node)?.type.startsWith("Export"));
  return !isExported && references.every(({ init }) => init);
}

/** Examples often end in a variable that nothing uses, so it takes a likeness, or an example with no other loose end. */
function mayBeMeant(
  { name, defs: [definition], scope }: Variable,
  use: Reference,
  isAlone: boolean,
  analysis: Analysis,
): boolean {
  if (!definition) return false;
  const called = isCalled(use.identifier, analysis);
  if (definition.type === "Parameter") {
    const { node } = definition;
    const isShownWhole = isFunction(node) && node.params.length === 1 && !gapsOf(analysis).has(node.body);
    return isAlone && isShownWhole && !called && use.from === scope && /^\p{Ll}/u.test(use.identifier.name);
  }
  if (definition.type === "ImportBinding") return isAlone && called && definition.node.type === "ImportSpecifier";
  const [shorter = "", longer = ""] = [withoutSuffixes(name), use.identifier.name].sort((a, b) => a.length - b.length);
  return shorter.length > 2 && (longer.startsWith(shorter) || longer.endsWith(shorter));
}

/** An import of only the library's exports, from a package that has a word of its name, may be meant for the library. */
async function slipOfImport(node: Node, { api }: Reader): Promise<Slip | undefined> {
  if (node.type !== "ImportDeclaration") return undefined;
  const specifier = node.source.value;
  const written = splitSpecifier(specifier);
  const packages = api.modules.map((module) => splitSpecifier(module.specifier).name);
  if (packages.includes(written.name)) return undefined;
  const meant = misspelt({ name: written.name, called: true, asValue: true }, packages);
  if (meant) return { name: specifier, hint: `Did you mean ${meant}?` };

  const named = node.specifiers.map(importedName).filter((name) => name !== "*" && name !== "default");
  if (named.length === 0 && written.subpath === ".") return undefined;
  const wordsIn = (name: string): string[] => name.split(/[^a-z\d]+/).filter((word) => word && !COMMON_WORDS.has(word));
  const module = (await api.modulesExporting(named)).find((item) => {
    const { name, subpath } = splitSpecifier(item.specifier);
    return subpath === written.subpath && wordsIn(name).some((word) => wordsIn(written.name).includes(word));
  });
  return (
    module && {
      name: specifier,
      doubt: "slip",
      hint: `"${module.specifier}" has all that is imported here. Is that meant?`,
    }
  );
}
