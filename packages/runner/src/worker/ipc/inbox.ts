import type { Answer, JobMessage, Question, ModuleBatch } from "../../protocol/messages.ts";
import type { MessageReader } from "./message-reader.ts";
import type { Outbox } from "./outbox.ts";

/** Sorts what the parent sends: jobs wait in a queue, and an answer goes to the caller that asked for it. */
export class Inbox {
  readonly #reader: MessageReader;
  readonly #outbox: Outbox;
  readonly #onModules: (modules: ModuleBatch) => void;
  readonly #queue: JobMessage[] = [];
  #round = 0;

  /** `onModules` is given the modules of every message, even of a job that is handed back: none is sent twice. */
  constructor(reader: MessageReader, outbox: Outbox, onModules: (modules: ModuleBatch) => void) {
    this.#reader = reader;
    this.#outbox = outbox;
    this.#onModules = onModules;
  }

  /** Blocks until there is a job. */
  nextJob(): JobMessage {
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

  /** Reads one message, and returns it if it is an answer. */
  #receive(): Answer | undefined {
    const message = this.#reader.next(() => this.#outbox.flush());
    if (message.type === "setup") return undefined;
    this.#onModules(message);
    if (message.type === "answer") return message;
    this.#queue.push(message);
    return undefined;
  }
}
