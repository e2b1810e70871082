import { extname } from "node:path";
import type { Frame, Thrown } from "../../protocol/job.ts";
import { failure, type Binding } from "../../protocol/messages.ts";
import type { CompiledEsm } from "../transform/compiled.ts";
import { positionAt } from "../transform/edits.ts";
import type { Imported } from "../transform/interface.ts";
import { findImport, findMember } from "./exports.ts";
import { isLenient, isModule, type Graph, type Module } from "./graph.ts";
import { memo } from "./memo.ts";

const IMPORTABLE = ["", ".js", ".mjs", ".cjs", ".json"];

/** Adds a frame at `offset` in the module's code. */
export function withFrame(thrown: Thrown, { path, source }: Module, offset: number): Thrown {
  const frame: Frame = { file: path, ...positionAt("code" in source ? source.code : "", offset) };
  return { ...thrown, frames: [...thrown.frames, frame] };
}

/** Why Node would not import `target` with this `type` attribute, if it would not. */
export function importFailure({ source, path }: Module, type: string | undefined): Thrown | undefined {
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
  if (source.supplied || path.startsWith("data:") || IMPORTABLE.includes(extname(path))) return undefined;
  return refuse("ERR_UNKNOWN_FILE_EXTENSION", `Unknown file extension "${extname(path)}" for ${path}`);
}

function exportFailure(module: Module, source: CompiledEsm, imported: Imported): Thrown | undefined {
  const found = findImport(module, imported);
  if (typeof found === "object") return undefined;
  const requested = `The requested module '${source.requests[imported.request]!.specifier}'`;
  const message = found
    ? `${requested} contains conflicting star exports for name '${imported.name}'`
    : (module.targets[imported.request] as Module).source.format === "commonjs"
      ? `Named export '${imported.name}' not found. ${requested} is a CommonJS module, which may not support all module.exports as named exports.`
      : `${requested} does not provide an export named '${imported.name}'`;
  return withFrame(failure("SyntaxError", undefined, message), module, imported.offset);
}

/** Why this module, or one that it names, cannot be read. */
export const loadFailure = memo((module: Module): Thrown | undefined => {
  const { source, targets } = module;
  if (source.format !== "module") return source.format === "broken" ? source.failure : undefined;
  for (const [index, target] of targets.entries()) {
    const { type, specifierStart } = source.requests[index]!;
    let thrown: Thrown | undefined;
    if (!isModule(target)) thrown = target;
    else if (target.source.format === "broken") thrown = target.source.failure;
    else if (!isLenient(module)) thrown = importFailure(target, type);
    if (thrown) return withFrame(thrown, module, specifierStart);
  }
  return undefined;
});

/** The first name that this module imports or passes on in vain. */
export const linkFailure = memo((module: Module): Thrown | undefined => {
  const { source } = module;
  if (source.format !== "module") return undefined;
  for (const imported of [...source.imports, ...source.exports.values()]) {
    const thrown = typeof imported === "string" ? undefined : exportFailure(module, source, imported);
    if (thrown) return thrown;
  }
  return undefined;
});

const bindings = new WeakMap<Module, Binding[]>();

/** What each import of a module that links stands for. */
export function bindingsOf(graph: Graph, module: Module): Binding[] {
  let result = bindings.get(module);
  if (result) return result;
  result = (module.source.format === "module" ? module.source.imports : []).map((imported): Binding => {
    const binding = findImport(module, imported) as Binding;
    const target = binding.kind === "namespace" ? graph.find(binding.module) : undefined;
    if (target?.source.format !== "module" || !imported.members) return binding;
    return {
      kind: "members",
      module: target.id,
      members: imported.members.map((name) => [name, findMember(target, name)]),
    };
  });
  bindings.set(module, result);
  return result;
}
