/** No package.json of ours defines it. What matters is how Node refuses it. */
const PROBE = "#/probe";

let takesSlash: boolean | undefined;

/** Node began to take `#/` in another minor version of each release line, so the one that runs is asked. */
function askNodeAboutSlash(): boolean {
  try {
    import.meta.resolve(PROBE);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ERR_INVALID_MODULE_SPECIFIER";
  }
}

/** Whether this Node looks for a specifier that begins with `#` in `imports`. It refuses any other. */
export function isValidImportsSpecifier(specifier: string): boolean {
  if (specifier === "#" || specifier.endsWith("/")) return false;
  if (!specifier.startsWith("#/")) return true;
  takesSlash ??= askNodeAboutSlash();
  return takesSlash;
}
