/** Comments, strings, `url()` and `:global()`, in which a dot begins no class of the module's. */
const NOT_LOCAL = /\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?:url|:global)\([^)]*\)/g;
/** Its group is a class, an id or the name of an animation. It looks ahead to the block that a selector opens. */
const LOCAL_NAME = /(?:[.#]|@keyframes\s+)(-?[\p{L}_][\p{L}\p{N}_-]*)(?=[^{};]*\{)/gu;

/** CommonJS that maps each of a CSS module's names to itself. It is CommonJS so that any name can be imported. */
export function cssModuleCode(path: string, text: string): string {
  const names = Array.from(text.replace(NOT_LOCAL, " ").matchAll(LOCAL_NAME), ([, name = ""]) => [name, name]);
  const classes = `Object.fromEntries(${JSON.stringify(names)})`;
  if (path.endsWith(".css")) return `module.exports = ${classes};`;
  // A preprocessor can build names, as with `&-title`, so any name is taken to exist.
  return `module.exports = new Proxy(${classes}, {
  get: (known, name) => (typeof name === "symbol" || name in known || /^(?:__esModule|then|toJSON)$/.test(name) ? known[name] : name),
});`;
}
