import { copyFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { bundled } from "../bundled.ts";
import { writeGraph } from "../program/write.ts";
import type { PreloadSettings } from "../../protocol/messages.ts";
import { Attempt } from "./attempt.ts";
import { Child, createMarker, type Exit } from "./child.ts";
import { findExecutable } from "./executable.ts";
import type { Task } from "./task.ts";
import type { Slot, SlotOwner } from "./worker.ts";

const launcher = (settings: PreloadSettings): string => `import preload from "./preload.cjs";
const { supervise } = await preload;
await supervise(${JSON.stringify(settings)}, () => import("./program.mjs"));
`;

/** One job, written to disk and run by another program. */
export class ToolRun implements Slot {
  state: Slot["state"] = "busy";
  readonly #done: Promise<void>;
  #child: Child | undefined;

  constructor(owner: SlotOwner, task: Task) {
    this.#done = this.#run(owner, task)
      .catch((error: unknown) => task.abort(error))
      .finally(() => owner.gone(this));
  }

  stop(): Promise<void> {
    this.#child?.kill();
    return this.#done;
  }

  async #run(owner: SlotOwner, task: Task): Promise<void> {
    const { runtool, path, cwd, network, channel = false } = task.job;
    const command = findExecutable(runtool!.command);
    const folder = join(owner.reaper.scratch(), String(task.number));
    const main = join(folder, "main.mjs");
    const marker = createMarker();
    try {
      const locate = await writeGraph(task.graph, task.entry, join(folder, "program.mjs"), true);
      await copyFile(bundled("preload"), join(folder, "preload.cjs"));
      await writeFile(main, launcher({ marker, path, network, channel }));
      if (task.settled) return;

      const attempt = new Attempt(task, () => this.#child?.kill());
      const exit = await new Promise<Exit>((close) => {
        this.#child = new Child(
          { command, args: [...runtool!.args, main], marker, cwd, takesOrders: false },
          owner.reaper,
          {
            output: (text) => attempt.print(text),
            report: (report) => {
              attempt.hear(report);
              if (report.type !== "pulse") return;
              this.state = report.idle ? "waiting" : "busy";
              owner.changed();
            },
            close,
          },
        );
      });
      const { culprit, ...outcome } = attempt.conclude(exit);
      if (outcome.ending.kind === "thrown") outcome.ending.thrown.frames = outcome.ending.thrown.frames.flatMap(locate);
      task.finish(outcome);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}
