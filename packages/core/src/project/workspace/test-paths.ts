export const TEST_FOLDER = /^(?:tests?|test-d|fixtures?|__\w+__)$/;
export const TEST_FILE = /(?:[._](?:test|spec|test-d|spec-d|tst)|^test)\.[cm]?[jt]sx?$/i;

/** Whether a path, relative to its package, is a test or lies among them. */
export function isTestPath(path: string): boolean {
  return path.split("/").some((name) => TEST_FOLDER.test(name) || TEST_FILE.test(name));
}
