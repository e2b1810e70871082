// A caller may bring a compiler of its own. It need have only the methods that the first release asked for.
import type { Compiler, Program, ProgramSpec } from "./compiler.ts";

type LaterMethods = Pick<Program, "scriptsAmong" | "resolveMentions" | "ask" | "deprecations">;
type BasicProgram = Omit<Program, keyof LaterMethods> & Partial<LaterMethods>;

/** A compiler whose Programs may lack the later methods. Examples that share such a Program share its global scope. */
export interface BasicCompiler {
  /**
   * Rejects with an `OptionsError` if the compiler does not take the options. The compiler may reuse the files
   * that `base` has read, the in-memory ones among them, without looking at the disk again.
   */
  createProgram(spec: ProgramSpec, base?: BasicProgram): Promise<BasicProgram>;
  close(): Promise<void>;
}

/** Adds what is missing to each Program itself, since the compiler must know it again when it is given as a `base`. */
export function withAllMethods(compiler: BasicCompiler): Compiler {
  return {
    async createProgram(spec, base) {
      const program = await compiler.createProgram(spec, base);
      program.scriptsAmong ??= () => Promise.resolve([]);
      program.resolveMentions ??= (files) => Promise.resolve(files.map(() => []));
      program.ask ??= () => Promise.resolve(undefined);
      program.deprecations ??= () => Promise.resolve([]);
      return program as Program;
    },
    close: () => compiler.close(),
  };
}
