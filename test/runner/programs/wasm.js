// Programs that import WebAssembly. Each prints what it gets, which is an error's code on a Node that imports none.
import { caller, COUNTER, reader } from "../../support/wasm.js";

export const files = {
  "counter.wasm": COUNTER,
  "reader.wasm": reader("./counter.wasm"),
  "caller.wasm": caller("./glue.js"),
  "glue.js": "export const give = () => 42;",
  "cyclic.wasm": caller("./cyclic.js"),
  "cyclic.js":
    'import * as wasm from "./cyclic.wasm"; export function give() { return 5; } export const v = wasm.call();',
  "lacks-module.wasm": caller("env"),
  "lacks-name.wasm": caller("./live.js"),
  "damaged.wasm": "not WebAssembly",
  "wants-default.js": 'import counter from "./counter.wasm";',
};

const printing = (code) => `try { console.log(${code}); } catch (error) { console.log(error.code ?? error.name); }`;
const importing = (specifier, use = "Object.keys") => printing(`await import("${specifier}").then(${use})`);

export const passing = {
  exports: importing("./counter.wasm", "(all) => [Object.keys(all), all.count, all.bump(), all.bump()]"),
  "a fresh instance": importing("./counter.wasm", "({ bump }) => bump()"),
  "an import of JavaScript": importing("./caller.wasm", "({ call }) => call()"),
  "a cycle through JavaScript": importing("./cyclic.js", "({ v }) => v"),
  "a global that two share":
    importing("./counter.wasm", "({ bump }) => bump()") + importing("./reader.wasm", "({ read }) => read()"),
  "a data: URL": importing(`data:application/wasm;base64,${COUNTER.toString("base64")}`),
  faults: ["lacks-module.wasm", "lacks-name.wasm", "damaged.wasm", "wants-default.js"]
    .map((name) => importing(`./${name}`))
    .join(""),
  "no `require`": `import { createRequire } from "node:module";
    ${printing('createRequire(import.meta.url)("./counter.wasm")')}`,
};

export const failing = {};
