import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { rangeIn } from "../base/text/excerpt.ts";
import { linesOf, type Range } from "../base/text/lines.ts";
import { refused, type Claim, type Correction, type SyntaxTools } from "./form.ts";
import { BARE_MARKER } from "./markers.ts";

/** A separator and a word, with no bracket after them that would make them part of the type. */
const TRAILING_PROSE = /(?: \(|, | [-–—] | ?\/\/ )(?=\p{L})(?!.*[}\]>])/u;
/** An import's path, the end of a comment or a line, or the compiler's marks for what it left out. */
const UNWRITABLE = /\bimport\(|\*\/|[\n\r\u2028\u2029]|\.\.\. \d+ more|\.\.\.[;>\] ]/;

/** A type, as a comment has it. */
export interface WrittenType {
  text: string;
  written: Range;
  node: TSESTree.TypeNode;
}

/** The type is the shortest run of lines, from the offset `from` on, that parses as one, less any prose after it. */
export function readType({ content, syntax, marker }: Claim, from: number = 0): WrittenType | undefined {
  const { text } = content;
  const start = text.length - text.slice(from).trimStart().length;
  for (const line of linesOf(text).filter(({ end }) => end > start)) {
    const continuesBelow = /^\s*[|&]/.test(text.slice(line.end));
    if (continuesBelow) continue;
    const prose = TRAILING_PROSE.exec(line.text);
    const ends = prose ? [line.end, line.start + prose.index] : [line.end];
    for (const end of ends) {
      const type = asType(text.slice(start, end), syntax);
      if (type && marker === BARE_MARKER && beginsWithWord(type.node)) return undefined;
      if (type) return { ...type, written: rangeIn(content, { start, end: start + type.text.length }) };
    }
  }
  return undefined;
}

/** `OK` and `yields [2]` parse as types, but with no marker they are prose. */
function beginsWithWord(node: TSESTree.TypeNode): boolean {
  if (node.type === "TSIndexedAccessType") return beginsWithWord(node.objectType);
  return node.type === "TSTypeReference" && !node.typeArguments;
}

/** The text less any semicolon or comment after it, if it is exactly one type. */
function asType(text: string, { parse }: SyntaxTools): Omit<WrittenType, "written"> | undefined {
  const prefix = "type T = ";
  const { program, error } = parse(prefix + text, "ts");
  const [alias, extra] = program?.body ?? [];
  if (error || extra || alias?.type !== "TSTypeAliasDeclaration") return undefined;
  const type = text.slice(0, alias.range[1] - prefix.length).replace(/(?<!\s)\s*;$/, "");
  return { text: type, node: alias.typeAnnotation };
}

export function typeCorrection({ written, text }: Omit<WrittenType, "node">, actual: string): Correction {
  if (UNWRITABLE.test(actual)) return refused("the actual type cannot be written in a comment");
  if (/(?:^|\s)\/[/*]/.test(text)) return refused("the remarks inside it would be lost");
  return { kind: "text", written, text: actual };
}
