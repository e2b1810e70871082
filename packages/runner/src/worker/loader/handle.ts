import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { PLAIN_JAVASCRIPT_FILE, type ModuleRecord } from "../../protocol/messages.ts";
import type { JobModules } from "./job-modules.ts";
import type { Getter } from "./namespace.ts";

interface ImportOptions {
  with?: { type?: string };
  assert?: { type?: string };
}

/** What a compiled module calls in place of `import()`, and reads `import.meta` from. */
interface Handle {
  (specifier: unknown, options?: ImportOptions): Promise<unknown>;
  readonly meta: object;
}

/** What an ES module is linked through. It finds these on its handle. */
interface Links {
  /** A getter for each name that the module imports. */
  readonly imports: Getter[];
  /** The module puts a function here that reads its exported variables. */
  read: ((index: number) => unknown) | undefined;
  /** Gives the function of `export default function () {}` the name that the language does. */
  nameDefault(anonymous: object): void;
}

// This is taken now, since a job may replace it.
const nextTick = process.nextTick.bind(process);

const INSTALLED = /[\\/]node_modules[\\/]/;
const HAS_META_MAIN = Number.parseFloat(process.versions.node) >= 22;

function nameDefault(anonymous: object): void {
  Object.defineProperty(anonymous, "name", { value: "default" });
}

function metaProperties(loader: JobModules, record: ModuleRecord): object {
  const { path } = record;
  const resolve = (specifier: unknown): string => loader.requests.location(String(specifier), record, "import");
  if (path.startsWith("data:")) return { resolve, url: path };
  return {
    ...(!INSTALLED.test(path) && loader.extraMeta),
    dirname: dirname(path),
    filename: path,
    ...(HAS_META_MAIN && { main: record === loader.entry }),
    resolve,
    url: pathToFileURL(path).href + ("suffix" in record ? record.suffix : ""),
  };
}

export function createLinks(imports: Getter[]): Links {
  return { imports, read: undefined, nameDefault };
}

export function createHandle(loader: JobModules, record: ModuleRecord): Handle {
  const load = async (specifier: unknown, options?: ImportOptions): Promise<unknown> => {
    // eslint-disable-next-line @typescript-eslint/restrict-template-expressions -- As in `import()`, a symbol must throw.
    const text = `${specifier}`;
    const attributes = options?.with ?? options?.assert;
    // The parent is asked before the first `await`, so that a failure's stack holds the caller.
    const plan = loader.requests.plan(text, record, "import", attributes?.type);
    await new Promise((resolve) => nextTick(resolve));
    await loader.evaluate(plan);
    const lenient = "commonjs" in record && record.commonjs && !PLAIN_JAVASCRIPT_FILE.test(record.path);
    return loader.namespace(plan.root, plan.isInlined ?? lenient);
  };
  let meta: object | undefined;
  const getMeta = (): object => {
    meta ??= Object.assign(Object.create(null) as object, metaProperties(loader, record));
    return meta;
  };
  return Object.defineProperty(load, "meta", { get: getMeta }) as Handle;
}
