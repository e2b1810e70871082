import type { WorkerReport } from "../../protocol/messages.ts";
import { exitAtOnce, writeToParent } from "./pipes.ts";

// These are taken now, since a job may replace them.
const { stringify } = JSON;
const toBytes = Buffer.from.bind(Buffer) as (text: string) => Buffer;

/** A replacer that bypasses `toJSON`, which a job may have given to every array or object. */
function ignoringToJson(this: Record<string, unknown>, key: string): unknown {
  return this[key];
}

/** Writes to the parent. Reports share a pipe with the job's output, and each is a line that starts with `marker`. */
export class Outbox {
  readonly #marker: string;
  #unsent = "";

  constructor(marker: string) {
    this.#marker = marker;
  }

  /** Writes a job's output. */
  print(bytes: Uint8Array): void {
    writeToParent(bytes);
  }

  /** Holds a report back until the next flush, which saves a write. */
  queue(report: WorkerReport): void {
    const json = stringify(report, ignoringToJson);
    this.#unsent += `${this.#marker}${json.length} ${json}\n`;
  }

  send(report: WorkerReport): void {
    this.queue(report);
    this.flush();
  }

  flush(): void {
    const bytes = toBytes(this.#unsent);
    this.#unsent = "";
    writeToParent(bytes);
  }

  /** Sends what is queued and ends the process, without running any listener. */
  quit(): never {
    this.flush();
    return exitAtOnce(0);
  }
}
