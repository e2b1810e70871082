// Turns a WebAssembly binary into an ES module that does what Node does when it is imported.
import { isNodeIn, readWasmInterface, WASM_OPTIONS } from "@tskeptic/code";

export const NODE_IMPORTS_WASM = isNodeIn("^22.19 || >=24.5");

/**
 * A module that a job's WebAssembly modules share. JavaScript imports the value of a global, but another of them
 * imports the global itself, which it finds in `instances` by the URL of the exporter. A vector has no value.
 */
const SHARED_MODULE = `data:text/javascript,${encodeURIComponent(`export const instances = new Map();
export function valueOf(global) { try { return global.value; } catch { return undefined; } }`)}`;

const quote = (value: unknown): string => JSON.stringify(value);

/** Throws a `CompileError` if the bytes are no WebAssembly. */
export function wasmModuleCode(bytes: Buffer): string {
  const wasm = readWasmInterface(bytes);
  const specifiers = wasm.specifiers.map(quote);
  const importObject = specifiers.map(
    (specifier, index) => `[${specifier}]: instances.get(import.meta.resolve(${specifier})) ?? import${index}`,
  );
  const exports = wasm.exports.map(({ name, kind }, index) => {
    const exported = `instance.exports[${quote(name)}]`;
    const value = kind === "global" ? `valueOf(${exported})` : exported;
    return `const export${index} = ${value}; export { export${index} as ${quote(name)} };`;
  });
  return [
    'import { Buffer } from "node:buffer";',
    `import { instances, valueOf } from ${quote(SHARED_MODULE)};`,
    ...specifiers.map((specifier, index) => `import * as import${index} from ${specifier};`),
    `const bytes = Buffer.from("${bytes.toString("base64")}", "base64");`,
    `const compiled = new WebAssembly.Module(bytes, ${quote(WASM_OPTIONS)});`,
    `const instance = new WebAssembly.Instance(compiled, { ${importObject.join(", ")} });`,
    "instances.set(import.meta.url, instance.exports);",
    ...exports,
  ].join(" ");
}
