import type { Package } from "./package.ts";

/** A string that holds JSON is read as JSON, as in Vite's `define`. Any other stands for itself. */
function constantValue(given: unknown): unknown {
  if (typeof given !== "string") return given;
  try {
    return JSON.parse(given);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return given;
  }
}

/** The names and values of the `define` setting. */
export function constantsOf({ settings }: Package): [name: string, value: unknown][] {
  return Object.entries(settings.define ?? {}).map(([name, given]) => [name, constantValue(given)]);
}
