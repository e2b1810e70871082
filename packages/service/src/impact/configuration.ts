import { basename } from "node:path";
import { BASELINE_NAME } from "../baseline/baseline-file.ts";
import type { Settings } from "../options/options.ts";
import type { Project } from "../project/project.ts";

const CONFIGURATION_NAME =
  /^(?:package\.(?:json5?|yaml)|[jt]sconfig.*\.json|(?:jsr|deno)\.jsonc?|pnpm-.*\.yaml|\.gitignore)$/;
export const LOCKFILE: RegExp =
  /^(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|(?:yarn|bun|deno)\.lock|bun\.lockb)$/;

/** Code, components, style sheets and `.env` files, but not the copy of its config that Vite writes. */
const LOADABLE_NAME = /^\.env|^(?!.*\.timestamp-).*\.(?:[cm]?[jt]sx?|vue|svelte|css|s[ac]ss|less)$/;

/** What Vite's plugins and preloaded modules import is not traced, so any such file may matter to every example. */
function mayLoadUntraced(name: string, project: Project): boolean {
  const { root, packages } = project.workspace;
  const loadsUntraced = ({ vite, preload }: Settings): boolean => vite === true || preload !== undefined;
  return LOADABLE_NAME.test(name) && [root, ...packages].some((pkg) => loadsUntraced(project.settingsOf(pkg)));
}

/** Whether a file is the program that examples run under, or is named in its arguments. */
function isRuntool(name: string, project: Project): boolean {
  return project.workspace.packages.some((pkg) => {
    const { runtool, runtoolArg = [] } = project.settingsOf(pkg);
    return runtool !== undefined && [runtool, ...runtoolArg].some((word) => word.endsWith(name));
  });
}

/** Whether a change to this file can alter any example's verdict. `project` is that of the last run. */
export function isConfiguration(path: string, project: Project): boolean {
  const name = basename(path);
  if (CONFIGURATION_NAME.test(name) || LOCKFILE.test(name) || name === BASELINE_NAME) return true;
  if (mayLoadUntraced(name, project) || isRuntool(name, project)) return true;
  // A tsconfig can extend a file of any name, so any JSON that the workspace has looked at counts too.
  return /\.jsonc?$/.test(path) && project.workspace.disk.seen.has(path);
}
