// The first stage of a second reading: makes an example parse, one error at a time.
import { insertion } from "../../base/text/edit.ts";
import { rangeIn, type Excerpt, type SourceRange } from "../../base/text/excerpt.ts";
import { isJavaScript, type Language } from "../../model/language.ts";
import { analyse, isCall, isFunction, nodesOf, type Analysis } from "../../outline/analysis.ts";
import { isBodiless } from "../../semantics/gaps.ts";
import { firstError, parses } from "../../syntax/parse.ts";
import { isTypeScriptOnly, nameOf, unwrapExport } from "../../syntax/tree.ts";
import { commentForExpression, endsInEllipsis, fittedEllipses, otherFillings, withEllipsesNamed } from "./ellipses.ts";
import { enclosures, inSwitch, lastComma, separateElements } from "./enclosures.ts";
import { heads } from "./heads.ts";
import { ELISION, withEdits, type Broken, type Repair, type Repaired } from "./repaired.ts";
import { loneTypesNamed, withShapesNamed } from "./shapes.ts";
import { slips } from "./slips.ts";
import { optionalBrackets, synopses } from "./synopses.ts";
import { CLOSER_OF, tokensOf, unclosedIn } from "./tokens.ts";

/** A syntax error that no convention of docs explains. Its range is in the document. */
export interface SyntaxFault extends SourceRange {
  message: string;
  code?: number | undefined;
  /** A `slip` is mended by a token or two. An excerpt that is `cut-short` lacks only its closing brackets. */
  kind: "slip" | "cut-short" | "not-code";
}

export interface RepairResult extends Repaired {
  faults: SyntaxFault[];
  /** It has types or JSX that its label does not allow. */
  isMislabelled: boolean;
}

/** The characters that may be parsed for one example. It allows some hundreds of ellipses that each need a second try. */
const BUDGET = 3_000_000;
/** An earlier edit slows each later one as much as so many characters do. */
const COST_OF_AN_EDIT = 10;

const otherLabels: Repair = (broken) =>
  (["ts", "tsx"] as const)
    .filter((language) => language !== broken.language)
    .map((language) => ({ ...broken, language }));

const closingBrackets: Repair = (broken) => {
  const closers = unclosedIn(broken.tokens).map(({ text }) => CLOSER_OF[text]);
  return [withEdits(broken, [insertion(broken.code.text.length, `\n${closers.reverse().join("")}`)])];
};

/** What a reader takes as it is meant, so that it is no fault. The first that gets past an error is taken. */
const CONVENTIONS = [
  otherFillings,
  commentForExpression,
  inSwitch,
  synopses,
  optionalBrackets,
  heads,
  separateElements,
  lastComma,
  otherLabels,
  enclosures,
];
/** These change only what is at the error. Any other must get past the error's whole line, or almost any would do. */
const LOCAL = new Set([otherFillings, commentForExpression, inSwitch]);

export function repair(code: Excerpt, language: Language): RepairResult {
  const written = { code, language, assumed: [] };
  const search = new Search();
  // This parse is kept, and serves the later steps too.
  const isValid = parses(code.text, language);
  const shaped = withShapesNamed(isValid ? written : withEllipsesNamed(written));
  const {
    code: parsed,
    language: found,
    assumed,
    isEnclosed,
    heads,
    synopses,
  } = isValid && shaped === written ? shaped : search.run(shaped);
  const analysis = analyse(parsed.text, found);
  const repaired = { code: parsed, language: found, assumed, isEnclosed, heads, synopses, faults: search.faults };
  if (!analysis) return { ...repaired, isMislabelled: false };

  if (!isCode(analysis)) for (const fault of search.faults) fault.kind = "not-code";
  const fitting = languageFor(analysis, found);
  const fitsLabel =
    isJavaScript(fitting) === isJavaScript(shaped.language) && (fitting !== "tsx" || shaped.language === "tsx");
  const types = loneTypesNamed(analysis);
  const fitted = withEdits(repaired, [...fittedEllipses(analysis, fitting), ...types], ...types.map(() => ELISION));
  return { ...repaired, ...fitted, language: fitting, isMislabelled: !fitsLabel && !heads };
}

class Search {
  readonly faults: SyntaxFault[] = [];
  #budget = BUDGET;

  /** Gives code that parses; or the code as it was, with a fault that says so. */
  run(start: Repaired): Repaired {
    let firstFault: SyntaxFault | undefined;
    for (let state = start; ;) {
      const error = this.#errorIn(state);
      if (!error) return state;
      const broken = { ...state, error, tokens: tokensOf(state.code.text, state.language) };
      const fault: SyntaxFault = { ...error, ...rangeIn(state.code, error), kind: "not-code" };
      const next = this.#byConvention(broken) ?? this.#byFault(broken, fault);
      if (!next) {
        this.faults.splice(0, Infinity, { ...(firstFault ?? fault), kind: "not-code" });
        return start;
      }
      firstFault ??= this.faults[0];
      state = next;
    }
  }

  #byConvention(broken: Broken): Repaired | undefined {
    const lineEnd = broken.code.text.indexOf("\n", broken.error.start);
    const afterLine = lineEnd < 0 ? 0 : writtenAfter(broken.code, lineEnd);
    for (const convention of CONVENTIONS) {
      const best = this.#best(
        convention(broken),
        LOCAL.has(convention) ? writtenAfter(broken.code, broken.error.end) : afterLine,
      );
      if (best && (convention !== heads || areSignatures(best))) return best;
    }
    return undefined;
  }

  #byFault(broken: Broken, fault: SyntaxFault): Repaired | undefined {
    const closed = this.#best(closingBrackets(broken), 0);
    if (closed && endsInEllipsis(broken.tokens)) return closed;
    const mended = this.#best(slips(broken), writtenAfter(broken.code, broken.error.end));
    if (mended ?? closed) this.faults.push({ ...fault, kind: mended ? "slip" : "cut-short" });
    return mended ?? closed;
  }

  /** The candidate whose first error is last, if fewer than `limit` of the author's characters follow that. */
  #best(candidates: readonly Repaired[], limit: number): Repaired | undefined {
    let best: Repaired | undefined;
    let least = limit;
    for (const candidate of candidates) {
      if (this.#budget < 0) return undefined;
      const error = this.#errorIn(candidate);
      if (!error) return candidate;
      const left = writtenAfter(candidate.code, error.start);
      if (left < least) best = candidate;
      least = Math.min(least, left);
    }
    return best;
  }

  #errorIn({ code, language }: Repaired): ReturnType<typeof firstError> {
    this.#budget -= code.text.length + COST_OF_AN_EDIT * code.runs.length;
    return firstError(code.text, language);
  }
}

/** How many characters from an offset on are the author's, so that two repairs can be compared. */
function writtenAfter({ runs }: Excerpt, offset: number): number {
  return runs.reduce((sum, [at, length]) => sum + Math.max(0, Math.min(length, at + length - offset)), 0);
}

/** With a real body, what looks like a signature is a method, and the block is the inside of a class. */
function areSignatures({ code, heads }: Repaired): boolean {
  const analysis = analyse(code.text, "ts");
  if (!analysis) return true;
  const nodes = analysis.statements.map(({ node }) => unwrapExport(node));
  return nodes.every((node) => !isFunction(node) || !heads?.has(nameOf(node.id) ?? "") || isBodiless(node, analysis));
}

/** Output and prose may come to parse too, but they call, declare and assign nothing. */
function isCode(analysis: Analysis): boolean {
  return nodesOf(analysis).some(
    (node) =>
      isCall(node) || node.type.endsWith("Declaration") || ["AssignmentExpression", "Property"].includes(node.type),
  );
}

/** JavaScript may hold JSX under any label, but must say so once it is joined to TypeScript. */
function languageFor(analysis: Analysis, language: Language): Language {
  if (!isJavaScript(language)) return language;
  const nodes = nodesOf(analysis);
  const hasJsx = nodes.some(({ type }) => type.startsWith("JSX"));
  if (nodes.some(isTypeScriptOnly)) return hasJsx ? "tsx" : "ts";
  return hasJsx && language === "js" ? "jsx" : language;
}
