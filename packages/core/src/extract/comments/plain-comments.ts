import jsTokens from "js-tokens";
import { isExampleComment, type DocComment } from "./doc-comment.ts";

const EXPORTED =
  /\s*export (default )?(?:(?:declare|async|abstract) )*(?:function(?: ?\* ?| )|(?:class|interface|type|enum|const enum|const|let) )(?!extends\b|implements\b|enum\b)([A-Za-z_$][\w$]*)(?=[\s(<:={])/y;

/**
 * A shortcut for a file whose examples all stand on exported top-level declarations: tokens are enough to find
 * those, at a tenth of the cost of a parse. Whatever is not certain gives `undefined`, and the parser decides.
 */
export function plainComments(text: string): DocComment[] | undefined {
  const comments: DocComment[] = [];
  let [end, depth] = [0, 0];
  for (const token of jsTokens(text)) {
    const { type, value } = token;
    end += value.length;
    if (type === "Punctuator") {
      if (value === "{" || value === "(" || value === "[") depth++;
      else if (value === "}" || value === ")" || value === "]") depth--;
    } else if (type === "Invalid" || ("closed" in token && !token.closed)) {
      return undefined;
    } else if (type === "MultiLineComment" && isExampleComment(value)) {
      EXPORTED.lastIndex = end;
      const [, isDefault, name] = EXPORTED.exec(text) ?? [];
      if (depth !== 0 || !name) return undefined;
      comments.push({
        start: end - value.length,
        end,
        symbol: { path: [name], exportedAs: isDefault ? "default" : name },
      });
    }
  }
  return depth === 0 ? comments : undefined;
}
