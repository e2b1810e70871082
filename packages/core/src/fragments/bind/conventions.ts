// What a name means by the rest of the docs, or by the doc comment that it stands in.
import { groupBy } from "../../base/collections.ts";
import { isRelative } from "../../base/files/paths.ts";
import { languageOfFile } from "../../model/language.ts";
import { sharesMeaning } from "../../outline/analysis.ts";
import { parse } from "../../syntax/parse.ts";
import { boundNames, unwrapExport } from "../../syntax/tree.ts";
import type { Reader } from "../draft.ts";
import { borrowedFrom, type Supply, type Use } from "./supply.ts";

/** So many declarations that agree, with none that differs, leave no doubt. */
const BEYOND_DOUBT = 3;

/** A name is what most of the nearby examples that declare it make it, if more than one does. */
export async function usual(use: Use, reader: Reader): Promise<Supply | undefined> {
  const { declarations, locals } = await reader.index.precedentsNear(reader.source.path, use.name);
  const total = declarations.length + locals;
  const groups = [...groupBy(declarations, ({ declared }) => declared.form)];
  const [, agreeing] = groups.find(([form, { length }]) => form && length > 1 && length * 2 > total) ?? [];
  const declaration = agreeing?.[0];
  // A relative path means another file in each folder.
  if (
    !declaration ||
    !sharesMeaning(declaration.declared, use) ||
    isRelative(declaration.declared.imported?.specifier ?? "")
  ) {
    return undefined;
  }
  const { imported } = declaration.declared;
  const isSure = agreeing.length === total && (imported !== undefined || total >= BEYOND_DOUBT);
  // Of another page's variable, only the way that it is made is known, and not what this page has done to it.
  const about = isSure ? "value" : "name";
  const guess = isSure && imported ? undefined : ({ about, hint: borrowedFrom(declaration, reader) } as const);
  return { kind: "convention", declaration, guess };
}

/** In a member's doc comment, the undefined name that the member is used on has the type of its owner. */
export async function receiver(
  { name, members }: Use,
  { source, resolver, given }: Reader,
): Promise<Supply | undefined> {
  const [owner = "", member = "", ...deeper] = source.example.symbol?.path ?? [];
  // A name with a capital is a class or a namespace, and no instance.
  if (deeper.length > 0 || !members?.includes(member) || /^\p{Lu}/u.test(name)) return undefined;
  if (!(await given.byPrelude({ name: owner, asValue: false, asType: true, called: false }))) return undefined;
  const { program } = parse(resolver.disk.read(source.path) ?? "", languageOfFile(source.path) ?? "ts");
  const declarations = (program?.body ?? []).map(unwrapExport).filter((node) => boundNames(node).includes(owner));
  const type = declarations.find((node) =>
    ["ClassDeclaration", "TSInterfaceDeclaration", "TSTypeAliasDeclaration"].includes(node.type),
  );
  if (!type) return undefined;
  const parameters = "typeParameters" in type ? (type.typeParameters?.params ?? []) : [];
  const typeArguments = parameters.length > 0 ? `<${parameters.map(() => "any").join(", ")}>` : "";
  return { kind: "convention", code: `declare const ${name}: ${owner}${typeArguments};`, hasValue: false };
}
