import { parentPort, Worker } from "node:worker_threads";
import { reasonOf } from "./errors.ts";

type Service = Record<string, (...args: never[]) => unknown>;

/** The young generation is as large as Node 20 makes it. Node 24's takes 100 MB more, and gains little. */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 4096, maxYoungGenerationSizeMb: 48 };

interface Request {
  id: number;
  method: string;
  args: never[];
}

interface Response {
  id: number;
  value?: unknown;
  error?: { name: string; message: string };
}

interface PendingCall {
  resolve: (value: unknown) => void;
  reject: (error: Error) => void;
}

/** In a thread: answers calls to the service's methods. What a method throws is sent to its caller. */
export function serve(service: Service): void {
  const port = parentPort;
  if (!port) throw new Error("A service must run in a worker thread.");
  const answer = async ({ id, method, args }: Request): Promise<void> => {
    try {
      const handler = service[method];
      if (!handler) throw new Error(`The thread has no method named ${method}.`);
      port.postMessage({ id, value: await handler(...args) } satisfies Response);
    } catch (error) {
      const name = error instanceof Error ? error.name : "Error";
      port.postMessage({ id, error: { name, message: reasonOf(error) } } satisfies Response);
    }
  };
  port.on("message", (request: Request) => {
    void answer(request);
  });
}

/** A thread that runs `serve`. If it dies, every call rejects. */
export class Thread<S extends Service> {
  readonly #worker: Worker;
  readonly #pending = new Map<number, PendingCall>();
  #nextId = 0;
  #failure: Error | undefined;

  constructor(file: URL, workerData?: unknown) {
    // The parent's flags, such as a loader of its own, are no use here.
    this.#worker = new Worker(file, { workerData, execArgv: [], resourceLimits: HEAP_LIMITS });
    this.#worker.on("message", (response: Response) => this.#settle(response));
    this.#worker.on("error", (error) => this.#fail(error));
    this.#worker.on("exit", (code) => this.#fail(new Error(`its thread exited with code ${code}`)));
  }

  call<M extends keyof S & string>(method: M, ...args: Parameters<S[M]>): Promise<Awaited<ReturnType<S[M]>>> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = this.#nextId++;
    return new Promise((resolve, reject) => {
      this.#pending.set(id, { resolve: resolve as PendingCall["resolve"], reject });
      this.#worker.postMessage({ id, method, args } satisfies Request);
    });
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }

  #settle({ id, value, error }: Response): void {
    const call = this.#pending.get(id);
    this.#pending.delete(id);
    if (error) call?.reject(Object.assign(new Error(), error));
    else call?.resolve(value);
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const { reject } of this.#pending.values()) reject(this.#failure);
    this.#pending.clear();
  }
}
