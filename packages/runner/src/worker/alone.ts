import type { Network } from "../protocol/job.ts";
import { guardNetwork, setNetwork, wasRefused } from "./network/guard.ts";
import { JobChannel } from "./channel.ts";
import { reportDetachedChildren } from "./children.ts";
import { Life } from "./life.ts";
import { startPulse } from "./pulse.ts";

/** Readies a Node process for the one job that it will run, in its main realm. */
export function liveAlone(network: Network, channel: boolean): Life {
  setNetwork(network);
  if (network !== "all") guardNetwork();
  reportDetachedChildren();
  if (channel) new JobChannel(globalThis, () => life.ended).coverAll();
  const life: Life = new Life({
    explain: () => (wasRefused() ? { suspect: "network" } : {}),
    halt: () => false,
    reusable: () => false,
    release: () => {},
  });
  startPulse(() => {});
  return life;
}
