import type { ChildProcess } from "node:child_process";
import { intercept } from "./isolation/intercept.ts";
import { builtin } from "./node.ts";
import { send } from "./wire.ts";

/** A detached child leaves the worker's process group, so the parent has to be told of it. */
export function reportDetachedChildren(): void {
  const { prototype } = builtin("node:child_process").ChildProcess;
  intercept(prototype, ["spawn"], (call, [options], child) => {
    const result = call();
    const { pid } = child as ChildProcess;
    if (pid !== undefined && (options as { detached?: boolean }).detached) send({ type: "detached", pid });
    return result;
  });
}
