import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { LineIndex } from "../text/lines.ts";
import { UsageError } from "../errors.ts";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The strings in a value that should be one, or a list of them. */
export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

/** Reads a configuration file, which may have comments and trailing commas. */
export function parseConfig(text: string, path: string): JsonObject {
  const errors: ParseError[] = [];
  const value = parseLeniently(text, path, errors) ?? {};
  const [first] = errors;
  if (first) {
    const { line, column } = new LineIndex(text).positionAt(first.offset);
    const words = printParseErrorCode(first.error).replace(/(?<=.)[A-Z]/g, " $&");
    throw new UsageError(`${path}:${line}:${column} is not valid JSON (${words.toLowerCase()}). Correct it there.`);
  }
  if (!isObject(value)) throw new UsageError(`${path} must hold a JSON object.`);
  return value;
}

function parseLeniently(text: string, path: string, errors: ParseError[]): unknown {
  try {
    return parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch (error) {
    // The parser is recursive, so deep nesting overflows the stack.
    if (!(error instanceof RangeError)) throw error;
    throw new UsageError(`${path} is nested too deeply to be read.`, { cause: error });
  }
}
