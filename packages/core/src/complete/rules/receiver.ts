import { extname } from "node:path";
import { concat } from "../../base/text/excerpt.ts";
import { languageNamed } from "../../model/language.ts";
import { boundNames, nameOf, unwrapExport } from "../../syntax/tree.ts";
import { isNodeGlobal } from "../library/host-globals.ts";
import { unboundNames } from "../reading/names.ts";
import type { CompletionRule, Reader } from "../reading/rule.ts";

/** In a member's doc comment, the undefined name that the member is used on has the type of its owner. */
export const receiver: CompletionRule = {
  async complete(draft, reader) {
    const [owner, member, ...deeper] = reader.source.example.symbol?.path ?? [];
    const analysis = reader.analyse(draft.code.text, draft.language);
    if (!owner || !member || deeper.length > 0 || !analysis) return;
    for (const { name, uses, isBorrowed } of await unboundNames(draft, reader)) {
      const isReceiver = uses.some(({ node }) => {
        const parent = analysis.parents.get(node);
        return parent?.type === "MemberExpression" && parent.object === node && nameOf(parent.property) === member;
      });
      // A name with a capital is a class or a namespace, and no instance.
      if (!isReceiver || isBorrowed || isNodeGlobal(name) || /^\p{Lu}/u.test(name)) continue;
      if (reader.conventions.usual(name)) continue;
      const type = await typeOfInstance(owner, reader);
      if (!type) return;
      draft.supplied.push({
        file: reader.source.path,
        code: concat(`declare const ${name}: ${type};`),
        language: "ts",
      });
      draft.assumed.push({ kind: "convention", name });
      draft.runnable = false;
    }
  },
};

async function typeOfInstance(owner: string, reader: Reader): Promise<string | undefined> {
  const { path } = reader.source;
  const text = reader.resolver.disk.read(path) ?? "";
  const body = reader.analyse(text, languageNamed(extname(path).slice(1)) ?? "ts")?.program.body ?? [];
  const declarations = body.map(unwrapExport).filter((node) => boundNames(node).includes(owner));
  const type = declarations.find((node) => /^(?:Class|TSInterface|TSTypeAlias)Declaration$/.test(node.type));
  if (!type || !(await reader.isBound({ name: owner, asValue: false, asType: true, called: false }))) return undefined;
  const parameters = "typeParameters" in type ? (type.typeParameters?.params ?? []) : [];
  return parameters.length > 0 ? `${owner}<${parameters.map(() => "any").join(", ")}>` : owner;
}
