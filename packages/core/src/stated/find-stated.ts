import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Range } from "../base/text/lines.ts";
import type { Stated, StatedResult, Unchecked } from "../model/stated.ts";
import { withoutSuffixes } from "../model/suffix.ts";
import { parse } from "../syntax/parse.ts";
import { boundNames, nameOf, rangeOf, unwrapExport, walk, type Node } from "../syntax/tree.ts";
import { readClaim } from "./all-forms.ts";
import { readCodeSpan } from "./code-span.ts";
import { unchecked, type Reading, type SyntaxTools } from "./form.ts";
import { BARE_MARKER } from "./markers.ts";
import { beginsLine, contentOf, firstLineOf, joined, listsOf, paragraphsOf, type Paragraph } from "./paragraphs.ts";
import { placementOf, variablesAt, type Placement } from "./placement.ts";
import { loggedArguments } from "./subject.ts";

const SYNTAX: SyntaxTools = { parse, boundNames, nameOf, rangeOf, unwrapExport, walk };
const BLANK_LINE = /\n[ \t]*\n/;

export interface StatedOptions {
  bareValues: boolean;
  evaluateValues: boolean;
}

/** A paragraph, and the statement that it is about. */
interface PlacedParagraph extends Paragraph {
  placement: Placement;
  /** It is one of several results under as many logs, or it is several results under one statement. */
  listed?: "under logs" | "as lines";
}

/** Finds the comments that state a result, and the statement that each is about. */
export function findStated(
  code: string,
  program: TSESTree.Program,
  comments: readonly Range[],
  options: StatedOptions,
): Stated[] {
  const finder = new Finder(code, program, options);
  const paragraphs = paragraphsOf(code, comments);
  const marked = paragraphs.filter(({ marker }) => marker !== BARE_MARKER);
  const bare = paragraphs.filter(({ marker }) => marker === BARE_MARKER);
  // A statement has one result, and a marked comment has the first claim to it.
  const lists = [...listsOf(code, marked), ...bare.map((paragraph) => [paragraph])];
  return lists.flatMap((list) => finder.statedIn(list)).sort((a, b) => a.start - b.start);
}

class Finder {
  readonly #code: string;
  readonly #program: TSESTree.Program;
  readonly #options: StatedOptions;
  readonly #withResult = new Set<Node>();

  constructor(code: string, program: TSESTree.Program, options: StatedOptions) {
    this.#code = code;
    this.#program = program;
    this.#options = options;
  }

  statedIn(list: readonly Paragraph[]): Stated[] {
    return this.#place(list).flatMap((paragraph) => this.#stated(paragraph) ?? []);
  }

  /** Results in a row go one to each of the logs above them. Failing that, they are the lines that one prints. */
  #place(list: readonly Paragraph[]): PlacedParagraph[] {
    const [first, ...others] = list;
    if (!first) return [];
    const placement = placementOf(this.#code, this.#program, first.comment);
    if (first.marker.means === "query") return [{ ...first, placement: atTopLevel(placement, this.#program) }];
    if (others.length === 0) return [{ ...first, placement }];

    const from = placement.index - others.length;
    const above = placement.siblings.slice(Math.max(0, from), placement.index + 1);
    const isUnderLogs = from >= 0 && above.every((node) => isLog(node) && !this.#withResult.has(node));
    if (!isUnderLogs) return [{ ...joined(first, others), placement, listed: "as lines" }];
    return list.map((paragraph, offset) => ({
      ...paragraph,
      placement: { ...placement, index: from + offset },
      listed: "under logs",
    }));
  }

  #stated(paragraph: PlacedParagraph): Stated | undefined {
    const { marker, comment, variable, placement } = paragraph;
    const { siblings, index, enclosing } = placement;
    const node = siblings[index];
    const isBare = marker === BARE_MARKER;
    const common = { ...comment, text: firstLineOf(this.#code, paragraph) };
    const reading = this.#read(paragraph);
    // A bare comment that no form reads is prose.
    if (reading.kind === "unchecked") return isBare ? undefined : { ...common, ...reading };

    if (node && marker.means !== "query" && variable === undefined) this.#withResult.add(node);
    return {
      ...common,
      statement: enclosing?.statement ?? index,
      ...(node && enclosing && { nested: rangeOf(node), block: blockAround(node, siblings) }),
      ...(!enclosing && index === siblings.length - 1 && { isLast: true }),
      ...(isBare && !this.#options.bareValues && { advisory: true }),
      ...reading,
    };
  }

  #read(paragraph: PlacedParagraph): Reading<StatedResult> | Unchecked {
    const { marker, comment, variable, placement, listed } = paragraph;
    const statement = placement.siblings[placement.index];
    if (typeof marker.means !== "string") return unchecked(marker.means.unchecked);
    if (!statement) return unchecked("it follows no statement");
    if (marker.means !== "query") {
      if (placement.isInside) return unchecked("it is in the middle of a statement");
      if (listed !== "under logs" && this.#introducesNext(paragraph, statement)) {
        return unchecked("it stands before a statement, not after one");
      }
      const hasResult = variable === undefined && this.#withResult.has(statement);
      if (hasResult) return unchecked("its statement already has a stated result");
    }
    const claim = {
      marker,
      variable,
      content: contentOf(this.#code, paragraph),
      comment,
      statement,
      isNested: placement.enclosing !== undefined,
      isList: listed === "as lines",
      evaluates: this.#options.evaluateValues,
      variables: () => variablesAt(placement, this.#program),
      code: this.#code,
      syntax: SYNTAX,
    };
    const { means } = marker;
    return readCodeSpan(claim, (inner) => readClaim(inner, means)) ?? readClaim(claim, means);
  }

  /** Whether a comment is set apart from the statement above it, and not from the one below. */
  #introducesNext(paragraph: PlacedParagraph, above: Node): boolean {
    const { comment, placement } = paragraph;
    const code = this.#code;
    const below = placement.siblings[placement.index + 1];
    if (!below || BLANK_LINE.test(code.slice(comment.end, below.range[0]))) return false;
    if (BLANK_LINE.test(code.slice(above.range[1], comment.start))) return true;
    return beginsLine(code, comment) && readsBetterBelow(paragraph, above, below, code);
  }
}

/** Decides for a comment on a line of its own between two statements. */
function readsBetterBelow({ marker, variable }: Paragraph, above: Node, below: Node, code: string): boolean {
  if (isLog(below)) return marker.mayPrecede === true;
  if (marker.means === "throw") return above.type === "VariableDeclaration";
  if (variable === undefined) return marker.mayPrecede === true;
  const mentionsVariable = ({ range }: Node): boolean => {
    const words = withoutSuffixes(code.slice(...range)).split(/[^\w$]+/);
    return words.includes(variable);
  };
  const isAboutAbove = mentionsVariable(above) && declaresOther(below, variable);
  return mentionsVariable(below) && !isAboutAbove;
}

/** Such a statement reads the variable, and is not there to change it. */
function declaresOther(statement: Node, variable: string): boolean {
  return statement.type === "VariableDeclaration" && !boundNames(statement).map(withoutSuffixes).includes(variable);
}

function blockAround(statement: Node, siblings: readonly Node[]): Range {
  const [first = statement] = siblings;
  const last = siblings.at(-1) ?? statement;
  return { start: first.range[0], end: last.range[1] };
}

function atTopLevel(placement: Placement, { body }: TSESTree.Program): Placement {
  const { enclosing } = placement;
  return enclosing ? { siblings: body, index: enclosing.statement, isInside: true } : placement;
}

function isLog(statement: Node): boolean {
  return statement.type === "ExpressionStatement" && loggedArguments(statement.expression, SYNTAX) !== undefined;
}
