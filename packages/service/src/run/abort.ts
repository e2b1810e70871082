import { once } from "node:events";

/** The work's result, unless the signal is aborted first: then it rejects with the signal's reason. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  const aborted = async (): Promise<never> => {
    if (!signal.aborted) await once(signal, "abort");
    throw signal.reason;
  };
  return Promise.race([aborted(), work]);
}
