// Linking: the errors that Node would raise before it evaluates a module, and what each import stands for.
import { extname } from "node:path";
import type { Thrown } from "../../protocol/job.ts";
import { failure, type Binding, type NamedBinding } from "../../protocol/messages.ts";
import { memo } from "../base/memo.ts";
import { importedNames, type CompiledEsm } from "../transform/compiled.ts";
import type { ImportedName } from "../transform/interface.ts";
import { findImport, findMember } from "./exports.ts";
import { withFrame } from "./frames.ts";
import type { ModuleGraph } from "./graph.ts";
import { isLenientImport, isModule, staticImportAt, type ModuleNode, type StaticImport } from "./module-node.ts";

const IMPORTABLE_EXTENSIONS = ["", ".js", ".mjs", ".cjs", ".json"];

/** Why Node would not import a module with this `type` attribute, if it would not. */
export function importFailure({ source, path }: ModuleNode, type: string | undefined): Thrown | undefined {
  const refuse = (code: string, message: string): Thrown => failure("TypeError", code, message);
  if (type !== undefined && type !== "json") {
    return refuse("ERR_IMPORT_ATTRIBUTE_UNSUPPORTED", `Import attribute "type" with value "${type}" is not supported`);
  }
  if (source.format === "json" && !type) {
    return refuse("ERR_IMPORT_ATTRIBUTE_MISSING", `Module "${path}" needs an import attribute of "type: json"`);
  }
  if (source.format !== "json" && type) {
    return refuse("ERR_IMPORT_ATTRIBUTE_TYPE_INCOMPATIBLE", `Module "${path}" is not of type "json"`);
  }
  const isFromFile = !source.supplied && !source.isWasm && !path.startsWith("data:");
  if (!isFromFile || IMPORTABLE_EXTENSIONS.includes(extname(path))) return undefined;
  return { ...refuse("ERR_UNKNOWN_FILE_EXTENSION", `Unknown file extension "${extname(path)}" for ${path}`), path };
}

function staticImportFailure(importer: ModuleNode, { request, target }: StaticImport): Thrown | undefined {
  if (!isModule(target)) return target;
  if (target.source.format === "broken") return target.source.failure;
  return isLenientImport(importer, target) ? undefined : importFailure(target, request.type);
}

/** Why this module, or one that it imports directly, cannot be loaded. */
export const loadFailure = memo((module: ModuleNode): Thrown | undefined => {
  if (module.source.format === "broken") return module.source.failure;
  for (const staticImport of module.staticImports) {
    const thrown = staticImportFailure(module, staticImport);
    if (thrown) return withFrame(thrown, module, staticImport.request.specifierStart);
  }
  return undefined;
});

/** Node's message for a name that cannot be imported, if it cannot. */
function unlinkedMessage(module: ModuleNode, imported: ImportedName): string | undefined {
  const found = findImport(module, imported);
  if (typeof found === "object") return undefined;
  const { request, target } = staticImportAt(module, imported.request);
  const name = String(imported.name);
  const requested = `The requested module '${request.specifier}'`;
  if (found === "ambiguous") return `${requested} contains conflicting star exports for name '${name}'`;
  if (isModule(target) && target.source.format === "commonjs") {
    return `Named export '${name}' not found. ${requested} is a CommonJS module, which may not support all module.exports as named exports.`;
  }
  return `${requested} does not provide an export named '${name}'`;
}

/** The error for the first name that this module imports or re-exports and that is not exported. */
export const linkFailure = memo((module: ModuleNode): Thrown | undefined => {
  if (module.source.format !== "module") return undefined;
  for (const imported of importedNames(module.source)) {
    const message = unlinkedMessage(module, imported);
    if (message) return withFrame(failure("SyntaxError", undefined, message), module, imported.offset);
  }
  return undefined;
});

function bindingOf(graph: ModuleGraph, module: ModuleNode, imported: CompiledEsm["imports"][number]): Binding {
  const binding = findImport(module, imported);
  if (typeof binding !== "object") throw new Error(`${module.path} was planned, though it does not link`);
  if (binding.kind !== "namespace" || !imported.members) return binding;
  const target = graph.byId(binding.module);
  if (target.source.format !== "module") return binding;
  const members = imported.members.map((name): NamedBinding => [name, findMember(target, name)]);
  return { kind: "members", module: target.id, members };
}

const bindingsByModule = new WeakMap<ModuleNode, Binding[]>();

/** What each import of a module stands for. The module must have no `linkFailure`. */
export function bindingsOf(graph: ModuleGraph, module: ModuleNode): Binding[] {
  const known = bindingsByModule.get(module);
  if (known) return known;
  const imports = module.source.format === "module" ? module.source.imports : [];
  const bindings = imports.map((imported) => bindingOf(graph, module, imported));
  bindingsByModule.set(module, bindings);
  return bindings;
}
