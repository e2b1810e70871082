import { getOrCreate } from "@tskeptic/core";
import type { Report } from "../model/report.ts";

/** Times each stage from its first start to its last end. */
export class Stopwatch {
  readonly #spans = new Map<string, { start: number; end: number }>();
  readonly #start: number;

  /** `start` is by `Date.now()`. */
  constructor(start: number) {
    this.#start = performance.now() - (Date.now() - start);
    this.#spans.set("discover", { start: this.#start, end: performance.now() });
  }

  async time<T>(stage: string, work: () => Promise<T>): Promise<T> {
    const span = getOrCreate(this.#spans, stage, () => ({ start: performance.now(), end: performance.now() }));
    const result = await work();
    span.end = performance.now();
    return result;
  }

  read(): Report["timings"] {
    const stages = Array.from(this.#spans, ([stage, { start, end }]) => [stage, Math.round(end - start)] as const);
    return { ...Object.fromEntries(stages), total: Math.round(performance.now() - this.#start) };
  }
}
