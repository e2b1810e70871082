import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import type { Socket } from "node:net";
import { ORDERS_FD, type Order } from "../../protocol/messages.ts";
import { SHELL, type Reaper } from "./reaper.ts";
import { createSplitter, type Listener } from "./splitter.ts";

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** The process could not be started. */
  error?: Error;
}

export interface Launch {
  command: string;
  args: readonly string[];
  marker: string;
  cwd?: string;
  takesOrders: boolean;
}

/** How long to wait for the end of the output, which a stray descendant can hold open for ever. */
const DRAIN_MS = 250;

export const createMarker = (): string => `\0${randomUUID().slice(0, 13)}`;

/** A test runner's variables would have `node:test` report to that runner, in binary. */
export function jobEnvironment(): NodeJS.ProcessEnv {
  const { NODE_TEST_CONTEXT, ...env } = process.env;
  return env;
}

function launch({ command, args, cwd, takesOrders }: Launch): ChildProcess {
  const options = {
    cwd,
    env: jobEnvironment(),
    stdio: ["ignore", "pipe", SHELL ? "ignore" : "pipe", takesOrders ? "pipe" : "ignore"] as ("ignore" | "pipe")[],
    // In a process group of its own, it can be killed with all that it started.
    detached: process.platform !== "win32",
    windowsHide: true,
  };
  // Only a shell can join the two outputs in one pipe, which keeps the order of what goes past Node's streams.
  if (SHELL) return spawn(SHELL, ["-c", 'ulimit -c 0; exec "$@" 2>&1', "tskeptic", command, ...args], options);
  if (!/\.(?:cmd|bat)$/i.test(command)) return spawn(command, args, options);
  return spawn([command, ...args].map((word) => `"${word}"`).join(" "), { ...options, shell: true });
}

/** A process that runs jobs, and its descendants. */
export class Child {
  readonly closed: Promise<void>;
  readonly #process: ChildProcess;
  readonly #pipes: Socket[];
  readonly #groups = new Set<number>();
  readonly #reaper: Reaper;
  #orders = "";
  #held = true;

  constructor(how: Launch, reaper: Reaper, listener: Listener & { close(exit: Exit): void }) {
    const child = (this.#process = launch(how));
    this.#reaper = reaper;
    this.#pipes = (child.stdio ?? []).filter((pipe) => pipe) as Socket[];
    for (const pipe of this.#pipes) pipe.on("error", () => {});
    if (child.pid !== undefined) this.#adopt(child.pid);

    const split = createSplitter(how.marker, {
      output: (text) => listener.output(text),
      report: (report) => (report.type === "detached" ? this.#adopt(report.pid) : listener.report(report)),
    });
    child.stdout?.setEncoding("utf8").on("data", split);
    child.stderr?.setEncoding("utf8").on("data", (text: string) => listener.output(text));

    let drain: NodeJS.Timeout | undefined;
    child.once("exit", () => {
      this.kill();
      drain = setTimeout(() => setImmediate(() => this.#pipes.forEach((pipe) => pipe.destroy())), DRAIN_MS);
    });
    this.closed = new Promise<Exit>((resolve) => {
      child.on("error", (error) => resolve({ code: null, signal: null, error }));
      child.once("close", (code, signal) => resolve({ code, signal }));
    }).then((exit) => {
      clearTimeout(drain);
      this.kill();
      listener.close(exit);
    });
  }

  /** Orders given in one turn go in one write. */
  order(order: Order): void {
    if (this.#orders === "") {
      process.nextTick(() => {
        (this.#process.stdio?.[ORDERS_FD] as Socket | undefined)?.write(this.#orders);
        this.#orders = "";
      });
    }
    this.#orders += `${JSON.stringify(order)}\n`;
  }

  /** Whether this process keeps the parent alive. */
  hold(held: boolean): void {
    if (held === this.#held) return;
    this.#held = held;
    const open = this.#pipes.filter(({ destroyed }) => !destroyed);
    for (const handle of [this.#process, ...open]) handle[held ? "ref" : "unref"]();
  }

  kill(): void {
    for (const group of this.#groups) {
      try {
        process.kill(process.platform === "win32" ? group : -group, "SIGKILL");
      } catch {
        // It has gone already.
      }
      this.#reaper.remove(group);
    }
    this.#groups.clear();
  }

  #adopt(group: number): void {
    this.#groups.add(group);
    this.#reaper.add(group);
  }
}
