import type { Frame, Thrown } from "../../protocol/job.ts";
import { restoreQuotation } from "../transform/esm.ts";
import { positionAt } from "../transform/positions.ts";
import { originalPosition } from "../transform/edits.ts";
import type { ModuleGraph } from "./graph.ts";
import { isModule, type ModuleNode, type StaticImport } from "./module-node.ts";

/** Adds an outermost frame, at `offset` in the module's code. */
export function withFrame(thrown: Thrown, { path, source }: ModuleNode, offset: number): Thrown {
  const code = "code" in source ? source.code : "";
  const frame: Frame = { file: path, ...positionAt(code, offset) };
  return { ...thrown, frames: [...thrown.frames, frame] };
}

/** Adds a frame at the first import through which `entry` reaches the module that failed. */
export function withImportFrame(thrown: Thrown, entry: ModuleNode, failedId: number): Thrown {
  const visited = new Set<ModuleNode>();
  function reachesFailed({ target }: StaticImport): boolean {
    if (!isModule(target) || visited.has(target)) return false;
    visited.add(target);
    return target.id === failedId || target.staticImports.some(reachesFailed);
  }
  const found = entry.staticImports.find(reachesFailed);
  return found ? withFrame(thrown, entry, found.request.specifierStart) : thrown;
}

/** Maps the frames and the message of an error in compiled scripts back to the code as it was supplied or read. */
export function toOriginalCode(thrown: Thrown, graph: ModuleGraph, entry: ModuleNode): Thrown {
  const [innermost] = thrown.frames;
  const thrower = innermost && graph.atPath(innermost.file, entry)?.source;
  const message = thrower?.format === "module" ? restoreQuotation(thrown.message, thrower) : thrown.message;
  const frames = thrown.frames.map((frame) => {
    const source = graph.atPath(frame.file, entry)?.source;
    return source && "edits" in source ? { ...frame, ...originalPosition(source.code, source.edits, frame) } : frame;
  });
  return { ...thrown, message, frames };
}
