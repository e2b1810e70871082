// Backticks around a stated value may be Markdown's, and no sign of a string.
import { rangeIn, without } from "../base/text/excerpt.ts";
import type { StatedResult, Unchecked } from "../model/stated.ts";
import type { Claim, Reading } from "./form.ts";
import { readLiteral } from "./read-literal.ts";
import { withoutMargins } from "./read-value.ts";

const CODE_SPAN = /^\s*(?<opening>(?<ticks>`+)(?!`) ?)(?<code>\S[^]*?)(?<closing> ?(?<!`)\k<ticks>)(?!`)/d;

/** Reads a value that fills the backticks with which a claim begins. `read` is given the claim without them. */
export function readCodeSpan(
  claim: Claim,
  read: (claim: Claim) => Reading<StatedResult> | Unchecked,
): Reading<StatedResult> | undefined {
  const { content } = claim;
  const { opening, code, closing } = CODE_SPAN.exec(content.text)?.indices?.groups ?? {};
  if (!opening || !code || !closing) return undefined;
  const backticks = [opening, closing].map(([start, end]) => ({ start, end }));
  // It may be a string after all, and must not be run.
  const reading = read({ ...claim, content: without(content, backticks), evaluates: false });
  const { end } = rangeIn(content, { start: code[0], end: code[1] });
  if (!("mayBePrinted" in reading) || reading.written.end !== end) return undefined;
  const template = readLiteral(withoutMargins(content.text))?.literal;
  return { ...reading, ...(template?.kind === "string" && { asTemplate: template.value }) };
}
