import { dirname, relative, sep } from "node:path";

export function toPosix(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** A path relative to a folder, with `/` on every platform. */
export function relativePath(from: string, to: string): string {
  return to.startsWith(from + sep) ? toPosix(to.slice(from.length + 1)) : toPosix(relative(from, to));
}

/** Whether `path` is `directory` or lies in it. Both are absolute and normal. */
export function isWithin(directory: string, path: string): boolean {
  return path === directory || path.startsWith(directory.endsWith(sep) ? directory : directory + sep);
}

/** A folder and those above it, nearest first, as far as `last` if that is among them. */
export function upFrom(directory: string, last?: string): string[] {
  const parent = dirname(directory);
  return parent === directory || directory === last ? [directory] : [directory, ...upFrom(parent, last)];
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** A bare specifier's package, and the rest as `exports` would name it. */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const nameStart = specifier.startsWith("@") ? specifier.indexOf("/") + 1 : 0;
  const nameEnd = specifier.indexOf("/", nameStart);
  if (nameEnd < 0) return { name: specifier, subpath: "." };
  return { name: specifier.slice(0, nameEnd), subpath: `.${specifier.slice(nameEnd)}` };
}

/** The package that holds another's types: `@types/scope__name` for `@scope/name`. */
export function typesPackageOf(name: string): string {
  return `@types/${name.replace(/^@(.*)\//, "$1__")}`;
}

/** Whether a specifier is of a kind that Bun, Deno or Cloudflare's workers can import, and Node cannot. */
export function isOfAnotherRuntime(specifier: string): boolean {
  return /^(?:bun$|(?:bun|cloudflare|npm|jsr|https?):)/.test(specifier);
}
