const UPPER_CASE_EXTENSION = /\.(?![a-z]+$)([cC]?[mM]?[jJtT][sS][xX]?)$/;

/** The compiler takes no `a.TS`, so it is given that file as `a.TS.ts`. Other paths stay as they are. */
export function compilerPath(path: string): string {
  return path.replace(UPPER_CASE_EXTENSION, (extension) => extension + extension.toLowerCase());
}

/** The inverse of `compilerPath`. */
export function diskPath(path: string): string {
  const shorter = path.replace(/\.\w+$/, "");
  return compilerPath(shorter) === path ? shorter : path;
}
