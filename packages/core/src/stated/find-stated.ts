import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Range } from "../base/text/lines.ts";
import type { Stated, StatedResult, Unchecked } from "../model/stated.ts";
import { rangeOf, walk, type Node } from "../syntax/tree.ts";
import { readClaim } from "./all-forms.ts";
import { readCodeSpan } from "./code-span.ts";
import { unchecked, type Reading } from "./form.ts";
import { conditionOf } from "./forms/assertion.ts";
import { looksLikeResult } from "./lookalike.ts";
import { BARE_MARKER, BELOW_LOG_MARKER } from "./markers.ts";
import { contentOf, firstLineOf, isLineComment, joined, listsOf, paragraphsOf, type Paragraph } from "./paragraphs.ts";
import { placeOf, placementOf, placementOfName, placementOfQuery, variablesAt } from "./placement.ts";
import { doubtAboutNext, sideOf, sidesOf, touches, type PlacedParagraph, type Side } from "./side.ts";
import { isLog } from "./subject.ts";
import { SYNTAX } from "./syntax-tools.ts";

const IN_STATEMENT = unchecked("it is in the middle of a statement");
const NO_MARKER = unchecked("it looks like a result, but has no marker; write `=>`");

export interface StatedOptions {
  bareValues: boolean;
  evaluateValues: boolean;
}

interface Found extends PlacedParagraph {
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
  const inComments = new Finder(code, program, options).statedIn(paragraphsOf(code, comments));
  return [...inComments, ...assertionsIn(code, program)].sort((a, b) => a.start - b.start);
}

function assertionsIn(code: string, program: TSESTree.Program): Stated[] {
  const found: Stated[] = [];
  if (!code.includes("console.assert")) return found;
  walk(program, (node) => {
    const condition = conditionOf(node, SYNTAX);
    if (!condition) return;
    const range = rangeOf(condition);
    const placement = placementOf(code, program, rangeOf(node));
    const common = { ...range, text: code.slice(range.start, range.end) };
    // With no braces around it, as after `if (a)`, it is in no list of statements.
    const isListed = placement.siblings[placement.index] === node;
    found.push(
      isListed
        ? { ...common, ...placeOf(placement), kind: "assertion", condition: range }
        : { ...common, ...IN_STATEMENT },
    );
  });
  return found;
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

  /** A statement has one result. A marked comment after it has the first claim, then one before it, then a bare one. */
  statedIn(paragraphs: readonly Paragraph[]): Stated[] {
    const marked = paragraphs.filter(({ marker }) => marker !== BARE_MARKER);
    const bare = paragraphs.filter(({ marker }) => marker === BARE_MARKER);
    const lists = listsOf(this.#code, marked);
    const wholes = lists.map((list) => this.#placed(joined(list)));
    const sides = sidesOf(this.#code, wholes);
    const onSide = (wanted: readonly Side[]): Stated[] =>
      wholes.flatMap((whole, index) => {
        const side = sides[index] ?? "unclear";
        if (!wanted.includes(side)) return [];
        return this.#ofList(lists[index] ?? [], whole).flatMap((found) => this.#marked(found, side));
      });
    return [...onSide(["after", "unclear"]), ...onSide(["before"]), ...bare.flatMap((each) => this.#bare(each))];
  }

  #placed(paragraph: Paragraph): PlacedParagraph {
    return { ...paragraph, placement: placementOf(this.#code, this.#program, paragraph.comment) };
  }

  /** Results in a row go one to each of the logs above them. Failing that, they are the lines that one prints. */
  #ofList(list: readonly Paragraph[], whole: PlacedParagraph): Found[] {
    if (list.length === 1) return [whole];
    const { placement } = whole;
    const from = placement.index - list.length + 1;
    const above = placement.siblings.slice(Math.max(0, from), placement.index + 1);
    const isUnderLogs = from >= 0 && above.every((node) => isLog(node, SYNTAX) && !this.#withResult.has(node));
    if (!isUnderLogs) return [{ ...whole, listed: "as lines" }];
    return list.map((paragraph, offset) => ({
      ...paragraph,
      placement: { ...placement, index: from + offset },
      listed: "under logs",
    }));
  }

  #marked(found: Found, side: Side): Stated[] {
    const { marker, variable = "", placement, comment } = found;
    if (typeof marker.means !== "string") return [this.#stated(found, unchecked(marker.means.unchecked))];
    if (marker.means === "query") {
      return [this.#read({ ...found, placement: placementOfQuery(this.#program, placement) })];
    }
    if (marker.means === "declaration") {
      const type = marker.name === "type =" ? "TSTypeAliasDeclaration" : "VariableDeclaration";
      const declared = placementOfName(this.#program, variable, type, comment);
      // With no such name, it is code that was commented out.
      return declared ? [this.#read({ ...found, placement: declared })] : [];
    }
    const statement = placement.siblings[placement.index];
    const isSilence = marker.isAnswer === true && firstLineOf(this.#code, found) === "undefined";
    // A prompt answers so for a declaration or a loop, which has no value to state.
    if (isSilence && statement?.type !== "ExpressionStatement") return [];
    if (side === "after" || found.listed === "under logs") return [this.#readResult(found)];
    const doubt =
      side === "before" ? doubtAboutNext(this.#code, found) : "it may be about the statement above or below";
    if (doubt !== undefined) return [this.#stated(found, unchecked(doubt))];
    return [this.#readResult({ ...found, placement: { ...placement, index: placement.index + 1 } })];
  }

  /** A bare comment that no form reads is prose, unless it looks like a result. */
  #bare(paragraph: Paragraph): Stated[] {
    const found = this.#placed(paragraph);
    const { siblings, index, isInside } = found.placement;
    const statement = siblings[index];
    if (!statement || isInside || this.#withResult.has(statement)) return [];
    if (sideOf(this.#code, found) !== "after") return [];

    const isTouching = touches(this.#code, statement, found);
    const isLongBlock = this.#code.slice(found.comment.start, found.comment.end).includes("\n");
    if (isLongBlock && isTouching && isLog(statement, SYNTAX)) {
      return [this.#readResult({ ...found, marker: BELOW_LOG_MARKER })];
    }
    const stated = this.#readResult(found);
    if (stated.kind !== "unchecked") return [{ ...stated, ...(!this.#options.bareValues && { advisory: true }) }];
    const hasValue = statement.type === "ExpressionStatement" || statement.type === "VariableDeclaration";
    const isLookalike = hasValue && isTouching && looksLikeResult(contentOf(this.#code, found).text);
    return isLookalike ? [this.#stated(found, NO_MARKER)] : [];
  }

  /** Reads a comment that claims its statement's one result, or a variable's value once that statement has ended. */
  #readResult(found: Found): Stated {
    const { marker, variable, placement } = found;
    const statement = placement.siblings[placement.index];
    if (placement.isInside) return this.#stated(found, IN_STATEMENT);
    const isOfStatement = statement !== undefined && variable === undefined && marker.means !== "type";
    if (isOfStatement && this.#withResult.has(statement)) {
      return this.#stated(found, unchecked("its statement already has a stated result"));
    }
    const stated = this.#read(found);
    if (isOfStatement && stated.kind !== "unchecked") this.#withResult.add(statement);
    return stated;
  }

  #read(found: Found): Stated {
    const { marker, comment, variable, placement, listed } = found;
    const statement = placement.siblings[placement.index];
    const { means } = marker;
    if (!statement || typeof means !== "string") return this.#stated(found, unchecked("it follows no statement"));
    const claim = {
      marker,
      variable,
      content: contentOf(this.#code, found),
      comment,
      statement,
      isNested: placement.enclosing !== undefined,
      isList: listed === "as lines",
      isWhole: marker.isAnswer === true || !isLineComment(this.#code, comment),
      evaluates: this.#options.evaluateValues,
      variables: () => variablesAt(placement, this.#program),
      code: this.#code,
      syntax: SYNTAX,
    };
    return this.#stated(found, readCodeSpan(claim, (inner) => readClaim(inner, means)) ?? readClaim(claim, means));
  }

  #stated(found: Found, reading: Reading<StatedResult> | Unchecked): Stated {
    const common = { ...found.comment, text: firstLineOf(this.#code, found) };
    if (reading.kind === "unchecked") return { ...common, ...reading };
    return { ...common, ...placeOf(found.placement), ...reading };
  }
}
