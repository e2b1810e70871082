import type { SuppliedModule } from "../../protocol/job.ts";
import { compileSupplied, type Prepared } from "./prepared.ts";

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
    if (code !== module.code) return null;
    return (
      compiled.format === "module" ? { ...compiled, exports: [...compiled.exports] } : compiled
    ) satisfies Prepared;
  } catch {
    return null;
  }
}
