import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Job, Outcome } from "../../protocol/job.ts";
import type { Reaper } from "./reaper.ts";

/** Runs a job in a new folder, and removes that afterwards, however the job ends. */
export async function runInTemporaryFolder(
  job: Job,
  reaper: Reaper,
  run: (job: Job) => Promise<Outcome>,
): Promise<Outcome> {
  const cwd = mkdtempSync(join(reaper.scratchFolder(), "job-"));
  try {
    return await run({ ...job, cwd });
  } finally {
    // A folder that is still in use does not fail the job. It goes with the scratch folder, when the pool closes.
    await Promise.allSettled([rm(cwd, { recursive: true, force: true, maxRetries: 3 })]);
  }
}
