import { constants, Script, type ScriptOptions } from "node:vm";
import type {
  Answer,
  CommonJsRecord,
  EsmRecord,
  ModuleRecord,
  NamedBinding,
  ModuleBatch,
} from "../../protocol/messages.ts";
import { withLoadFacts } from "../job/thrown-facts.ts";

function compile({ script, path }: EsmRecord | CommonJsRecord, options: ScriptOptions): Script {
  try {
    return new Script(script, options);
  } catch (error) {
    throw withLoadFacts(error, { unparsed: path });
  }
}

/** The modules that a worker has been sent. It outlasts jobs, and holds none of their state. */
export class ModuleStore {
  /** The parent's answers that hold for every job, by a key for the question. */
  readonly answers = new Map<string, Answer>();
  readonly #records = new Map<number, ModuleRecord>();
  readonly #namespaces = new Map<number, NamedBinding[]>();
  /** By path, so that a module that is linked anew is not compiled anew. */
  readonly #scripts = new Map<string, { text: string; script: Script }>();
  readonly #scriptOptions: ScriptOptions = {};

  /** Has Node serve an `import()` that is made from a string. It loads into the main realm, so no context may use it. */
  allowNativeImport(): void {
    this.#scriptOptions.importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
  }

  add({ records, namespaces }: ModuleBatch): void {
    for (const record of records) this.#records.set(record.id, record);
    for (const [module, members] of namespaces) this.#namespaces.set(module, members);
  }

  remove(id: number): void {
    this.#scripts.delete(this.recordOf(id).path);
    this.#records.delete(id);
  }

  recordOf(id: number): ModuleRecord {
    const record = this.#records.get(id);
    if (!record) throw new Error(`the worker was not sent module ${id}`);
    return record;
  }

  /** The members of an ES module's namespace, if a job needs it. No other kind of module has them listed. */
  membersOf(id: number): NamedBinding[] | undefined {
    return this.#namespaces.get(id);
  }

  scriptOf(record: EsmRecord | CommonJsRecord): Script {
    let compiled = this.#scripts.get(record.path);
    if (compiled?.text !== record.script) {
      // The script's first line is a heading, which is not the module's own.
      const options = { ...this.#scriptOptions, filename: record.path, lineOffset: -1 };
      compiled = { text: record.script, script: compile(record, options) };
      this.#scripts.set(record.path, compiled);
    }
    // Two equal strings are compared character by character, but a string is compared with itself at once.
    record.script = compiled.text;
    return compiled.script;
  }
}
