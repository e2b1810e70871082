import type { Root } from "mdast";
import { isObject } from "../../base/files/json.ts";
import type { Range } from "../../base/text/lines.ts";
import { MarkdownError } from "./block.ts";
import { positionOf } from "./position.ts";

/** The `doctest` key of a document's front matter. */
export interface FrontMatterSetting {
  range: Range;
  value: unknown;
}

/** The key's line, and the indented lines and list items under it. */
const DOCTEST_KEY = /^["']?doctest["']?[ \t]*:.*(?:\n[ \t-].*)*/m;

/** Only our key is parsed: the rest is the docs site's, and may be in its own dialect. */
export async function readFrontMatter({ children: [first] }: Root): Promise<FrontMatterSetting | undefined> {
  if (first?.type !== "yaml") return undefined;
  const match = DOCTEST_KEY.exec(first.value);
  if (!match) return undefined;
  const [entry] = match;
  const start = positionOf(first).start.offset + "---\n".length + match.index;
  const { default: yaml } = await import("yaml");
  try {
    const parsed: unknown = yaml.parse(entry);
    return { range: { start, end: start + entry.length }, value: isObject(parsed) ? parsed.doctest : undefined };
  } catch (error) {
    // An alias with no anchor is a ReferenceError, and nesting without end a RangeError.
    const isBadYaml = error instanceof yaml.YAMLError || error instanceof ReferenceError || error instanceof RangeError;
    if (!isBadYaml) throw error;
    throw new MarkdownError(`its front matter is not YAML: ${error.message.replace(/\n[^]*/, "")}`, start);
  }
}
