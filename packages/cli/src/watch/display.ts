import type { Report, Reporter } from "tskeptic/service";
import type { Project, RerunCause } from "@tskeptic/service";

/** How `--watch` shows its runs. */
export interface Display {
  /** Called before each run. What it returns gets all of the run's events but `end`. */
  reporterFor(project: Project, cause: RerunCause | undefined): Reporter;
  /** `standing` also has the examples that this run did not test. */
  showReport(latest: Report, standing: Report): void;
  showError(error: unknown): void;
}
