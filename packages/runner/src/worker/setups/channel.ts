import type { Channel } from "../../protocol/job.ts";
import { builtin } from "../base/builtin.ts";
import type { RunningJob } from "../job/running-job.ts";
import { undefinedNameOf } from "../job/thrown-facts.ts";
import { toThrown } from "../job/thrown.ts";
import type { ContextSetup } from "./setup.ts";

const { inspect, types } = builtin("node:util");

/** Returns what undoes the job's use of the channel. */
export function openChannel(job: RunningJob, global: typeof globalThis): () => void {
  const undos: (() => void)[] = [];
  const channel: Channel = {
    send: (data) => {
      if (!job.ended) job.outbox.send({ type: "message", data, draws: job.draws });
    },
    inspect,
    types,
    undefinedNameOf,
    borrowAsyncHooks(undo) {
      undos.push(undo);
      return builtin("node:async_hooks");
    },
    toThrown,
  };
  Object.defineProperty(global, Symbol.for("tskeptic.channel"), { value: channel });
  return () => undos.forEach((undo) => undo());
}

/** Gives a job that asks for it a `Channel`, through which it sends data to its owner. */
export const channelSetup: ContextSetup = {
  apply(job) {
    return job.options.channel ? { undo: openChannel(job, job.realm.global) } : {};
  },
};
