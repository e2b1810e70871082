import { basename } from "node:path";
import { MANAGER_NAMES, packageManagerOf, type ManagerName } from "../workspace/package-manager.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** A package manager, and the words that start it. */
export interface ManagerCommand {
  name: ManagerName;
  program: string;
  firstArguments: string[];
}

export const NPM: ManagerCommand = { name: "npm", program: "npm", firstArguments: [] };

/** The scripts that only a manager which is about to pack runs. */
const PUBLISHING_SCRIPTS = ["prepublishOnly", "prepack"];

/** The manager that is publishing, or else the project's. */
export function managerToPackWith({ root, disk }: Workspace, env: NodeJS.ProcessEnv): ManagerCommand {
  const running = runningManager(env);
  if (running && PUBLISHING_SCRIPTS.includes(env.npm_lifecycle_event ?? "")) return running;
  const manager = packageManagerOf(root.directory, root.manifest, disk);
  const name = manager === "yarn-classic" ? "yarn" : manager;
  // The one that runs us need not be on the path, as under `corepack pnpm`.
  return running?.name === name ? running : { name, program: name, firstArguments: [] };
}

/** The manager whose script this is. Its user agent would not do, since npm keeps one that it inherits. */
function runningManager({ npm_execpath: path = "" }: NodeJS.ProcessEnv): ManagerCommand | undefined {
  const name = MANAGER_NAMES.find((known) => basename(path).startsWith(known));
  if (!name) return undefined;
  const isScript = /\.[cm]?js$/.test(path);
  return isScript
    ? { name, program: process.execPath, firstArguments: [path] }
    : { name, program: path, firstArguments: [] };
}
