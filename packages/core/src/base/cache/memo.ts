import { digest } from "./digest.ts";

/** Answers by question. Each answer is plain data, and is worked out once. */
export class Memo {
  readonly #stored: Map<string, unknown>;
  readonly #asked = new Map<string, Promise<unknown>>();
  readonly #used = new Map<string, unknown>();
  #learned = 0;

  constructor(stored: Iterable<[string, unknown]> = []) {
    this.#stored = new Map(stored);
  }

  get isEmpty(): boolean {
    return this.#stored.size === 0;
  }

  /** Whether it holds anything that it did not begin with. */
  get hasGrown(): boolean {
    return this.#learned > 0;
  }

  answer<T>(question: readonly string[], work: () => Promise<T>): Promise<T> {
    const key = digest(question);
    if (!this.#asked.has(key)) {
      const known = this.#stored.has(key);
      const answer = known ? Promise.resolve(this.#stored.get(key)) : work();
      const keep = (value: unknown): void => {
        this.#used.set(key, value);
        if (!known) this.#learned++;
      };
      answer.then(keep, () => this.#asked.delete(key));
      this.#asked.set(key, answer);
    }
    return this.#asked.get(key) as Promise<T>;
  }

  /** What was used, then the rest, most recent first. */
  entries(): { used: [string, unknown][]; unused: [string, unknown][] } {
    return { used: [...this.#used], unused: [...this.#stored].filter(([key]) => !this.#used.has(key)) };
  }
}
