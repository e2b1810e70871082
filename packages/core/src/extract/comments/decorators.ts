import type { Line } from "../../base/text/lines.ts";
import { parse } from "../../syntax/parse.ts";
import { unwrapExport } from "../../syntax/tree.ts";
import { indentOf } from "./gutter.ts";

/**
 * Whether the `@name` that begins `following` is a decorator and no tag, where code that has no fence may go on.
 * `code` is what comes before it. The name cannot tell, since `@sealed` and `@override` are both.
 */
export function isDecorator(code: readonly Line[], following: readonly Line[]): boolean {
  const before = textOf(code);
  const insideBraces = before.split("{").length > before.split("}").length;
  const isIndented = following[0] !== undefined && indentOf(following[0]) > 0;
  const after = textOf(following);
  return beginsWithClass(after) || (insideBraces && (isIndented || completesStatement(before, after)));
}

/** Whether some code stops within a statement, which parses to its end with the text that follows. */
function completesStatement(before: string, after: string): boolean {
  const text = `${before}\n${after}`;
  const { program, error } = parse(text, "ts");
  const statement = program?.body.find(({ range: [start, end] }) => start < before.length && before.length < end);
  if (!statement) return false;
  const [, end] = statement.range;
  return /[});]/.test(text.charAt(end - 1)) && (!error || error.start > end);
}

/** Whether a text parses as a class, as far as the brace of its body. Prose that begins with "class" does not. */
function beginsWithClass(text: string): boolean {
  if (!/\bclass\b/.test(text)) return false;
  const { program, error } = parse(text, "ts");
  const [statement] = program?.body ?? [];
  const declaration = statement && unwrapExport(statement);
  if (declaration?.type !== "ClassDeclaration") return false;
  const [brace] = declaration.body.range;
  return text[brace] === "{" && (!error || error.start > brace);
}

function textOf(lines: readonly Line[]): string {
  return lines.map((line) => line.text).join("\n");
}
