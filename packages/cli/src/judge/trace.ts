import type { Observation, Unit } from "@tskeptic/core";
import type { Message, Outcome } from "tskeptic/runner";

type Seen<T extends Observation["type"]> = Extract<Observation, { type: T }>;

/** What the probe saw of one run. */
export class Trace {
  /** Whether the example's own code was reached. */
  readonly begun: boolean;
  /** What it printed, without what set-up and earlier blocks did. */
  readonly output: string;
  readonly #outcome: Outcome;
  readonly #unit: Unit;
  /** For each step that ended: what it printed, and whether chance or the clock bore on it. */
  readonly #steps = new Map<number, { printed: string; unstable: boolean }>();

  constructor(unit: Unit, outcome: Outcome) {
    [this.#unit, this.#outcome] = [unit, outcome];
    const begin = outcome.messages.find(({ data }) => (data as Observation).type === "begin");
    this.begun = begin !== undefined || !unit.followsOn;
    this.output = outcome.output.slice(begin?.outputLength ?? 0);

    const tainted = new Set<string>();
    let previous: Message | undefined;
    let next = 0;
    for (const message of outcome.messages) {
      const observation = message.data as Observation;
      if (observation.type !== "step") continue;
      // A function declaration has no step of its own, and passes on what it mentions.
      for (; next <= observation.step; next++) {
        const { reads, writes } = unit.steps[next]!;
        const unstable =
          (next === observation.step && message.draws > (previous?.draws ?? 0)) ||
          reads.some((name) => tainted.has(name));
        if (unstable) for (const name of writes) tainted.add(name);
        this.#steps.set(next, {
          printed: outcome.output.slice(previous?.outputLength, message.outputLength),
          unstable,
        });
      }
      previous = message;
    }
  }

  /** Whether any of the example's statements drew on randomness or the clock. */
  get isUnstable(): boolean {
    return [...this.#steps].some(([step, { unstable }]) => unstable && step >= this.#unit.firstOwnStep);
  }

  seen<T extends "value" | "threw" | "returned">(type: T, id: number): Seen<T>[] {
    const observations = this.#outcome.messages.map(({ data }) => data as Observation);
    return observations.filter((item): item is Seen<T> => item.type === type && item.id === id);
  }

  /** `statement` is an index among the example's own. */
  step(statement: number): { printed: string; unstable: boolean } {
    return this.#steps.get(this.#unit.firstOwnStep + statement) ?? { printed: "", unstable: false };
  }
}
