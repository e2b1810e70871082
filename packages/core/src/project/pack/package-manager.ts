import { basename } from "node:path";
import { detect } from "package-manager-detector/detect";
import type { Package } from "../workspace/package.ts";

const PACKAGE_MANAGERS = ["npm", "pnpm", "yarn", "bun"] as const;
type PackageManagerName = (typeof PACKAGE_MANAGERS)[number];

/** A package manager, and the words that start it. */
export interface PackageManager {
  name: PackageManagerName;
  program: string;
  firstArguments: string[];
}

/** The scripts that only a manager which is about to pack runs. */
const PUBLISHING_SCRIPTS = ["prepublishOnly", "prepack"];

/** The manager that is publishing, or else the one that the project's files name, or else npm. */
export async function packageManagerOf(root: Package, env: NodeJS.ProcessEnv): Promise<PackageManager> {
  const running = runningManager(env);
  if (running && PUBLISHING_SCRIPTS.includes(env.npm_lifecycle_event ?? "")) return running;
  const detected = await detect({ cwd: root.directory, stopDir: root.directory });
  const name = PACKAGE_MANAGERS.find((known) => known === detected?.name) ?? "npm";
  // The one that runs us need not be on the path, as under `corepack pnpm`.
  return running?.name === name ? running : { name, program: name, firstArguments: [] };
}

/** The manager whose script this is. Its user agent would not do, since npm keeps one that it inherits. */
function runningManager({ npm_execpath: path = "" }: NodeJS.ProcessEnv): PackageManager | undefined {
  const name = PACKAGE_MANAGERS.find((known) => basename(path).startsWith(known));
  if (!name) return undefined;
  const isScript = /\.[cm]?js$/.test(path);
  return isScript
    ? { name, program: process.execPath, firstArguments: [path] }
    : { name, program: path, firstArguments: [] };
}
