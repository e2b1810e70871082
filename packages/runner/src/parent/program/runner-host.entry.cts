// Copied beside written programs. It gives each module the `import()`, `import.meta` and `require` that it would
// have had at its own path.
const { createRequire, isBuiltin } = process.getBuiltinModule("node:module");
const { dirname, join } = process.getBuiltinModule("node:path");
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");

/** For each specifier, a written file's name, a URL, or the error to throw. */
type Table = Record<string, string | { message: string; code?: string } | undefined>;

module.exports = (path: string, imports: Table, requires: Table, main: boolean) => {
  const url = pathToFileURL(path).href;
  const original = createRequire(path);

  function lookUp(table: Table, specifier: string): string | undefined {
    const target = Object.hasOwn(table, specifier) ? table[specifier] : undefined;
    if (typeof target === "object") throw Object.assign(new Error(target.message), { code: target.code });
    return target?.startsWith("./") ? pathToFileURL(join(__dirname, target)).href : target;
  }

  function resolve(specifier: string): string {
    if (isBuiltin(specifier)) return specifier.replace(/^(?:node:)?/, "node:");
    if (/^\.{0,2}\//.test(specifier) || URL.canParse(specifier)) return new URL(specifier, url).href;
    return pathToFileURL(original.resolve(specifier)).href;
  }

  const load = async (specifier: unknown, options?: ImportCallOptions): Promise<unknown> => {
    const target = lookUp(imports, `${specifier}`) ?? resolve(`${specifier}`);
    return options?.with?.type === "json" && !target.endsWith(".mjs")
      ? import(target, { with: { type: "json" } })
      : import(target);
  };

  function require(specifier: string): unknown {
    const target = lookUp(requires, specifier);
    return original(target ? fileURLToPath(target) : specifier);
  }

  const meta = { url, filename: path, dirname: dirname(path), resolve, main };
  const own = { id: path, filename: path, exports: {}, require };
  Object.assign(require, original, { main: main ? own : undefined });
  return { handle: Object.assign(load, { meta }), variables: [own.exports, require, own, path, dirname(path)] };
};
