import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import type { Frame, Thrown } from "../../protocol/job.ts";
import { builtin } from "../base/builtin.ts";
import { tryForeignCode } from "../base/try-foreign.ts";
import { factsOf } from "./thrown-facts.ts";

/** The `Error.stackTraceLimit` of every job: deep enough to reach the job's own code from far inside a library. */
export const STACK_DEPTH = 100;

const NAMED_FRAME = /^\s+at (?:async )?(?<name>.*?) \((?<where>.+):(?<line>\d+):(?<column>\d+)\)$/;
const UNNAMED_FRAME = /^\s+at (?:async )?(?<where>.+):(?<line>\d+):(?<column>\d+)$/;
/** Node puts the place of a syntax error above the stack, with a caret under the column. */
const SYNTAX_ERROR_PLACE = /^(?<where>.+):(?<line>\d+)\n.*\n(?<indent>[ \t]*)\^*\n/;

/** Gives no frame for a place that is in Node, or in the bundle that this file is part of. */
function jobFrame(where: string, line: number, column: number, name?: string): Frame[] {
  const file = where.startsWith("file:") ? fileURLToPath(where) : where;
  const isJobFile = isAbsolute(file) && file !== __filename;
  // Line 0 is the heading that a module is compiled with.
  if (!isJobFile || line < 1) return [];
  const isNamed = name && !name.endsWith("<anonymous>");
  return [{ file, line, column, ...(isNamed && { name }) }];
}

function parseFrame(text: string): Frame[] {
  const match = NAMED_FRAME.exec(text) ?? UNNAMED_FRAME.exec(text);
  const { name, where, line, column } = match?.groups ?? {};
  if (where === undefined || text.includes("eval at ")) return [];
  return jobFrame(where, Number(line), Number(column), name);
}

function syntaxErrorFrame(stack: string): Frame[] {
  const { where, line, indent } = SYNTAX_ERROR_PLACE.exec(stack)?.groups ?? {};
  if (where === undefined || indent === undefined) return [];
  return jobFrame(where, Number(line), indent.length + 1);
}

function framesOf(stack: string, message: string): Frame[] {
  // A message of several lines may quote another stack, whose frames are not this error's.
  const messageStart = message.includes("\n") ? stack.indexOf(message) : -1;
  const trace = messageStart < 0 ? stack : stack.slice(messageStart + message.length);
  return [...syntaxErrorFrame(stack), ...trace.split("\n").flatMap(parseFrame)];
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

/**
 * Turns anything that can be thrown into data, even a value whose getters throw. `networkErrors` has the code of each
 * connection that the job failed to make, by its message, since a library may keep only that in an error of its own.
 */
export function toThrown(value: unknown, networkErrors: Iterable<[message: string, code: string]> = []): Thrown {
  const uninspectable = { name: "", message: "a value that cannot be inspected", frames: [] };
  const thrown = tryForeignCode(() => describe(value), uninspectable);
  const quotedCodes = [...networkErrors]
    .filter(([message]) => thrown.message.includes(message))
    .map(([, code]) => code);
  return { ...thrown, ...tryForeignCode(() => factsOf(value, quotedCodes), {}) };
}
