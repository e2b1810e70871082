import type { Report, Reporter } from "tskeptic/service";
import type { Project, RerunCause } from "@tskeptic/service";
import { createOutputs } from "../terminal/outputs.ts";
import { printError, type Terminal } from "../terminal/terminal.ts";
import type { Display } from "./display.ts";

/** For a pipe or a log: one report after another, each with only the examples that were tested. */
export class LogDisplay implements Display {
  readonly #terminal: Terminal;
  /** Unset for a rerun that has nothing to test, which prints nothing. */
  #reporter: Reporter | undefined;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  reporterFor(project: Project, cause: RerunCause | undefined): Reporter {
    const reporter = createOutputs(project, this.#terminal.stdout, this.#terminal.env);
    return (event) => {
      if (event.type === "start") this.#reporter = cause && event.examples.length === 0 ? undefined : reporter;
      this.#reporter?.(event);
    };
  }

  showReport(latest: Report, standing: Report): void {
    if (!this.#reporter) return;
    this.#reporter({ type: "end", report: latest });
    this.#printWaiting(standing.summary.failed - latest.summary.failed);
  }

  showError(error: unknown): void {
    printError(error, this.#terminal);
    this.#printWaiting(0);
  }

  #printWaiting(earlierFailures: number): void {
    const reminder = earlierFailures > 0 ? `${earlierFailures} failing from earlier runs. ` : "";
    this.#terminal.stderr.write(`${reminder}Waiting for changes.\n`);
  }
}
