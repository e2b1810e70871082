import jsTokens from "js-tokens";
import { isTrivia } from "../../base/text/words.ts";
import { isJavaScript, type Language } from "../../model/language.ts";
import { isExampleComment, type DocComment } from "./doc-comment.ts";

/** The start of an exported declaration, as far as its name. */
const EXPORTED =
  /\s*export (default )?(?:(?:declare|async|abstract) )*(?:function(?: ?\* ?| )|(?:class|interface|type|enum|const enum|const|let) )(?!extends\b|implements\b|enum\b)([A-Za-z_$][\w$]*)(?=[\s(<:={])/y;

/** After these, tokens alone cannot tell a division from a regular expression, as in `xs[0]! / n`. */
const MAY_END_OPERAND = new Set(["!", ">", ">>", ")", "}", "void"]);

/**
 * A shortcut for a file whose examples all stand on exported top-level declarations. Tokens are enough to find those,
 * and on a library of large files a parse would add about a tenth to the whole run. Whatever is not certain gives
 * `undefined`, and the parser decides. A property test holds the two to the same results.
 */
export function plainComments(text: string, language: Language): DocComment[] | undefined {
  if (mayHoldJsx(text, language)) return undefined;
  const comments: DocComment[] = [];
  let end = 0;
  let depth = 0;
  let previous = "";
  for (const token of jsTokens(text)) {
    const { type, value } = token;
    end += value.length;
    const mayBeMisread =
      type === "RegularExpressionLiteral" ? MAY_END_OPERAND.has(previous) : value === "/" && previous === "}";
    if (mayBeMisread) return undefined;
    if (!isTrivia(token)) previous = value;
    if (type === "Punctuator") {
      if (value === "{" || value === "(" || value === "[") depth++;
      else if (value === "}" || value === ")" || value === "]") depth--;
    } else if (type === "Invalid" || ("closed" in token && !token.closed)) {
      return undefined;
    } else if (type === "MultiLineComment" && isExampleComment(value)) {
      EXPORTED.lastIndex = end;
      const [, isDefault, name] = EXPORTED.exec(text) ?? [];
      if (depth !== 0 || !name) return undefined;
      const symbol = { path: [name], exportedAs: isDefault ? "default" : name };
      comments.push({ start: end - value.length, end, symbol });
    }
  }
  return depth === 0 ? comments : undefined;
}

/** The text between JSX tags would be misread as tokens. */
function mayHoldJsx(text: string, language: Language): boolean {
  if (language === "tsx") return true;
  return isJavaScript(language) && /<\/|\/>/.test(text.replaceAll("</caption>", ""));
}
