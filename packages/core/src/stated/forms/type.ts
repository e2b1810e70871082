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
  reads: ["value", "type", "query", "declaration"],

  read(claim) {
    const { marker, statement, syntax } = claim;
    if (marker.means === "query") return readQuery(claim);
    const node = syntax.unwrapExport(statement);
    if (marker.means === "declaration" && node.type === "VariableDeclaration") {
      const name = claim.variables().get(claim.variable ?? "");
      return readFor({ subject: `typeof ${name ?? ""}`, isDeclared: true, isRestated: true }, claim);
    }
    if (node.type !== "TSTypeAliasDeclaration" || marker.name === "will be") return undefined;
    if (node.typeParameters) return unchecked("its type alias is generic");
    return readFor({ subject: node.id.name, ...(!marker.isArrow && { isRestated: true }) }, claim);
  },

  instrument: ({ text, subject, isRestated, isDeclared }) => ({
    observe: "type",
    stated: text,
    // A variable's first value narrows its type, but not within a function's type.
    actual: isDeclared ? `(() => ${subject}) extends () => infer __Declared ? __Declared : never` : subject,
    ...(isRestated && { relations: isDeclared ? ["flattens", "within"] : ["flattens"] }),
  }),

  judge: (stated, observed) => judgeType(stated, observed, ({ relations = [] }) => relations.length > 0),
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
  const fields = { subject, ...(node.type === "VariableDeclaration" && { isDeclared: true }) };
  return readFor(fields, claim, HOVER_LABEL.exec(content.text)?.[0].length);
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

function readFor(
  fields: Pick<StatedType, "subject" | "isDeclared" | "isRestated">,
  claim: Claim,
  from?: number,
): Reading<StatedType> | Unchecked {
  const type = readType(claim, from);
  if (!type) return unchecked("it is not a complete type");
  return { kind: "type", ...fields, text: type.text, written: type.written };
}
