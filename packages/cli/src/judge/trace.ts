import { getOrCreate, type Observation, type Observed, type Unit } from "@tskeptic/core";
import type { Message, Outcome } from "tskeptic/runner";

/** What the probe reported for one stated result. */
type Reports = Pick<Observed, "values" | "thrown" | "returned">;

/** A top-level statement that has ended. */
interface Step {
  printed: string;
  /** It drew on randomness or the clock, or read a variable that was written by a statement that did. */
  unstable: boolean;
}

/** What the probe saw of one run. */
export class Trace {
  /** Whether the example's own code was reached. */
  readonly begun: boolean;
  /** What it printed, without what set-up and earlier blocks did. */
  readonly output: string;
  readonly #reports: ReadonlyMap<number, Reports>;
  /** The example's own, as far as they ended. */
  readonly #steps: readonly Step[];

  constructor(unit: Unit, outcome: Outcome) {
    const begin = outcome.messages.find((message) => observationIn(message).type === "begin");
    this.begun = begin !== undefined || !unit.followsOn;
    this.output = outcome.output.slice(begin?.outputLength ?? 0);
    this.#reports = reportsById(outcome.messages.map(observationIn));
    this.#steps = endedSteps(unit, outcome).slice(unit.firstOwnStep);
  }

  /** Whether any of the example's statements drew on randomness or the clock. */
  get isUnstable(): boolean {
    return this.#steps.some(({ unstable }) => unstable);
  }

  /** `id` is an index into `Unit.stated`. There is nothing for a result that the run did not reach. */
  reportsFor(id: number): Reports | undefined {
    return this.#reports.get(id);
  }

  /** `statement` is an index among the example's own. Nothing is known of one whose end was not reported. */
  step(statement: number): Step {
    return this.#steps[statement] ?? { printed: "", unstable: false };
  }
}

/** Only the probe writes to an example's channel. */
function observationIn({ data }: Message): Observation {
  return data as Observation;
}

function reportsById(observations: readonly Observation[]): Map<number, Reports> {
  const byId = new Map<number, Reports>();
  for (const observation of observations) {
    if (!("id" in observation)) continue;
    const reports = getOrCreate(byId, observation.id, (): Reports => ({ values: [], thrown: [], returned: false }));
    if (observation.type === "value") reports.values.push(observation.value);
    else if (observation.type === "threw") reports.thrown.push(observation);
    else reports.returned = true;
  }
  return byId;
}

/** The steps that ended, in the order of `Unit.steps`. */
function endedSteps(unit: Unit, { messages, output }: Outcome): Step[] {
  const steps: Step[] = [];
  const taintedNames = new Set<string>();
  let previous: Pick<Message, "draws" | "outputLength"> = { draws: 0, outputLength: 0 };
  for (const message of messages) {
    const observation = observationIn(message);
    if (observation.type !== "step") continue;
    const printed = output.slice(previous.outputLength, message.outputLength);
    const drew = message.draws > previous.draws;
    // A function declaration reports no end. It is taken with the next statement that does, and passes on any taint.
    for (const { reads, writes } of unit.steps.slice(steps.length, observation.step + 1)) {
      const isReportedStep = steps.length === observation.step;
      const unstable = (isReportedStep && drew) || reads.some((name) => taintedNames.has(name));
      if (unstable) for (const name of writes) taintedNames.add(name);
      steps.push({ printed, unstable });
    }
    previous = message;
  }
  return steps;
}
