import type { Language } from "../../model/language.ts";
import { parse } from "../../syntax/parse.ts";

const VALUE = /^(?:Literal|TemplateLiteral|ObjectExpression|ArrayExpression|UnaryExpression|ArrowFunctionExpression)$/;
const QUOTED = /"[^"\n]*"|'[^'\n]*'/g;
/** A call, an assignment, a declaration, a statement's end, a tag or a comment. A URL has none of these. */
const SIGN_OF_CODE =
  /[\w>\])]\(|\s=\s|^[ \t]*(?:import|export|const|let|var|type|class|await)\s|;\s*$|<\/|\/>|(?:^|\s)\/\//m;

/** Whether the code of a property's `@example` is one value, with no stated result. */
export function isLoneValue(code: string, language: Language): boolean {
  if (/(?:^|\s)\/\//.test(code.replace(QUOTED, '""'))) return false;
  const { program, error } = parse(`(${code.replace(/;\s*$/, "")}\n)`, language);
  const [statement, ...others] = program?.body ?? [];
  if (error || others.length > 0 || statement?.type !== "ExpressionStatement") return false;
  return VALUE.test(statement.expression.type);
}

/** With no fence, a sample need not be JavaScript at all: `2024-05-01T10:00:00Z`, `https://example.com`, `Jane Doe`. */
export function isSampleText(text: string, language: Language): boolean {
  if (text.trim() === "") return false;
  return !SIGN_OF_CODE.test(text.replace(QUOTED, '""')) || isLoneValue(text, language);
}
