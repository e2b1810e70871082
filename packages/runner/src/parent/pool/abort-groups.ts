import type { PendingOutcome } from "./pending-outcome.ts";

interface Group {
  members: Set<PendingOutcome>;
  listener: () => void;
}

/** A pool's unsettled jobs, by the signal that aborts them. A signal gets one listener, since Node warns of many. */
export class AbortGroups {
  readonly #bySignal = new Map<AbortSignal | undefined, Group>();
  readonly #afterAbort: () => void;

  /** `afterAbort` is called when a signal has aborted its jobs. */
  constructor(afterAbort: () => void) {
    this.#afterAbort = afterAbort;
  }

  /** Holds a job until it settles. */
  add(pending: PendingOutcome, signal: AbortSignal | undefined): void {
    const { members, listener } = this.#bySignal.get(signal) ?? this.#createGroup(signal);
    members.add(pending);
    pending.onSettled(() => {
      members.delete(pending);
      if (members.size > 0) return;
      this.#bySignal.delete(signal);
      signal?.removeEventListener("abort", listener);
    });
  }

  abortAll(createReason: () => Error): void {
    for (const { members } of this.#bySignal.values()) {
      for (const pending of members) pending.abort(createReason());
    }
  }

  #createGroup(signal: AbortSignal | undefined): Group {
    const members = new Set<PendingOutcome>();
    const listener = (): void => {
      for (const pending of members) pending.abort(signal?.reason);
      this.#afterAbort();
    };
    const group = { members, listener };
    this.#bySignal.set(signal, group);
    signal?.addEventListener("abort", listener);
    return group;
  }
}
