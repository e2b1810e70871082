export { boundNames, isAugmentation, isDeclared, isTypeOnly, unwrapExport } from "./declarations.ts";
export { applyEdits, insertion, piecesOf, removal, type Edit } from "./edit.ts";
export { stepsOfLoading } from "./loading.ts";
export { isNodeIn, nodeRefusal } from "./node-version.ts";
export { readWasmInterface, WASM_OPTIONS } from "./wasm.ts";
