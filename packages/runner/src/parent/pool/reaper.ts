import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundled } from "../base/bundled.ts";
import { POSIX_SHELL } from "./spawn.ts";

/** Does what `runner-reaper.entry.cts` does. A shell starts in a fiftieth of the time that Node takes. */
const SHELL_SCRIPT = `
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
if [ -d "$1" ]; then rm -rf -- "$1"; fi`;

function spawnReaper(scratchFolder: string): ChildProcess {
  const args = POSIX_SHELL ? ["-c", SHELL_SCRIPT, "tskeptic"] : [bundled("reaper")];
  const child = spawn(POSIX_SHELL ?? process.execPath, [...args, scratchFolder], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
    windowsHide: true,
  });
  // Jobs can run without a reaper, so its failure is no error: a worker that is not blocked exits when its input closes.
  child.on("error", () => undefined).unref();
  (child.stdin as Socket | null)?.on("error", () => undefined).unref();
  return child;
}

const isRunning = ({ pid, exitCode, signalCode }: ChildProcess): boolean =>
  pid !== undefined && exitCode === null && signalCode === null;

/**
 * Cleans up after a parent that dies, in whatever way, with no signal handler: a small process reads which process
 * groups are alive from a pipe, and when the pipe closes it kills them and removes the scratch folder.
 */
export class Reaper {
  readonly #scratchFolder = join(tmpdir(), `tskeptic-${randomUUID()}`);
  readonly #groups = new Set<number>();
  #child: ChildProcess | undefined;
  #scratchFolderExists = false;

  add(group: number): void {
    this.#groups.add(group);
    this.#sendGroups();
  }

  remove(group: number): void {
    if (this.#groups.delete(group)) this.#sendGroups();
  }

  /** A temporary folder that is removed when the pool closes or the parent dies. */
  scratchFolder(): string {
    this.#ensureStarted();
    if (!this.#scratchFolderExists) mkdirSync(this.#scratchFolder, { mode: 0o700 });
    this.#scratchFolderExists = true;
    return realpathSync(this.#scratchFolder);
  }

  async close(): Promise<void> {
    const child = this.#child;
    if (child && isRunning(child)) {
      child.ref();
      child.stdin?.end();
      await new Promise((resolve) => child.once("exit", resolve));
    }
    if (this.#scratchFolderExists) await rm(this.#scratchFolder, { recursive: true, force: true, maxRetries: 3 });
  }

  #sendGroups(): void {
    // Windows has no groups. There Node puts its children in a job object, which ends them with it.
    if (process.platform === "win32") return;
    this.#ensureStarted().stdin?.write(`${[...this.#groups].join(" ")}\n`);
  }

  #ensureStarted(): ChildProcess {
    this.#child ??= spawnReaper(this.#scratchFolder);
    return this.#child;
  }
}
