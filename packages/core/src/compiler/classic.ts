import { distUrl } from "../base/built-files.ts";
import { reasonOf } from "../base/errors.ts";
import { Thread } from "../base/thread.ts";
import type { ClassicService } from "./classic.thread.ts";
import { CompilerError, OptionsError, type Compiler } from "./compiler.ts";

/** Starts the TypeScript 5 or 6 that is installed in `directory`, in a thread. */
export function classicCompiler(directory: string): Compiler {
  const thread = new Thread<ClassicService>(distUrl("classic.thread.js"), directory);
  const call: typeof thread.call = (method, ...args) => thread.call(method, ...args).catch(rethrow);
  return {
    async createProgram(spec) {
      const id = await call("create", spec);
      return {
        fileNames: () => call("fileNames", id),
        scriptsAmong: (files) => call("scriptsAmong", id, files),
        resolveMentions: (files) => call("resolveMentions", id, files),
        setupErrors: () => call("setupErrors", id),
        parseErrors: (files) => call("parseErrors", id, files),
        typeErrors: (files) => call("typeErrors", id, files),
        deprecations: (files) => call("deprecations", id, files),
        emit: (files) => call("emit", id, files),
        exportNames: (file) => call("exportNames", id, file),
        isValueExport: (file, name) => call("isValueExport", id, file, name),
        isGlobal: (name, meaning) => call("isGlobal", id, name, meaning),
        typeAt: (file, offset) => call("typeAt", id, file, offset),
        ask: (question, file, range) => call("ask", id, question, file, range) as Promise<never>,
        dispose: () => call("dispose", id),
      };
    },
    close: () => thread.close(),
  };
}

/** An error keeps its name, but not its class, when it leaves a thread. */
function rethrow(error: unknown): never {
  if (error instanceof Error && error.name === "OptionsError") throw new OptionsError(error.message);
  throw new CompilerError(`The project's TypeScript failed: ${reasonOf(error)}`, { cause: error });
}
