/** What we use of the global, which Node's types leave out. */
declare const WebAssembly: {
  Module: {
    new (bytes: Uint8Array, options: object): object;
    imports(compiled: object): { module: string }[];
    exports(compiled: object): WasmInterface["exports"];
  };
};

interface WasmInterface {
  /** The modules that it imports from. */
  specifiers: string[];
  exports: { name: string; kind: string }[];
}

/** Node compiles an imported binary with these, so the engine itself supplies some imports. */
export const WASM_OPTIONS = { builtins: ["js-string"], importedStringConstants: "wasm:js/string-constants" };

/** What a WebAssembly binary imports and exports. Throws a `CompileError` if the bytes are no such binary. */
export function readWasmInterface(bytes: Uint8Array): WasmInterface {
  const { Module } = WebAssembly;
  const compiled = new Module(bytes, WASM_OPTIONS);
  const specifiers = new Set(Module.imports(compiled).map(({ module }) => module));
  return { specifiers: [...specifiers], exports: Module.exports(compiled) };
}
