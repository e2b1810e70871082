import { argvSetup } from "./argv.ts";
import { channelSetup } from "./channel.ts";
import { clockSetup } from "./clock.ts";
import { drawsSetup } from "./draws.ts";
import { nodeGlobalsSetup } from "./node-globals.ts";
import { performanceMarksSetup } from "./performance-marks.ts";
import { processStateSetup } from "./process-state.ts";
import { randomSetup } from "./random.ts";
import { realmBridgeSetup } from "./realm-bridge.ts";
import type { ContextSetup } from "./setup.ts";
import { stackDepthSetup } from "./stack-depth.ts";
import { timersSetup } from "./timers.ts";
import { workingDirectorySetup } from "./working-directory.ts";

/** Every set-up, in the order in which they are applied. */
export const CONTEXT_SETUPS: readonly ContextSetup[] = [
  workingDirectorySetup,
  argvSetup,
  processStateSetup,
  performanceMarksSetup,
  // This defines every global of Node's, so a set-up that replaces one goes after it.
  nodeGlobalsSetup,
  stackDepthSetup,
  channelSetup,
  clockSetup,
  randomSetup,
  // This wraps `Math.random` and `Date`, so a set-up that replaces them goes before it.
  drawsSetup,
  // This pairs the context's constructors with the host's, so a set-up that replaces one goes before it.
  realmBridgeSetup,
  timersSetup,
];
