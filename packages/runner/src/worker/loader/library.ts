// What a worker has been sent. It outlasts jobs, and holds nothing of theirs.
import { constants, Script, type ScriptOptions } from "node:vm";
import type { CommonJsRecord, EsmRecord, ModuleRecord, NamedBinding, Shipment } from "../../protocol/messages.ts";

const records = new Map<number, ModuleRecord>();
const namespaces = new Map<number, NamedBinding[]>();
/** By path, so that a module that is linked anew is not compiled anew. */
const scripts = new Map<string, { text: string; script: Script }>();

const options: ScriptOptions = {};

/** Has Node serve an `import()` that is made from a string. It loads into the main realm, so no context may use it. */
export function allowNativeImport(): void {
  options.importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
}

export function stock(shipment: Shipment): void {
  for (const record of shipment.records) records.set(record.id, record);
  for (const [module, members] of shipment.namespaces) namespaces.set(module, members);
}

export function unstock(id: number): void {
  scripts.delete(recordOf(id).path);
  records.delete(id);
}

export const recordOf = (id: number): ModuleRecord => records.get(id)!;
export const membersOf = (id: number): NamedBinding[] => namespaces.get(id)!;

export function scriptOf(record: EsmRecord | CommonJsRecord): Script {
  let known = scripts.get(record.path);
  if (known?.text !== record.script) {
    known = {
      text: record.script,
      script: new Script(record.script, { ...options, filename: record.path, lineOffset: -1 }),
    };
    scripts.set(record.path, known);
  }
  // The same string, and no longer just an equal one, makes the next comparison instant.
  record.script = known.text;
  return known.script;
}
