import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { concat } from "../../base/text/excerpt.ts";
import type { TopStatement } from "../../outline/analysis.ts";
import { isBodiless } from "../../semantics/gaps.ts";
import { rangeOf } from "../../syntax/tree.ts";
import { comparison, type RealExport } from "./comparison.ts";
import { ANY_BODY, type SignatureBlock } from "./signature-block.ts";

interface Comparands {
  real: RealExport;
  /** The made-up name of the class in the docs. */
  shown: string;
  isGeneric: boolean;
}

/** Compares, member by member, a class that has an export's name and no method with a body. */
export async function compareClass(
  node: TSESTree.ClassDeclaration,
  statement: TopStatement,
  block: SignatureBlock,
): Promise<void> {
  const { id, typeParameters, body } = node;
  const members = body.body.filter((member) => "key" in member);
  const methods = members.filter((member) => member.type === "MethodDefinition");
  if (!id || members.length === 0 || !methods.every(({ value }) => isBodiless(value, block.analysis))) return;
  const isRealCode = methods.length === 0 && block.isUsed(id.name, statement);
  const real = isRealCode ? undefined : await block.realExport(id.name, statement);
  if (!real) return;

  const shown = `__shown${statement.start}`;
  block.replace({ start: statement.start, end: id.range[1] }, `;abstract class ${shown}`);
  block.replace({ start: (typeParameters ?? id).range[1], end: body.range[0] }, " ");
  for (const { value } of methods) if (value.body) block.replace(rangeOf(value.body), ANY_BODY);
  await block.addSignature({ name: block.excerpt(rangeOf(id)) }, statement, true);

  // Inside a function with the same type parameters, the two classes can be given the same arguments.
  const parameters = typeParameters ? block.excerpt(rangeOf(typeParameters)).text.replace(/\b(?:in|out) /g, "") : "";
  const typeArguments = typeParameters ? `<${typeParameters.params.map(({ name }) => name.name).join(", ")}>` : "";
  const instances = `real: ${real.identifier}${typeArguments}, shown: ${shown}${typeArguments}`;
  block.append(`\n;function __compare${statement.start}${parameters}(${instances}) {`);
  const comparands = { real, shown, isGeneric: typeParameters !== undefined };
  for (const member of members) await compareMember(member, comparands, block);
  block.append("}");
}

async function compareMember(
  member: TSESTree.ClassElement,
  { real, shown, isGeneric }: Comparands,
  block: SignatureBlock,
): Promise<void> {
  if (!("key" in member) || member.key.type !== "Identifier" || (member.accessibility ?? "public") !== "public") return;
  const name = block.excerpt(rangeOf(member.key));
  if (name.text === "constructor") {
    const type = `new (...args: ConstructorParameters<typeof ${shown}>) => unknown`;
    if (!isGeneric && real.isValue) block.append(comparison(name, type, real.identifier));
    return;
  }
  if (!(await block.addSignature({ name, owner: real.name }, rangeOf(member), false))) return;
  const type = `typeof ${member.static ? shown : "shown"}.${name.text}`;
  block.append(comparison(name, type, concat(member.static ? real.identifier : "real", ".", name)));
}
