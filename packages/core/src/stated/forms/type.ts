import { linesOf } from "../../base/text/lines.ts";
import type { StatedType, Unchecked } from "../../model/stated.ts";
import { withoutSuffixes } from "../../model/suffix.ts";
import { unchecked, type Claim, type Reading, type StatedForm } from "../form.ts";
import { judgeType } from "../judge-type.ts";
import { readType } from "../read-type.ts";

/** What an editor shows before the type, and twoslash's users copy: `const name: ` or `type Name = `. */
const HOVER_LABEL = /^(?:(?:const|let|var|\(parameter\)) [\w$]+:|type [\w$]+ =)\s*/;

/** The very type of a name: `//=> string` after a type alias, `// type Name = string`, or twoslash's `^?`. */
export const typeForm: StatedForm<StatedType> = {
  reads: ["value", "type", "query", "alias"],

  read(claim) {
    const { marker, statement, syntax } = claim;
    if (marker.means === "query") return readQuery(claim);
    const node = syntax.unwrapExport(statement);
    if ((marker.means === "value" && !marker.isArrow) || node.type !== "TSTypeAliasDeclaration") return undefined;
    if (node.typeParameters) return unchecked("its type alias is generic");
    const reading = readFor(node.id.name, claim);
    return marker.means === "alias" && reading.kind === "type" ? { ...reading, isRestated: true } : reading;
  },

  instrument: ({ text, subject, isRestated, isDeclared }) => ({
    observe: "type",
    stated: text,
    // A variable's first value narrows its type, but not within a function's type.
    actual: isDeclared ? `(() => ${subject}) extends () => infer __Declared ? __Declared : never` : subject,
    ...(isRestated && { relations: ["flattens"] }),
  }),

  judge: (stated, observed) => judgeType(stated, observed, ({ relations }) => relations?.includes("flattens") === true),
};

function readQuery(claim: Claim): Reading<StatedType> | Unchecked {
  const { statement, content, syntax } = claim;
  const node = syntax.unwrapExport(statement);
  const isAlias = node.type === "TSTypeAliasDeclaration" && !node.typeParameters;
  const declared = isAlias || node.type === "VariableDeclaration" ? syntax.boundNames(node) : [];
  const isLoneName = node.type === "ExpressionStatement" && node.expression.type === "Identifier";
  const names = isLoneName ? [syntax.nameOf(node.expression) ?? ""] : declared;
  const word = wordAboveCaret(claim);
  // A caret that was typed by hand may fall short of the name.
  const isOnKeyword = names.length === 1 && /^(?:const|let|var|type)$/.test(word ?? "");
  const name = isOnKeyword ? names[0] : names.find((each) => each === word || withoutSuffixes(each) === word);
  if (name === undefined) return unchecked("it points at no variable or type alias that its line declares or shows");
  const subject = isAlias ? name : `typeof ${name}`;
  const reading = readFor(subject, claim, HOVER_LABEL.exec(content.text)?.[0].length);
  return node.type === "VariableDeclaration" && reading.kind === "type" ? { ...reading, isDeclared: true } : reading;
}

/**
 * The word that `^?` points at, in the nearest line above that is no comment. There is none if that line begins
 * within the statement, where the name may be an inner one.
 */
function wordAboveCaret({ code, comment, statement }: Claim): string | undefined {
  const lines = linesOf(code.slice(0, comment.end));
  const above = lines.slice(0, -1).findLast(({ text }) => !text.trimStart().startsWith("//"));
  const column = lines.at(-1)?.text.indexOf("^?") ?? 0;
  if (!above || above.start > statement.range[0]) return undefined;
  const left = /(?<![\w$])[\w$]+$/.exec(above.text.slice(0, column))?.[0] ?? "";
  const right = /^[\w$]+/.exec(above.text.slice(column))?.[0] ?? "";
  return left + right;
}

function readFor(subject: string, claim: Claim, from?: number): Reading<StatedType> | Unchecked {
  const type = readType(claim, from);
  return type
    ? { kind: "type", subject, text: type.text, written: type.written }
    : unchecked("it is not a complete type");
}
