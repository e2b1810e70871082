import type { SuppliedModule } from "../../protocol/job.ts";
import { isParseFailure } from "../base/errors.ts";
import { compileSupplied, type PreparedModule } from "./prepared.ts";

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
    const { code, ...compiled } = compileSupplied(module);
    // The code is not stored, so the result is of no use if compiling changed it, as it does a hashbang.
    if (code !== module.code) return null;
    const prepared: PreparedModule =
      compiled.format === "module" ? { ...compiled, exports: [...compiled.exports] } : compiled;
    return prepared;
  } catch (error) {
    if (!isParseFailure(error)) throw error;
    return null;
  }
}
