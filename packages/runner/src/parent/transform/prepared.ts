import type { SuppliedModule } from "../../protocol/job.ts";
import { compileModule } from "./compile.ts";
import type { CompiledCommonJs, CompiledEsm, CompiledModule } from "./compiled.ts";
import type { ExportTarget } from "./interface.ts";

/** A compiled module as JSON, without the code that it was compiled from. */
export type PreparedModule =
  | Omit<CompiledCommonJs, "code">
  | (Omit<CompiledEsm, "code" | "exports"> & { exports: [name: string, target: ExportTarget][] });

/** Compiles a module, unless it comes with the result. Throws acorn's SyntaxError, whose `pos` is an offset. */
export function compileSupplied(module: SuppliedModule): CompiledModule {
  const { code, commonjs } = module;
  const prepared = module.prepared as PreparedModule | null | undefined;
  if (!prepared) return compileModule(code, commonjs ? "either-commonjs" : "either");
  if (prepared.format === "commonjs") return { ...prepared, code };
  return { ...prepared, code, exports: new Map(prepared.exports) };
}
