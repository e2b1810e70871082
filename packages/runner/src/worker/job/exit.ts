import type { Ending } from "../../protocol/job.ts";

/** What Node exits with when its event loop empties during a top-level `await`. */
const UNSETTLED_CODE = 13;
const UNSETTLED: Ending = {
  kind: "exit",
  code: UNSETTLED_CODE,
  message: "a top-level await never settled: nothing was left running that could settle its promise",
};

interface StateAtExit {
  code: number;
  /** The job called `process.exit`. */
  calledExit: boolean;
  /** The entry ran to its end, or threw. */
  entrySettled: boolean;
}

/** How a job ended, if it came to the process's exit with no uncaught error. */
export function endingAtExit({ code, calledExit, entrySettled }: StateAtExit): Ending {
  const isStillAwaiting = !entrySettled && !calledExit;
  if (isStillAwaiting && (code === 0 || code === UNSETTLED_CODE)) return UNSETTLED;
  if (code === 0) return { kind: "finished" };
  const message = calledExit ? `it called process.exit(${code})` : `it ended with process.exitCode set to ${code}`;
  return { kind: "exit", code, message };
}
