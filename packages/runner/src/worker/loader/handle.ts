import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { ModuleRecord } from "../../protocol/messages.ts";
import type { Loader } from "./loader.ts";
import type { Getter } from "./namespace.ts";
import { requestLocation, requestPlan } from "./requests.ts";

/** What a compiled module calls in place of `import()`, reads `import.meta` from, and is linked through. */
export interface Handle {
  (specifier: unknown, options?: { with?: { type?: string }; assert?: { type?: string } }): Promise<unknown>;
  readonly meta: object;
  imports: Getter[];
  getters: Getter[];
  nameDefault(anonymous: object): void;
}

const { nextTick } = process;
const HAS_META_MAIN = Number.parseFloat(process.versions.node) >= 22;
const nameDefault = (anonymous: object): void => void Object.defineProperty(anonymous, "name", { value: "default" });

function createMeta(loader: Loader, record: ModuleRecord): object {
  const { path } = record;
  const resolve = (specifier: string): string => requestLocation(loader.graph, String(specifier), record, "import");
  const meta = path.startsWith("data:")
    ? { resolve, url: path }
    : {
        dirname: dirname(path),
        filename: path,
        ...(HAS_META_MAIN && { main: loader.isEntry(record) }),
        resolve,
        url: pathToFileURL(path).href + ("suffix" in record ? record.suffix : ""),
      };
  return Object.assign(Object.create(null) as object, meta);
}

export function createHandle(loader: Loader, record: ModuleRecord): Handle {
  const load = async (...[specifier, options]: Parameters<Handle>): Promise<unknown> => {
    // Asked at once, so that a failure's stack holds the caller.
    const plan = requestPlan(loader.graph, `${specifier}`, record, "import", (options?.with ?? options?.assert)?.type);
    await new Promise((resolve) => nextTick(resolve));
    await loader.evaluate(plan);
    return loader.bindings.namespace(plan.root, "commonjs" in record && record.commonjs);
  };
  let meta: object | undefined;
  const handle = Object.assign(load, { imports: [], getters: [], nameDefault });
  return Object.defineProperty(handle, "meta", {
    get: () => (meta ??= createMeta(loader, record)),
  }) as unknown as Handle;
}
