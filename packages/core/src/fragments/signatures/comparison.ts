// Writes the code that has the compiler hold a signature in the docs to the real export or member.
import { concat, type Excerpt } from "../../base/text/excerpt.ts";
import { importLines } from "../../assemble/import-lines.ts";
import { moduleExporting } from "../bind/entry-points.ts";
import type { Reader } from "../draft.ts";

/** One of the library's exports, as a draft can refer to it. */
export interface RealExport {
  name: string;
  identifier: string;
  isValue: boolean;
  /** The statement that imports it, unless the prelude does. */
  declaration: string;
}

/** `alias` is a name to import it under, which nothing else in the draft has. */
export async function realExport(name: string, alias: string, reader: Reader): Promise<RealExport | undefined> {
  const module = await moduleExporting(name, reader);
  const isDocumented = reader.source.example.symbol?.path[0] === name;
  if (module && !isDocumented) {
    const isValue = await reader.api.isValue(module, name);
    const lines = importLines(alias, name, module.specifier, isValue ? "value" : "type");
    return { name, identifier: alias, isValue, declaration: `\n;${lines.join(";")};` };
  }
  const isBound = await reader.given.byPrelude({ name, asValue: true, asType: true, called: true });
  return isBound ? { name, identifier: name, isValue: true, declaration: "" } : undefined;
}

/** Requires `real` to be assignable to the type `shown`. An error is placed on `name`, which is from the document. */
export function comparison(name: Excerpt, shown: string, real: string | Excerpt): Excerpt {
  return concat(`\n;{ const __real: { ${name.text}: ${shown} } = { `, name, ": ", real, " }; }");
}

/** A member of a value, or of its instances. If neither has it, as when a type has the same name, it has any type. */
export function memberOf(owner: string, member: string): string {
  const ofInstance = `typeof ${owner} extends { prototype: { ${member}: infer M } } ? ([unknown] extends [M] ? any : M) : any`;
  return `null as unknown as (typeof ${owner} extends { ${member}: infer S } ? S : ${ofInstance})`;
}
