import type { Answer, JobOrder, Question, Shipment } from "../../protocol/messages.ts";
import type { OrderReader } from "./order-reader.ts";
import type { Outbox } from "./outbox.ts";

/** Sorts what the parent sends: jobs wait in a queue, and an answer goes to the caller that asked for it. */
export class Inbox {
  readonly #reader: OrderReader;
  readonly #outbox: Outbox;
  readonly #onModules: (modules: Shipment) => void;
  readonly #queue: JobOrder[] = [];
  #round = 0;

  /** `onModules` is given the modules of every order, even of a job that is handed back: none is sent twice. */
  constructor(reader: OrderReader, outbox: Outbox, onModules: (modules: Shipment) => void) {
    this.#reader = reader;
    this.#outbox = outbox;
    this.#onModules = onModules;
  }

  /** Blocks until there is a job. */
  nextJob(): JobOrder {
    for (;;) {
      const job = this.#queue.shift();
      if (!job) this.#receive();
      else if (job.round === this.#round) return job;
    }
  }

  /** Drops the queued jobs, and any that are on their way. The parent gives them to other workers. */
  handBackJobs(): void {
    this.#round++;
  }

  /** Blocks until the parent has answered. */
  ask(question: Question): Answer {
    this.#outbox.queue({ type: "question", question });
    for (;;) {
      const answer = this.#receive();
      if (answer) return answer;
    }
  }

  /** Reads one order, and returns it if it is an answer. */
  #receive(): Answer | undefined {
    const order = this.#reader.next(() => this.#outbox.flush());
    if (order.type === "setup") return undefined;
    this.#onModules(order);
    if (order.type === "answer") return order;
    this.#queue.push(order);
    return undefined;
  }
}
