import { basename } from "node:path";
import { BASELINE_NAME } from "../baseline/baseline-file.ts";
import type { Project } from "../project/project.ts";

const CONFIGURATION_NAME =
  /^(?:package\.(?:json5?|yaml)|[jt]sconfig.*\.json|(?:jsr|deno)\.jsonc?|pnpm-.*\.yaml|package-lock\.json|(?:yarn|bun)\.lock|\.gitignore)$/;

/** Whether a change to this file can alter any example's verdict. `project` is that of the last run. */
export function isConfiguration(path: string, project: Project): boolean {
  const name = basename(path);
  if (CONFIGURATION_NAME.test(name) || name === BASELINE_NAME) return true;
  // A tsconfig can extend a file of any name, so any JSON that the workspace has looked at counts too.
  return /\.jsonc?$/.test(path) && project.workspace.disk.seen.has(path);
}
