// The files and folders that are passed over unless they are asked for by name.
import { documentKindOf } from "../extract/kinds/kinds.ts";
import { TEST_FILE, TEST_FOLDER } from "../project/workspace/test-paths.ts";

const DOCS_FOLDER = /(^|\/)(docs?|documentation|guides?|content)(\/|$)/;
const CHANGELOG = /^change-?log[-_.]/i;
const MAYBE_CHANGELOG = /^(?:changes|history)[-_.]/i;
const TEMPLATE_FILE = /\.skt\.md$/i;

/** Whether a path from the workspace's root leads into documentation, where some names mean something else. */
export function isDocsFolder(path: string): boolean {
  return DOCS_FOLDER.test(path);
}

export function isToolFolder(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

export function isExcludedFolder(name: string, amongDocs: boolean): boolean {
  if (isToolFolder(name)) return true;
  // docs/api/test/ is about testing, and holds no tests.
  const mayBeTopic = amongDocs && !name.startsWith("__");
  return TEST_FOLDER.test(name) && !mayBeTopic;
}

export function isExcludedFile(name: string, amongDocs: boolean): boolean {
  if (name.startsWith(".") || TEST_FILE.test(name) || TEMPLATE_FILE.test(name)) return true;
  // docs/history.md may be about the History API.
  const isNamedAsChangelog = CHANGELOG.test(name) || (MAYBE_CHANGELOG.test(name) && !amongDocs);
  return isNamedAsChangelog && !documentKindOf(name).examplesInComments;
}
