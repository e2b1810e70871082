import { join } from "node:path";

/** Who is asking: the checker, or running code. */
export type Purpose = "types" | "import" | "require";

export const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
/** Its one group is the module format: `c`, `m` or empty. */
export const CODE_EXTENSION = /(?:\.d)?\.([cm]?)(?:ts|js)x?$/;

export function isTypeScriptSource(path: string): boolean {
  return TYPESCRIPT_FILE.test(path) && !DECLARATION_FILE.test(path);
}

/** The file that a path stands for, as TypeScript and bundlers take it: `a.js` may be `a.ts`, and `a` either. */
export function probeFile(path: string, purpose: Purpose, isFile: (path: string) => boolean): string | undefined {
  if (isTypeScriptSource(path) && isFile(path)) return path;
  const extension = CODE_EXTENSION.exec(path);
  const named = extension ? variants(path.slice(0, extension.index), extension[1], purpose) : [];
  const bare = [path, join(path, "index")].flatMap((stem) => variants(stem, undefined, purpose));
  return [...named, path, ...bare].find(isFile);
}

/** `format` is the `c` or `m` of an extension such as `.mjs`. */
function variants(stem: string, format: string | undefined, purpose: Purpose): string[] {
  const source = format ? [`.${format}ts`] : [".ts", ".tsx"];
  const script = format ? [`.${format}js`] : [".js", ".jsx"];
  const declaration = format ? `.d.${format}ts` : ".d.ts";
  const order = purpose === "types" ? [...source, declaration, ...script] : [...source, ...script, declaration];
  return order.map((extension) => stem + extension);
}

/** How an ES module names a file of source: by the extension that it has once compiled. */
export function asCompiled(path: string): string {
  return TYPESCRIPT_FILE.test(path) ? path.replace(CODE_EXTENSION, ".$1js") : path;
}
