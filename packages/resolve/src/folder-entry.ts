import { join, resolve } from "node:path";

const EXTENSIONS = [".js", ".json", ".node"];

const withExtensions = (path: string): string[] => EXTENSIONS.map((extension) => path + extension);

/**
 * The files that Node tries for a folder with no `exports`, in order. If `main` names a folder, only the index of that
 * is tried, and not its own package.json.
 */
export function entryCandidates(folder: string, main: string | undefined): string[] {
  const ownIndex = withExtensions(join(folder, "index"));
  if (main === undefined) return ownIndex;
  const path = resolve(folder, main);
  return [path, ...withExtensions(path), ...withExtensions(join(path, "index")), ...ownIndex];
}
