import type { SuppliedModule } from "../../protocol/job.ts";
import { compile } from "./compile.ts";
import type { Compiled, CompiledCommonJs, CompiledEsm } from "./compiled.ts";

/** A compiled module as JSON, less the code that it was compiled from. */
export type Prepared =
  | Omit<CompiledCommonJs, "code">
  | (Omit<CompiledEsm, "code" | "exports"> & { exports: Parameters<CompiledEsm["exports"]["set"]>[] });

/** Throws acorn's SyntaxError, whose `pos` is an offset. */
export function compileSupplied({ code, commonjs, prepared: given }: SuppliedModule): Compiled {
  const prepared = given as Prepared | null | undefined;
  if (!prepared) return compile(code, commonjs ? "either-commonjs" : "either");
  return prepared.format === "module"
    ? { ...prepared, code, exports: new Map(prepared.exports) }
    : { ...prepared, code };
}
