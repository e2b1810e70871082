import { randomUUID } from "node:crypto";
import type { WorkerReport } from "../../protocol/messages.ts";
import { isParseFailure } from "../base/errors.ts";

export interface OutputListener {
  onOutput(text: string): void;
  onReport(report: WorkerReport): void;
  /** Another process that shares the pipe wrote into the middle of a report, which is lost. */
  onGarbledReport(): void;
}

/** A string that no job prints by chance, and whose first character is rare in text. */
export const createMarker = (): string => `\0${randomUUID().slice(0, 13)}`;

function parseReport(line: string): WorkerReport | undefined {
  // What another process writes into a report may leave it valid JSON, but does not leave it the same length.
  const [, length, json = ""] = /^(\d+) (\{.*)$/s.exec(line) ?? [];
  if (json.length !== Number(length)) return undefined;
  try {
    return JSON.parse(json) as WorkerReport;
  } catch (error) {
    if (!isParseFailure(error)) throw error;
    return undefined;
  }
}

/** Separates a process's reports from the output that they travel in. A report is a line: `marker`, a length, and JSON. */
export class ReportParser {
  readonly #marker: string;
  readonly #listener: OutputListener;
  /** The start of a report, or of what may be a marker, whose rest has not yet arrived. */
  #buffer = "";

  constructor(marker: string, listener: OutputListener) {
    this.#marker = marker;
    this.#listener = listener;
  }

  write(chunk: string): void {
    this.#buffer += chunk;
    for (let start = this.#nextMarker(); start >= 0; start = this.#nextMarker()) {
      this.#emitOutput(start);
      const end = this.#buffer.indexOf("\n");
      if (end < 0) return;
      const line = this.#buffer.slice(this.#marker.length, end);
      this.#buffer = this.#buffer.slice(end + 1);
      const report = parseReport(line);
      if (report === undefined) this.#listener.onGarbledReport();
      else this.#listener.onReport(report);
    }
    this.#emitOutput(this.#partialMarkerStart() ?? this.#buffer.length);
  }

  #nextMarker(): number {
    return this.#buffer.indexOf(this.#marker);
  }

  #partialMarkerStart(): number | undefined {
    const start = this.#buffer.lastIndexOf(this.#marker.charAt(0));
    return start >= 0 && this.#marker.startsWith(this.#buffer.slice(start)) ? start : undefined;
  }

  /** Passes on the first `length` characters of the buffer as output. */
  #emitOutput(length: number): void {
    if (length === 0) return;
    const text = this.#buffer.slice(0, length);
    this.#buffer = this.#buffer.slice(length);
    this.#listener.onOutput(text);
  }
}
