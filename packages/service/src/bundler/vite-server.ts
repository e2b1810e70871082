import { distUrl, reasonOf, Thread, UsageError } from "@tskeptic/core";
import type { ViteOptions, ViteService } from "./vite.thread.ts";

/** One package's Vite, on a thread of its own. It listens on no port. */
export class ViteServer {
  readonly root: string;
  readonly thread: Thread<ViteService> = new Thread(distUrl("vite.thread.js"));
  /** The config's build-time constants, as expressions. It settles once Vite has started. */
  readonly constants: Promise<Record<string, string>>;

  constructor(options: ViteOptions) {
    this.root = options.root;
    this.constants = this.thread.call("start", options).catch((error: unknown) => {
      const message = `The "vite" setting is on, but Vite could not start in ${options.root}: ${reasonOf(error)}`;
      throw new UsageError(message, { cause: error });
    });
  }

  async close(): Promise<void> {
    // If it failed to start or has died, the run has told of that, and there is nothing to stop.
    await Promise.allSettled([this.constants.then(() => this.thread.call("stop"))]);
    await this.thread.close();
  }
}
