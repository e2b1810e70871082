import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundled } from "../bundled.ts";

/** A POSIX shell starts in a fiftieth of the time that Node takes. */
export const SHELL = process.platform !== "win32" && existsSync("/bin/sh") ? "/bin/sh" : undefined;

const SCRIPT = `
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
if [ -d "$1" ]; then rm -rf -- "$1"; fi`;

/**
 * Cleans up after a parent that dies, in whatever way, with no signal handler: a small process reads which process
 * groups are alive from a pipe, and when the pipe closes it kills them and removes the scratch folder.
 */
export class Reaper {
  readonly #scratch = join(tmpdir(), `tskeptic-${randomUUID()}`);
  readonly #groups = new Set<number>();
  #process: ChildProcess | undefined;
  #scratchMade = false;

  add(group: number): void {
    this.#groups.add(group);
    this.#tell();
  }

  remove(group: number): void {
    if (this.#groups.delete(group)) this.#tell();
  }

  /** A folder that goes when the pool does. */
  scratch(): string {
    this.#start();
    if (!this.#scratchMade) mkdirSync(this.#scratch, { mode: 0o700 });
    this.#scratchMade = true;
    return realpathSync(this.#scratch);
  }

  async close(): Promise<void> {
    const child = this.#process;
    if (child?.pid !== undefined && child.exitCode === null && child.signalCode === null) {
      child.ref();
      child.stdin!.end();
      await new Promise((exited) => child.once("exit", exited));
    }
    if (this.#scratchMade) await rm(this.#scratch, { recursive: true, force: true, maxRetries: 3 });
  }

  #tell(): void {
    // Windows has no groups. There Node puts its children in a job object, which ends them with it.
    if (process.platform !== "win32") this.#start().stdin?.write(`${[...this.#groups].join(" ")}\n`);
  }

  #start(): ChildProcess {
    if (this.#process) return this.#process;
    const args = SHELL ? ["-c", SCRIPT, "tskeptic"] : [bundled("reaper")];
    const child = spawn(SHELL ?? process.execPath, [...args, this.#scratch], {
      stdio: ["pipe", "ignore", "ignore"],
      detached: true,
      windowsHide: true,
    });
    // Without it, workers still leave when their orders end, unless they spin.
    child.on("error", () => {}).unref();
    (child.stdin as Socket | null)?.on("error", () => {}).unref();
    return (this.#process = child);
  }
}
