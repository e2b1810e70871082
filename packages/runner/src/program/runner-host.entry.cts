// Runs inside a written program, never in the parent: `parent/program` copies it to `modules/host.cjs`. It gives each
// module the `import()`, `import.meta` and `require` that it would have had at its original path.
const { createRequire, isBuiltin } = process.getBuiltinModule("node:module");
const paths = process.getBuiltinModule("node:path");
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");

/** A `Thrown`. This file is copied alone, so it imports nothing. */
interface Failure {
  message: string;
  code?: string;
  request?: unknown;
  path?: string;
}

/** For each specifier, a written file's name, a URL, or the error to throw. */
type Table = Record<string, string | Failure | undefined>;

/** Converts a value as `import()` does. Unlike `String`, `concat` throws for a symbol. */
const toSpecifier = (value: unknown): string => "".concat(value as string);

/** The symbol is that of `LOAD_FACTS_KEY`. */
function loadError({ message, code, request, path }: Failure): Error {
  const error = Object.assign(new Error(message), { code });
  return Object.defineProperty(error, Symbol.for("tskeptic.load"), { value: { request, path } });
}

module.exports = (path: string, imports: Table, requires: Table, main: boolean) => {
  const url = pathToFileURL(path).href;
  const nativeRequire = createRequire(path);

  function lookUp(table: Table, specifier: string): string | undefined {
    const target = Object.hasOwn(table, specifier) ? table[specifier] : undefined;
    if (typeof target === "object") throw loadError(target);
    return target?.startsWith("./") ? pathToFileURL(paths.join(__dirname, target)).href : target;
  }

  function resolve(specifier: string): string {
    if (isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, "node:");
    if (/^\.{0,2}\//.test(specifier) || URL.canParse(specifier)) return new URL(specifier, url).href;
    return pathToFileURL(nativeRequire.resolve(specifier)).href;
  }

  const load = async (specifier: unknown, options?: ImportCallOptions): Promise<unknown> => {
    const target = lookUp(imports, toSpecifier(specifier)) ?? resolve(toSpecifier(specifier));
    // JSON may be reached through a shim, which is an ES module and takes no attribute.
    const isJson = options?.with?.type === "json" && !target.endsWith(".mjs");
    return isJson ? import(target, { with: { type: "json" } }) : import(target);
  };

  function require(specifier: string): unknown {
    const target = lookUp(requires, specifier);
    return nativeRequire(target ? fileURLToPath(target) : specifier);
  }

  const meta = { url, filename: path, dirname: paths.dirname(path), resolve, main };
  const ownModule = { id: path, filename: path, exports: {}, require };
  Object.assign(require, nativeRequire, { main: main ? ownModule : undefined });
  return {
    handle: Object.assign(load, { meta }),
    variables: [ownModule.exports, require, ownModule, path, paths.dirname(path)],
  };
};
