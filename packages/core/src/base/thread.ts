import { parentPort, Worker } from "node:worker_threads";

type Service = Record<string, (...args: never[]) => unknown>;
type Request = [id: number, method: string, args: never[]];
type Response = [id: number, value: unknown, error?: { name: string; message: string }];

/** In a thread: answers calls to the service's methods. */
export function serve(service: Service): void {
  parentPort!.on("message", async ([id, method, args]: Request) => {
    try {
      parentPort!.postMessage([id, await service[method]!(...args)] satisfies Response);
    } catch (error) {
      const { name, message } = error as Error;
      parentPort!.postMessage([id, undefined, { name, message }] satisfies Response);
    }
  });
}

/** A thread that runs `serve`. If it dies, every call rejects. */
export class Thread<S extends Service> {
  readonly #worker: Worker;
  readonly #pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  #count = 0;
  #death: Error | undefined;

  constructor(file: URL, workerData?: unknown) {
    // The parent's flags, such as a loader of its own, are no use here.
    this.#worker = new Worker(file, { workerData, execArgv: [], resourceLimits: { maxOldGenerationSizeMb: 4096 } });
    this.#worker.on("message", ([id, value, error]: Response) => {
      if (error) this.#pending.get(id)?.reject(Object.assign(new Error(), error));
      else this.#pending.get(id)?.resolve(value);
      this.#pending.delete(id);
    });
    const die = (error: Error): void => {
      this.#death ??= error;
      for (const { reject } of this.#pending.values()) reject(this.#death);
    };
    this.#worker.on("error", die).on("exit", (code) => die(new Error(`its thread exited with code ${code}`)));
  }

  call<M extends keyof S & string>(method: M, ...args: Parameters<S[M]>): Promise<Awaited<ReturnType<S[M]>>> {
    return new Promise((resolve, reject) => {
      if (this.#death) return reject(this.#death);
      this.#pending.set(this.#count, { resolve: resolve as (value: unknown) => void, reject });
      this.#worker.postMessage([this.#count++, method, args]);
    });
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}
