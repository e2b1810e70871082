// What a module that cannot be loaded exports. See `SuppliedModule.unloadable`.
import { withLoadFacts } from "../job/thrown-facts.ts";
import { codedError } from "./coded-error.ts";
import type { JobModules } from "./job-modules.ts";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/**
 * Returns a getter for any export of such a module. While the entry's imports load, it gives a value that allows
 * anything, so that a library may list, wrap or extend it. From then on the getter throws, and so does the value.
 */
export function standInGetter(loader: JobModules, path: string, reason: string): () => unknown {
  const read = (): unknown => {
    if (loader.entryBegun) throw withLoadFacts(codedError("TypeError", "ERR_UNKNOWN_FILE_EXTENSION", reason), { path });
    return standIn;
  };
  const allow = (): boolean => Boolean(read());
  // A bound function can be called and constructed, and has no property that a proxy must report truly.
  const target = Object.assign(function () {}.bind(undefined), { [INSPECT]: read });
  const standIn: object = new Proxy(target, {
    get(_, key) {
      const value = read();
      if (key === Symbol.toPrimitive) return () => "";
      // It must not pass for a promise, which would never settle.
      return key === "then" ? undefined : value;
    },
    apply: read,
    construct: () => read() as object,
    set: allow,
    has: allow,
    ownKeys: () => (allow() ? Reflect.ownKeys(target) : []),
  });
  return read;
}
