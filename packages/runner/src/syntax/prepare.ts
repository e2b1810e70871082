import type { SuppliedModule } from "../job.ts";
import { compile } from "./compile.ts";
import type { Compiled, CompiledCommonJs, CompiledEsm } from "./compiled.ts";

type Prepared =
  | Omit<CompiledCommonJs, "code">
  | (Omit<CompiledEsm, "code" | "exports"> & { exports: Parameters<CompiledEsm["exports"]["set"]>[] });

function goalOf({ commonjs }: SuppliedModule): "either" | "either-commonjs" {
  return commonjs ? "either-commonjs" : "either";
}

/**
 * Does ahead of time the parsing that a module needs before it can run. The result is JSON, for a cache to keep and
 * give back as `prepared` to this same version of the runner. It is `null` for code that does not parse.
 *
 * @example
 * ```ts
 * import { prepare } from "tskeptic/runner";
 *
 * prepare({ code: "export const" }); // => null
 * ```
 */
export function prepare(module: SuppliedModule): unknown {
  try {
    const { code, ...compiled } = compile(module.code, goalOf(module));
    if (code !== module.code) return null;
    return (
      compiled.format === "module" ? { ...compiled, exports: [...compiled.exports] } : compiled
    ) satisfies Prepared;
  } catch {
    return null;
  }
}

/** Throws acorn's SyntaxError, whose `pos` is an offset. */
export function compileSupplied(module: SuppliedModule): Compiled {
  const { code } = module;
  const prepared = module.prepared as Prepared | null | undefined;
  if (!prepared) return compile(code, goalOf(module));
  return prepared.format === "module"
    ? { ...prepared, code, exports: new Map(prepared.exports) }
    : { ...prepared, code };
}
