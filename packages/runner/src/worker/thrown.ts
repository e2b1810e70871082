import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import type { Frame, Thrown } from "../protocol/job.ts";
import { builtin } from "./node.ts";

const FRAME = /^\s+at (?:async )?(?:(.*?) \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/;
/** Node puts the place of a syntax error above the stack, with a caret under the column. */
const SYNTAX_PLACE = /^(.+):(\d+)\n.*\n([ \t]*)\^*\n/;

function toFrame(where: string, line: number, column: number, name?: string): Frame[] {
  const file = where.startsWith("file:") ? fileURLToPath(where) : where;
  // Line 0 is the heading that a module is compiled with.
  if (!isAbsolute(file) || file === __filename || line < 1) return [];
  return [{ file, line, column, ...(name && !name.endsWith("<anonymous>") && { name }) }];
}

function framesOf(stack: string, message: string): Frame[] {
  const place = SYNTAX_PLACE.exec(stack);
  // A message may quote another stack.
  const quoted = message.includes("\n") ? stack.indexOf(message) : -1;
  const frames = (quoted < 0 ? stack : stack.slice(quoted + message.length)).split("\n").flatMap((text) => {
    const match = FRAME.exec(text);
    if (!match || text.includes("eval at ")) return [];
    return toFrame((match[2] ?? match[5])!, Number(match[3] ?? match[6]), Number(match[4] ?? match[7]), match[1]);
  });
  return place ? [...toFrame(place[1]!, Number(place[2]), place[3]!.length + 1), ...frames] : frames;
}

function describe(value: unknown): Thrown {
  const { inspect, types } = builtin("node:util");
  const { name, message, code, stack } = Object(value) as Record<string, unknown>;
  const isError = types.isNativeError(value) || value instanceof Error || typeof stack === "string";
  if (!isError) return { name: "", message: typeof value === "string" ? value : inspect(value), frames: [] };
  const text = typeof message === "string" ? message : inspect(message);
  return {
    name: typeof name === "string" && name ? name : "Error",
    message: text,
    ...(typeof code === "string" && { code }),
    frames: typeof stack === "string" ? framesOf(stack, text) : [],
  };
}

/** Turns anything that can be thrown into data, even what throws when it is looked at. */
export function toThrown(value: unknown): Thrown {
  try {
    return describe(value);
  } catch {
    return { name: "", message: "a value that cannot be inspected", frames: [] };
  }
}
