import { rangeIn } from "../../base/text/excerpt.ts";
import { linesOf } from "../../base/text/lines.ts";
import type { StatedType, Unchecked } from "../../model/stated.ts";
import {
  HOLDS,
  mismatch,
  refused,
  unchecked,
  type Claim,
  type Correction,
  type Reading,
  type StatedForm,
  type SyntaxTools,
} from "../form.ts";

/** What an editor shows before the type, and twoslash's users copy: `const name: ` or `type Name = `. */
const HOVER_LABEL = /^(?:(?:const|let|var) [\w$]+:|type [\w$]+ =)\s*/;
/** A separator and a word, with no bracket after them that would make them part of the type. */
const TRAILING_PROSE = /(?: \(|, | [-–—] | ?\/\/ )(?=\p{L})(?!.*[}\]>])/u;
/** An import's path, the end of a comment or a line, or the compiler's marks for what it left out. */
const UNWRITABLE = /\bimport\(|\*\/|[\n\r\u2028\u2029]|\.\.\. \d+ more|\.\.\.[;>\] ]/;

/** A type: `//=> string` after a type alias, or twoslash's `^?` under a name. */
export const typeForm: StatedForm<StatedType> = {
  reads: ["value", "query"],

  read(claim) {
    if (claim.marker.means === "query") return readQuery(claim);
    const node = claim.syntax.unwrapExport(claim.statement);
    if (claim.marker.name !== "=>" || node.type !== "TSTypeAliasDeclaration") return undefined;
    if (claim.isNested) return unchecked("its type alias is not at the top level");
    return node.typeParameters ? unchecked("its type alias is generic") : readType(claim, 0, node.id.name);
  },

  instrument: ({ text, subject }) => ({ observe: "type", stated: text, actual: subject }),

  judge(stated, { type }) {
    if (!type) return unchecked("its example does not compile as TypeScript");
    if (type.verdict === "same") return HOLDS;
    if (type.verdict === "unreadable") return unchecked(`it is not a type here: ${type.reason.replace(/\n[^]*/, "")}`);
    return { ...mismatch("type", stated.text, type.actual), correction: correctionOf(stated, type.actual) };
  },
};

function readQuery(claim: Claim): Reading<StatedType> | Unchecked {
  const { statement, content, syntax } = claim;
  const node = syntax.unwrapExport(statement);
  const isAlias = node.type === "TSTypeAliasDeclaration" && !node.typeParameters;
  const declared = isAlias || node.type === "VariableDeclaration" ? syntax.boundNames(node) : [];
  const name = nameAboveCaret(claim);
  if (name === undefined || !declared.includes(name)) {
    return unchecked("it points at no top-level variable or type alias");
  }
  const labelLength = HOVER_LABEL.exec(content.text)?.[0].length ?? 0;
  return readType(claim, labelLength, isAlias ? name : `typeof ${name}`);
}

/** The word that `^?` points at, unless its line begins within the statement, where the name may be an inner one. */
function nameAboveCaret({ code, comment, statement }: Claim): string | undefined {
  const [above, own] = linesOf(code.slice(0, comment.end)).slice(-2);
  if (!above || !own || above.start > statement.range[0]) return undefined;
  const column = own.text.indexOf("^?");
  const left = /(?<![\w$])[\w$]+$/.exec(above.text.slice(0, column))?.[0] ?? "";
  const right = /^[\w$]+/.exec(above.text.slice(column))?.[0] ?? "";
  return left + right;
}

/** The type is the shortest run of lines, from the offset `from` on, that parses as one, less any prose after it. */
function readType({ content, syntax }: Claim, from: number, subject: string): Reading<StatedType> | Unchecked {
  const { text } = content;
  const start = text.length - text.slice(from).trimStart().length;
  for (const line of linesOf(text).filter(({ end }) => end > start)) {
    const continuesBelow = /^\s*[|&]/.test(text.slice(line.end));
    if (continuesBelow) continue;
    const prose = TRAILING_PROSE.exec(line.text);
    const ends = prose ? [line.end, line.start + prose.index] : [line.end];
    for (const end of ends) {
      const type = asType(text.slice(start, end), syntax);
      if (!type) continue;
      return { kind: "type", subject, text: type, written: rangeIn(content, { start, end: start + type.length }) };
    }
  }
  return unchecked("it is not a complete type");
}

/** The text less any semicolon or comment after it, if it is exactly one type. */
function asType(text: string, { parse }: SyntaxTools): string | undefined {
  const prefix = "type T = ";
  const { program, error } = parse(prefix + text, "ts");
  const [alias, extra] = program?.body ?? [];
  if (error || extra || alias?.type !== "TSTypeAliasDeclaration") return undefined;
  return text.slice(0, alias.range[1] - prefix.length).replace(/(?<!\s)\s*;$/, "");
}

function correctionOf({ written }: StatedType, actual: string): Correction {
  if (UNWRITABLE.test(actual)) return refused("the actual type cannot be written in a comment");
  return { kind: "text", written, text: actual };
}
