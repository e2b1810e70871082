// Source is emitted as ES modules, whatever it is built to. These functions restore what only a CommonJS build
// would do. They leave each line where it is, so that the source map stays true.

import { stringsOf, type JsonObject } from "../base/files/json.ts";

const NAMESPACE_IMPORT = /^import \* as ([\w$]+) from ["']([^"'\n]+)["'];$/gm;

/** Whether a project's own options build CommonJS with no `esModuleInterop`, which is the default before TypeScript 6. */
export function hasNoInterop({ module, esModuleInterop }: JsonObject, major: number): boolean {
  if (stringsOf(module)[0]?.toLowerCase() !== "commonjs") return false;
  return esModuleInterop === undefined ? major < 6 : esModuleInterop === false;
}

/** Without `esModuleInterop`, `import * as x` is `require`, so what a module assigns can be called or extended. */
export function withoutInterop(code: string, mayAssign: (specifier: string) => boolean): string {
  return code.replace(NAMESPACE_IMPORT, (whole, name: string, specifier: string) =>
    mayAssign(specifier) ? `const ${name} = require("${specifier}");` : whole,
  );
}

/** Whether `export =` was emitted into what its imports make an ES module, where it would export nothing. */
export function assignsInModule(code: string): boolean {
  return /^module\.exports = /m.test(code) && /^import\b(?!\s*[(.])/m.test(code);
}

/** Exports the assigned value, and those of its members that are named. */
export function exportingAssigned(code: string, members: readonly string[]): string {
  const exports = members.map((name, index) => {
    const key = JSON.stringify(name);
    return `const __member${index} = __assigned[${key}]; export { __member${index} as ${key} };`;
  });
  const whole = 'const __assigned = module.exports; export { __assigned as default, __assigned as "module.exports" };';
  return [code, whole, ...exports].join("\n");
}
