// Small generated modules that make a runtime's own loader import as a worker does.
import type { Thrown } from "../../protocol/job.ts";
import { LOAD_FACTS_KEY } from "../../protocol/messages.ts";

const quote = JSON.stringify;

const exportAll = (names: string[], value: (name: string) => string): string =>
  names.map((name, index) => `const v${index} = ${value(name)};\nexport { v${index} as ${quote(name)} };\n`).join("");

/** Throws when it is evaluated. It exports the imported names, or linking would fail first, with another error. */
export function failingShim({ name, message, code, request, path, unparsed }: Thrown, names: string[]): string {
  const error = `Object.assign(new Error(${quote(message)}), ${quote({ name, code })})`;
  const facts = quote({ value: { request, path, unparsed } });
  return `throw Object.defineProperty(${error}, Symbol.for(${quote(LOAD_FACTS_KEY)}), ${facts});\n${exportAll(names, () => "undefined")}`;
}

/** An ES module, with `missing` as further exports that are undefined. */
export function paddedShim(specifier: string, hasDefault: boolean, missing: string[]): string {
  const from = `from ${quote(specifier)};\n`;
  const defaultExport = hasDefault ? `export { default } ${from}` : "";
  return `export * ${from}${defaultExport}${exportAll(missing, () => "undefined")}`;
}

/**
 * Requires a module, and exports `names` from it. As in Node, a name whose getter throws is `undefined`.
 * With `interop`, the default export honours `__esModule`.
 */
export function requiringShim(request: string, names: string[], interop: boolean): string {
  const value = (name: string): string => {
    if (name !== "default") return `read(${quote(name)})`;
    return interop ? "loaded?.__esModule ? loaded.default : loaded" : "loaded";
  };
  return (
    'import { createRequire } from "node:module";\n' +
    `const loaded = createRequire(import.meta.url)(${quote(request)});\n` +
    `const read = (name) => { try { return loaded[name]; } catch {} };\n${exportAll(names, value)}`
  );
}
