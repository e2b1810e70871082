import type { Report } from "../model/report.ts";
import type { Reporter } from "../model/reporter.ts";
import type { Project } from "../project/project.ts";
import type { Services } from "../session/services.ts";

/** Why a rerun tests what it does. */
export interface RerunCause {
  /** The files that have changed. */
  changed: string[];
  /** Why every example is tested. */
  everything?: string | undefined;
}

/** What our own clients ask of a ProjectService, beyond its options. */
export interface Client {
  /** Compilers and workers that the service borrows, and does not close. */
  services?: Services;
  /** There will be no second call, so nothing is kept for one. */
  isOneOff?: boolean;
  /** A rerun also tests each example that may have moved, if the report names lines of it. */
  keepsPlacesTrue?: boolean;
  /** Called when a call finds that a file on disk has changed. */
  onFileChange?(): void;
  /** Called before each run. How to print is a setting, and so is not known until the project has been loaded. */
  reporterFor?(project: Project, cause: RerunCause | undefined): Reporter;
  /**
   * Called after each run, before the service gets ready for the next change, which may take a while. `standing` also
   * has the latest result of each example that this run did not test.
   */
  onReport?(latest: Report, standing: Report, project: Project): Promise<void>;
}
