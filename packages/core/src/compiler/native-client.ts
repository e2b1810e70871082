// TypeScript 7's JavaScript client. It is bundled, so that no `tsc` of ours is ever installed beside the project's.
export {
  API,
  DiagnosticCategory,
  ModifierFlags,
  ModuleKind,
  ObjectFlags,
  SignatureKind,
  SymbolFlags,
  TypeFlags,
  TypeFormatFlags,
} from "typescript-native/async";
export { createFileSystemLayer } from "typescript-native/fs";
