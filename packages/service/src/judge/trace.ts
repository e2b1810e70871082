import { stripVTControlCharacters } from "node:util";
import { getOrCreate, type Observation, type Observed, type Range, type Unit } from "@tskeptic/core";
import type { Message, Outcome } from "tskeptic/runner";

/** What the probe reported for one stated result. */
interface Reports extends Pick<Observed, "values" | "thrown" | "returned"> {
  /** The length of the output where each run of its code began that has not ended. */
  entered: number[];
  /** The stretch of the output that each finished run printed. */
  printed: Range[];
}

/** What the probe saw of one run. */
export class Trace {
  /** Whether the example's own code was reached. */
  readonly begun: boolean;
  /** What was printed from then on. */
  readonly output: string;
  readonly #all: string;
  readonly #reports = new Map<number, Reports>();
  readonly #earlierWrites: Range[] = [];
  /** The length of the output when the example's own code began, and when its last statement ended. */
  #start: number | undefined;
  #end: number | undefined;

  constructor(unit: Unit, { messages, output }: Outcome) {
    this.#all = output;
    for (const message of messages) this.#take(message);
    this.begun = this.#start !== undefined || !unit.followsOn;
    this.output = output.slice(this.#start);
  }

  /** Whether the example's last statement ended. */
  get reachedEnd(): boolean {
    return this.#end !== undefined;
  }

  /** The output with no colour codes: first without what callbacks of earlier code printed, and then with it. */
  get plainOutputs(): [string, string] {
    const starts = [this.#start ?? 0, ...this.#earlierWrites.map(({ end }) => end)];
    const own = starts.map((start, index) => this.#plain(start, this.#earlierWrites[index]?.start));
    return [own.join(""), this.#plain(this.#start)];
  }

  /** `id` is an index into `Unit.stated`. There is nothing for a result that the run did not reach. */
  observed(id: number): Observed | undefined {
    const reports = this.#reports.get(id);
    if (!reports) return undefined;
    const { values, thrown, returned, printed } = reports;
    if (values.length + thrown.length + printed.length === 0 && !returned) return undefined;
    const all = this.#all.length;
    return {
      values,
      thrown,
      returned,
      printed: printed.map(({ start, end }) => this.#plain(start, end)).join(""),
      printedBefore: this.#plain(this.#start, printed[0]?.start ?? 0),
      printedAfter: this.#plain(printed.at(-1)?.end ?? all),
      printedLate: this.#plain(this.#end ?? all),
    };
  }

  #plain(start = 0, end?: number): string {
    return stripVTControlCharacters(this.#all.slice(start, end));
  }

  #take({ data, outputLength }: Message): void {
    // Only the probe writes to an example's channel.
    const observation = data as Observation;
    if (observation.type === "begin") this.#start ??= outputLength;
    else if (observation.type === "end") this.#end = outputLength;
    else if (observation.type === "earlier-write") this.#takeEarlierWrite(observation.edge, outputLength);
    else this.#takeReport(observation, outputLength);
  }

  #takeEarlierWrite(edge: "start" | "end", at: number): void {
    if (this.#start === undefined) return;
    const last = this.#earlierWrites.at(-1);
    if (edge === "start") this.#earlierWrites.push({ start: at, end: at });
    else if (last) last.end = at;
  }

  #takeReport(observation: Extract<Observation, { id: number }>, at: number): void {
    const empty = (): Reports => ({ values: [], thrown: [], returned: false, entered: [], printed: [] });
    const reports = getOrCreate(this.#reports, observation.id, empty);
    switch (observation.type) {
      case "value":
        reports.values.push({ ...observation, printed: "" });
        break;
      case "threw":
        reports.thrown.push({ ...observation, printed: this.#plain(reports.entered.pop() ?? at, at) });
        break;
      case "returned":
        reports.returned = true;
        break;
      case "enter":
        reports.entered.push(at);
        break;
      case "leave": {
        const start = reports.entered.pop() ?? at;
        reports.printed.push({ start, end: at });
        reports.returned = true;
        const value = reports.values.at(-1);
        if (value) value.printed = this.#plain(start, at);
      }
    }
  }
}
