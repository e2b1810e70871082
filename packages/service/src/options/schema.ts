import { SETTINGS } from "./declarations.ts";

/**
 * The JSON schema of the `doctest` field of package.json, which is also published as `tskeptic/schema.json`.
 *
 * @public
 * @example
 * ```ts
 * import { settingsSchema } from "tskeptic";
 *
 * "exclude" in settingsSchema().properties; // => true
 * ```
 */
export function settingsSchema(): { properties: Record<string, object>; [keyword: string]: unknown } {
  const properties: Record<string, object> = { $schema: { type: "string" } };
  for (const { name, type, summary } of SETTINGS) properties[name] = { description: summary, ...type.schema };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "tskeptic settings",
    type: "object",
    additionalProperties: false,
    properties,
  };
}
