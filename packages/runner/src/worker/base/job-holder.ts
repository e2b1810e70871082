/**
 * Holds the job that the process is running. A patch on one of Node's objects is installed once and outlasts many
 * jobs, so it is given a holder, and looks the job up at each call.
 */
export class JobHolder<Job> {
  #job: Job | undefined;

  constructor(job?: Job) {
    this.#job = job;
  }

  /** Between two jobs, this is still the one that has ended. */
  get current(): Job {
    if (this.#job === undefined) throw new Error("a patch was called before the process had a job");
    return this.#job;
  }

  set current(job: Job) {
    this.#job = job;
  }
}
