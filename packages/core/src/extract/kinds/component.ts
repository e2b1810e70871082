import type { Language } from "../../model/language.ts";
import type { DocumentKind } from "./document-kind.ts";
import { source } from "./source.ts";

/** An HTML comment, or a script with its attributes and its code. An attribute such as `generic` may hold a `>`. */
const COMMENT_OR_SCRIPT = /<!--[^]*?-->|(<script(?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?>)([^]*?)<\/script\s*>/g;

/** Vue's and Svelte's single-file components, whose examples are in the doc comments of their scripts. */
export const component: DocumentKind = {
  ...source,
  name: "component",
  formats: ["Vue", "Svelte"],
  files: /\.(vue|svelte)$/i,
  async collect({ text }, collector) {
    const { collectComments } = await import("../comments/collect.ts");
    const { code, language } = scriptsOf(text);
    // The compiler cannot load the file, so no example can be given what it declares.
    await collectComments(code, language, collector, { importable: false });
  },
};

/** The scripts at their own offsets, with spaces for all else. */
function scriptsOf(text: string): { code: string; language: Language } {
  let code = "";
  let language: Language = "js";
  for (const { 1: tag, 2: script = "", index } of text.matchAll(COMMENT_OR_SCRIPT)) {
    if (tag === undefined || /\stype=["'][^"']*json/.test(tag)) continue;
    code = `${code.padEnd(index + tag.length - 1)}\n${script};`;
    const named = /\slang=["']?(tsx|jsx|ts|typescript)\b/.exec(tag)?.[1];
    if (named) language = named === "tsx" || named === "jsx" ? named : "ts";
  }
  return { code, language };
}
