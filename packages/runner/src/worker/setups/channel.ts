import type { Channel } from "../../protocol/job.ts";
import { builtin } from "../base/builtin.ts";
import type { RunningJob } from "../job/running-job.ts";
import { undefinedNameOf } from "../job/thrown-facts.ts";
import type { ContextSetup } from "./setup.ts";

const { inspect, types } = builtin("node:util");

export function openChannel(job: RunningJob, global: typeof globalThis): void {
  const channel: Channel = {
    send: (data) => {
      if (!job.ended) job.outbox.send({ type: "message", data, draws: job.draws });
    },
    inspect,
    types,
    undefinedNameOf,
  };
  Object.defineProperty(global, Symbol.for("tskeptic.channel"), { value: channel });
}

/** Gives a job that asks for it a `Channel`, through which it sends data to its owner. */
export const channelSetup: ContextSetup = {
  apply(job) {
    if (job.options.channel) openChannel(job, job.realm.global);
    return {};
  },
};
