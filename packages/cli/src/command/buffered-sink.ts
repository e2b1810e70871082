import type { Sink } from "tskeptic/service";

const FLUSH_DELAY_MS = 40;

/** Joins writes that come close together. Each write to a pipe wakes its reader, which costs as much as a small example. */
export class BufferedSink implements Sink {
  readonly #target: Sink;
  #buffer = "";
  #timer: NodeJS.Timeout | undefined;

  constructor(target: Sink) {
    this.#target = target;
  }

  write(text: string): void {
    this.#buffer += text;
    this.#timer ??= setTimeout(() => this.flush(), FLUSH_DELAY_MS);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#buffer) this.#target.write(this.#buffer);
    this.#buffer = "";
  }
}
