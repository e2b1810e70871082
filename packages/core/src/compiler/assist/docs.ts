// A symbol's doc comment as Markdown.
import type { Checker, JSDocTagInfo, Symbol as NativeSymbol } from "typescript-native/async";

/** The text of these begins with a name. */
const NAMING_TAGS = ["param", "template", "typeParam", "property"];

export async function docsOf(symbol: NativeSymbol, checker: Checker, withTags: boolean = true): Promise<string> {
  const [summary, tags] = await Promise.all([
    checker.getDocumentationCommentOfSymbol(symbol),
    withTags ? checker.getJsDocTagsOfSymbol(symbol) : [],
  ]);
  // Each overload may repeat the others' tags.
  return [...new Set([summary, ...tags.map(tagText)])].filter(Boolean).join("\n\n");
}

function tagText({ name, text = "" }: JSDocTagInfo): string {
  const label = `_@${name}_`;
  if (text === "") return label;
  if (name === "example") return `${label}\n\n${/^\s*(?:```|~~~)/m.test(text) ? text : `\`\`\`ts\n${text}\n\`\`\``}`;
  if (NAMING_TAGS.includes(name)) return `${label} ${text.replace(/^(\S+)\s*(?:-\s+)?/, "`$1` ")}`;
  return `${label} ${text}`;
}
