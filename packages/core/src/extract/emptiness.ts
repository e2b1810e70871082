import jsTokens from "js-tokens";
import { without, type Excerpt } from "../base/text/excerpt.ts";
import { isTrivia } from "../base/text/words.ts";
import { cutsIn } from "./cuts.ts";

/** The compiler follows this comment, and reports a package or a file that is not there. */
const REFERENCE = /^\/\/\/\s*<reference\s/;
/** With this, twoslash shows what the compiler emits, in place of the code. */
const SHOWS_EMIT = /^[ \t]*\/\/ ?@showEmit\b/m;

/**
 * Why an example would pass without its reader's being shown anything that was tested. A comment that stands alone may
 * be a docs site's directive, which puts code there that we have not seen.
 */
export function whyEmpty(code: Excerpt): string | undefined {
  if (code.text.trim() === "") return "This example is empty, so it tests nothing.";
  const cure = "If a docs site puts code here, that is not tested. Otherwise mark the block `ignore`.";
  if (!hasCode(code.text)) return `This example has only comments, so it tests nothing. ${cure}`;
  const showsCode = SHOWS_EMIT.test(code.text) || hasCode(without(code, cutsIn(code.text)).text);
  return showsCode ? undefined : `All of this example's code is cut, so it shows nothing that is tested. ${cure}`;
}

function hasCode(text: string): boolean {
  for (const token of jsTokens(text)) {
    if (!isTrivia(token) || REFERENCE.test(token.value)) return true;
  }
  return false;
}
