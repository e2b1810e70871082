/**
 * A `member` is read from the default export, since Node cannot find every name that CommonJS exports.
 * JavaScript imports a type in `jsdoc`.
 */
export type ImportForm = "value" | "type" | "jsdoc" | "member";

/** The statements that bind `local` to an export. `imported` may be `default` or `*`. */
export function importLines(local: string, imported: string, specifier: string, form: ImportForm): string[] {
  const from = `from ${JSON.stringify(specifier)}`;
  if (imported === "*") return [`import * as ${local} ${from}`];
  const name = /^[\p{ID_Continue}$]+$/u.test(imported) ? imported : JSON.stringify(imported);
  if (form === "member" && imported !== "default") {
    return [`import __of_${local} ${from}`, `const { ${name}: ${local} } = __of_${local}`];
  }
  const keyword = form === "type" ? "import type" : "import";
  const binding = imported === local ? local : `${name} as ${local}`;
  if (form === "jsdoc") return [`/** @import { ${binding} } ${from.replaceAll("*/", "*\\/")} */`];
  return [`${keyword} { ${binding} } ${from}`];
}
