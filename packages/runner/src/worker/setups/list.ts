import { argvSetup } from "./argv.ts";
import { channelSetup } from "./channel.ts";
import { clockSetup } from "./clock.ts";
import { defineSetup } from "./define.ts";
import { domSetup } from "./dom.ts";
import { drawsSetup } from "./draws.ts";
import { importMetaEnvSetup } from "./import-meta-env.ts";
import { nodeGlobalsSetup } from "./node-globals.ts";
import { performanceMarksSetup } from "./performance-marks.ts";
import { preloadSetup } from "./preload.ts";
import { processStateSetup } from "./process-state.ts";
import { randomSetup } from "./random.ts";
import { realmBridgeSetup } from "./realm-bridge.ts";
import type { ContextSetup } from "./setup.ts";
import { stackDepthSetup } from "./stack-depth.ts";
import { tempdirSetup } from "./tempdir.ts";
import { timersSetup } from "./timers.ts";
import { touchesSetup } from "./touches.ts";
import { workingDirectorySetup } from "./working-directory.ts";

/** Every set-up, in the order in which they are applied. */
export const CONTEXT_SETUPS: readonly ContextSetup[] = [
  workingDirectorySetup,
  tempdirSetup,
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
  touchesSetup,
  timersSetup,
  domSetup,
  importMetaEnvSetup,
  // This may replace what the two before it give.
  defineSetup,
  // This runs the project's code, which is to find the context complete.
  preloadSetup,
];
