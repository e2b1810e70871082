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
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  if (errors[0]) {
    const { line, column } = new LineIndex(text).positionAt(errors[0].offset);
    const cause = printParseErrorCode(errors[0].error)
      .replace(/(?<=.)[A-Z]/g, " $&")
      .toLowerCase();
    throw new UsageError(`${path}:${line}:${column} is not valid JSON (${cause}). Correct it there.`);
  }
  if (!isObject(value)) throw new UsageError(`${path} must hold a JSON object.`);
  return value;
}
