import { concat } from "../../base/text/excerpt.ts";
import { importLines } from "../../assemble/import-lines.ts";
import { splitSpecifier } from "../../base/files/paths.ts";
import type { Draft } from "../reading/draft.ts";
import type { UnboundName } from "../reading/names.ts";
import type { Reader } from "../reading/rule.ts";

/**
 * Supplies a function that several of a workspace's packages export, as for React and for Vue, with all their
 * signatures. Nothing says which one the example means, so it cannot be run. Returns whether the name was such a one.
 */
export async function supplyNamesakes(use: UnboundName, draft: Draft, reader: Reader): Promise<boolean> {
  const { name } = use;
  const modules = use.called && !use.asType ? ((await reader.api.exports()).get(name) ?? []) : [];
  const packages = new Set(modules.map(({ specifier }) => splitSpecifier(specifier).name));
  if (packages.size < 2) return false;

  const aliased = modules.map(({ specifier }, index) => ({ specifier, alias: `__namesake${index}_${name}` }));
  const imports = aliased.flatMap(({ specifier, alias }) => importLines(alias, name, specifier, "type"));
  const overloads = aliased.map(({ alias }) => `typeof ${alias}`).join(" & ");
  const code = concat([...imports, `declare const ${name}: ${overloads};`].join(";\n"));
  draft.supplied.unshift({ file: reader.source.path, code, language: "ts" });
  draft.assumed.push({ kind: "convention", name });
  draft.runnable = false;
  return true;
}
