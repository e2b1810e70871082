import { spawn, type ChildProcess, type SpawnOptions } from "node:child_process";
import { existsSync } from "node:fs";

export const POSIX_SHELL = process.platform !== "win32" && existsSync("/bin/sh") ? "/bin/sh" : undefined;

export interface ProcessSpec {
  command: string;
  args: readonly string[];
  cwd?: string;
  /** It reads messages from the parent, on `PARENT_MESSAGES_FD`. */
  hasInputPipe: boolean;
}

/** This process's environment, without the variable that makes `node:test` report to a parent runner, in binary. */
export function jobEnvironment(): NodeJS.ProcessEnv {
  const { NODE_TEST_CONTEXT, ...env } = process.env;
  return env;
}

export function spawnJobProcess({ command, args, cwd, hasInputPipe }: ProcessSpec): ChildProcess {
  const stderr = POSIX_SHELL ? "ignore" : "pipe";
  const options: SpawnOptions = {
    cwd,
    env: jobEnvironment(),
    stdio: ["ignore", "pipe", stderr, hasInputPipe ? "pipe" : "ignore"],
    // In a process group of its own, it can be killed with all that it started.
    detached: process.platform !== "win32",
    windowsHide: true,
  };
  if (POSIX_SHELL) {
    // Only a shell can join both outputs in one pipe, which keeps the order even of writes that bypass Node's streams.
    // `ulimit` stops a job that crashes from leaving a core dump.
    return spawn(POSIX_SHELL, ["-c", 'ulimit -c 0; exec "$@" 2>&1', "tskeptic", command, ...args], options);
  }
  const isBatchFile = /\.(?:cmd|bat)$/i.test(command);
  if (!isBatchFile) return spawn(command, args, options);
  const commandLine = [command, ...args].map((word) => `"${word}"`).join(" ");
  return spawn(commandLine, { ...options, shell: true });
}
