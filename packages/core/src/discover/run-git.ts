import { spawnSync } from "node:child_process";

/** Git sets these for its hooks. They would make it take any folder that we ask about for the hook's repository. */
const REPOSITORY_VARIABLE = /^GIT_(?:DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX)$/;

export interface GitOptions {
  input?: string;
  /** For its environment. */
  variables?: Record<string, string>;
}

/** Runs git. `output` is unset if git is not installed or it fails, and `reason` then says why. */
export function runGit(
  directory: string,
  args: readonly string[],
  { input, variables }: GitOptions = {},
): { output?: Buffer; reason: string } {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLE.test(name)));
  // A file system monitor would start a daemon that outlives the run.
  const { status, stdout, stderr, error } = spawnSync("git", ["-c", "core.fsmonitor=", ...args], {
    cwd: directory,
    env: { ...env, ...variables },
    input,
    maxBuffer: Infinity,
    windowsHide: true,
  });
  if (error) return { reason: `Git could not be started (${error.message}).` };
  if (status === 0) return { output: stdout, reason: "" };
  return { reason: `Git says: ${stderr.toString().trim()}` };
}
