// Decides what a free name means. The page's own declarations and imports come before the prelude's guesses.
import { isBuiltin } from "node:module";
import { namespaceNames } from "../../assemble/aliases.ts";
import { splitSpecifier } from "../../base/files/paths.ts";
import { rangeIn, type SourceRange } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { wordsOf } from "../../base/text/words.ts";
import type { Block } from "../../docs-index/block.ts";
import type { Guess, Reader } from "../draft.ts";
import { receiver, usual } from "./conventions.ts";
import { exported, letterForModule } from "./entry-points.ts";
import { isNodeGlobal, lackOfGlobal } from "./host-globals.ts";
import { earlierOnPage, importOnPage } from "./on-page.ts";
import type { Supply, Use } from "./supply.ts";

export interface Choice {
  /** Absent if the name is left to the prelude, to the globals or to nobody. */
  supply?: Supply | undefined;
  /** The prelude has the name, or it is a global. */
  isGiven: boolean;
  /** The prelude has the name, but something else is meant. */
  hidesPrelude?: boolean;
  guess?: Omit<Guess, "name"> | undefined;
}

/** `block` is the example that makes the use: the one that is read, or one that it borrows from. */
export async function meaningOf(use: Use, block: Block, reader: Reader): Promise<Choice> {
  const { name } = use;
  const { symbol, attributes } = reader.source.example;
  if (reader.given.byCode.has(name)) return { isGiven: true };
  const earlier = earlierOnPage(use, block, reader);
  const fromPrelude = await reader.given.byPrelude(use);
  if (!earlier && attributes.placeholders?.includes(name)) {
    return { isGiven: false, hidesPrelude: fromPrelude !== undefined };
  }
  if (fromPrelude === undefined) return withoutPrelude(use, earlier, block, reader);
  // Under `no_prelude`, the example is meant to import the name itself.
  if (attributes.noPrelude || symbol?.path[0] === name) return { isGiven: !attributes.noPrelude };

  const onPage = symbol ? undefined : importOnPage(use, block, reader);
  const supply =
    earlier ??
    (onPage?.isUnanimous ? onPage : undefined) ??
    (isBuiltin(fromPrelude) ? await usual(use, reader) : undefined);
  if (supply && (await outranksPrelude(supply, use, fromPrelude, reader))) {
    return { supply, isGiven: true, guess: supply.guess };
  }
  if (await isInstance(use, reader)) return { isGiven: false, hidesPrelude: true };
  const about = await rivalOf(use, fromPrelude, onPage?.isUnanimous, reader);
  const hint = `\`${name}\` was taken from "${fromPrelude}", though the docs give that name to something else too.`;
  const isOnlyNamesake = about === "name" && !isBuiltin(fromPrelude);
  const calls = isOnlyNamesake ? use.calls.map((call) => placeOf(call, block)) : undefined;
  return { isGiven: true, guess: about && { about, hint, calls } };
}

function placeOf(range: Range, { code, source }: Block): Required<SourceRange> {
  const { file = source.path, start, end } = rangeIn(code, range);
  return { file, start, end };
}

/** Docs often give a package's name to what it makes. That is meant where a member is used that the package lacks. */
async function isInstance(use: Use, reader: Reader): Promise<boolean> {
  const { name, members = [] } = use;
  if (!namespaceNames(reader.api.subject.name).includes(name)) return false;
  const exports = await reader.api.exports();
  return members.some((member) => !exports.has(member)) && isOftenVariable(use, reader);
}

/** A signature describes the export, and data is not what a call means. */
async function isOftenVariable({ name, called }: Use, { index, source }: Reader): Promise<boolean> {
  const { declarations } = await index.precedentsNear(source.path, name);
  const rivals = declarations.filter(
    ({ declared, statement }) => !declared.imported && statement.kind !== "signature" && !(called && declared.isData),
  );
  return rivals.length > 1;
}

/** `isUnanimous` is unset if the page does not import the name at all. */
async function rivalOf(
  use: Use,
  fromPrelude: string,
  isUnanimous: boolean | undefined,
  reader: Reader,
): Promise<Guess["about"] | undefined> {
  const { name } = use;
  const { api, source } = reader;
  if (isBuiltin(fromPrelude)) return (await api.exports()).has(name) ? "name" : undefined;
  if (isUnanimous !== undefined) return isUnanimous ? undefined : "entry-point";
  if (source.example.symbol || wordsOf(source.example.title).has(name)) return undefined;
  return (await isOftenVariable(use, reader)) ? "name" : undefined;
}

async function outranksPrelude(
  supply: Supply,
  use: Use,
  fromPrelude: string,
  { api, resolver, source }: Reader,
): Promise<boolean> {
  if (!("declaration" in supply)) return false;
  const { statement, declared } = supply.declaration;
  const { imported } = declared;
  // A signature describes the export, and a variable may be named for the function that made it.
  if (!imported) {
    return statement.kind !== "signature" && !(use.called && statement.uses.some(({ name }) => name === use.name));
  }
  const { specifier } = imported;
  if (specifier === fromPrelude) return false;
  // The package's own name stays its own, and an import that leads nowhere would only hide the library's types.
  if (!api.isEntryPoint(specifier)) {
    const { name } = splitSpecifier(specifier);
    if (namespaceNames(api.subject.name).includes(use.name)) return false;
    return (
      isBuiltin(specifier) || (name !== api.subject.name && resolver.installedFor(name, source.path) !== undefined)
    );
  }
  // A page may give one name to several entry points in turn.
  const isWhole = imported.name === "*" || imported.name === "default";
  const fitting = await api.modulesExporting(isWhole ? (use.members ?? []) : [imported.name]);
  const fits = (item: string): boolean => fitting.some((module) => module.specifier === item);
  return fits(specifier) || !fits(fromPrelude);
}

async function withoutPrelude(use: Use, earlier: Supply | undefined, block: Block, reader: Reader): Promise<Choice> {
  const { name } = use;
  const isExport = (await reader.api.exports()).has(name);
  // In `Option<A>`, the name is the library's, though a browser has an `Option` too.
  const isGlobal = isNodeGlobal(name) || (lackOfGlobal(name)?.kind === "dom" && (use.asValue || !isExport));
  const isSignature =
    isExport && earlier && "declaration" in earlier && earlier.declaration.statement.kind === "signature";
  const onPage =
    (isSignature ? undefined : earlier) ?? (reader.autoImport ? importOnPage(use, block, reader) : undefined);
  if (onPage && !(isGlobal && leavesOut(onPage, block))) {
    return { supply: onPage, isGiven: isGlobal, guess: onPage.guess };
  }
  if (isGlobal) {
    const hint = `\`${name}\` was taken for the global of that name. To get the library's, import it.`;
    return { isGiven: true, guess: isExport ? { about: "name", hint } : undefined };
  }
  const supply = await elsewhere(use, isExport, reader);
  return { supply, isGiven: false, guess: supply?.guess };
}

/** An example that imports from the same module, and leaves out a name such as `Array`, means the global. */
function leavesOut(supply: Supply, { statements }: Block): boolean {
  const specifier = "declaration" in supply ? supply.declaration.declared.imported?.specifier : undefined;
  return statements.some(({ declares }) =>
    declares.some(({ imported }) => imported && imported.specifier === specifier),
  );
}

async function elsewhere(use: Use, isExport: boolean, reader: Reader): Promise<Supply | undefined> {
  // A single lower-case word that is only passed around, such as `size`, is a variable even if it is also an export.
  const mayBeApi = reader.autoImport && (use.called || use.asType || /\p{Lu}/u.test(use.name));
  if (mayBeApi && isExport) return (await exported(use, reader)) ?? usual(use, reader);
  const convention = await usual(use, reader);
  const imported = convention && "declaration" in convention ? convention.declaration.declared.imported : undefined;
  const isWhole = reader.autoImport && (imported?.name === "*" || imported?.name === "default");
  if (convention && (!imported || mayBeApi || isWhole)) return convention;
  return (await receiver(use, reader)) ?? (reader.autoImport ? letterForModule(use, reader) : undefined);
}
