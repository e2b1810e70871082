import { getOrCreate } from "../collections.ts";
import { digest } from "./digest.ts";

/** An answer, and the digest of its question, as a `Map` takes them. */
export type MemoEntry = [key: string, answer: unknown];

interface MemoOptions {
  isSaved?: boolean;
  isReused?: boolean;
}

/** Answers by question. Each answer is plain data, and is worked out once. */
export class Memo {
  /** Whether its answers are written to the cache. */
  readonly isSaved: boolean;
  /** Whether a later run will get its answers, from the cache or in this process. */
  readonly #isReused: boolean;
  readonly #stored: Map<string, unknown>;
  readonly #asked = new Map<string, Promise<unknown>>();
  readonly #used = new Map<string, unknown>();
  /** The questions that have not been asked since the last `dropUnused`. */
  #unused = new Set<string>();
  #hasGrown = false;

  constructor(stored: Iterable<MemoEntry> = [], { isSaved = true, isReused = isSaved }: MemoOptions = {}) {
    this.#stored = new Map(stored);
    this.isSaved = isSaved;
    this.#isReused = isReused;
  }

  get isEmpty(): boolean {
    return this.#stored.size === 0;
  }

  /** Whether it holds anything that it did not begin with. */
  get hasGrown(): boolean {
    return this.#hasGrown;
  }

  answer<T>(question: readonly string[], work: () => Promise<T>): Promise<T> {
    const key = digest(question);
    this.#unused.delete(key);
    return getOrCreate(this.#asked, key, () => {
      const isStored = this.#stored.has(key);
      const answer = isStored ? Promise.resolve(this.#stored.get(key)) : work();
      const keep = (value: unknown): void => {
        this.#used.set(key, value);
        if (!isStored) this.#hasGrown = true;
      };
      // The caller gets any rejection from `answer`. Here it is only forgotten, so that the question can be asked again.
      answer.then(keep, () => this.#asked.delete(key));
      return answer;
    }) as Promise<T>;
  }

  /** For a question that a run seldom asks twice. Unless the answer is reused, it is not worth its digest or memory. */
  answerAcrossRuns<T>(question: () => readonly string[], work: () => Promise<T>): Promise<T> {
    return this.#isReused ? this.answer(question(), work) : work();
  }

  /** For an answer that the caller must check for itself. It then calls `renew` or `replace`, or leaves it to expire. */
  recall(question: readonly string[]): unknown {
    const key = digest(question);
    return this.#used.get(key) ?? this.#stored.get(key);
  }

  renew(question: readonly string[]): void {
    const key = digest(question);
    if (!this.#used.has(key)) this.#used.set(key, this.#stored.get(key));
  }

  replace(question: readonly string[], answer: unknown): void {
    this.#used.set(digest(question), answer);
    this.#hasGrown = true;
  }

  /** @internal Forgets the answers that nobody has asked for since the last call. Each edit leaves some behind. */
  dropUnused(): void {
    for (const key of this.#unused) {
      this.#asked.delete(key);
      this.#used.delete(key);
    }
    this.#unused = new Set(this.#asked.keys());
  }

  /** The answers that this run has used, and the other stored ones in the order that they came. */
  entries(): { used: MemoEntry[]; unused: MemoEntry[] } {
    return { used: [...this.#used], unused: [...this.#stored].filter(([key]) => !this.#used.has(key)) };
  }
}
