import type { StatedByKind, StatedResult, Unchecked } from "../model/stated.ts";
import type { Claim, Reading, StatedForm } from "./form.ts";
import { assertionForm } from "./forms/assertion.ts";
import { dateForm } from "./forms/date.ts";
import { errorForm } from "./forms/error.ts";
import { expressionForm } from "./forms/expression.ts";
import { inspectedForm } from "./forms/inspected.ts";
import { printedForm } from "./forms/printed.ts";
import { textForm } from "./forms/text.ts";
import { throwForm } from "./forms/throw.ts";
import { typeForm } from "./forms/type.ts";
import { valueTypeForm } from "./forms/value-type.ts";
import { valueForm } from "./forms/value.ts";
import { variablesForm } from "./forms/variables.ts";
import type { MarkerMeaning } from "./markers.ts";
import { IN_NO_FORM } from "./reasons.ts";

/** Every form of stated result, by the `kind` of its data. A comment is offered to them in this order. */
const FORMS: { [Kind in keyof StatedByKind]: StatedForm<StatedByKind[Kind]> } = {
  throw: throwForm,
  type: typeForm,
  value: valueForm,
  date: dateForm,
  error: errorForm,
  variables: variablesForm,
  expression: expressionForm,
  inspected: inspectedForm,
  text: textForm,
  printed: printedForm,
  "value-type": valueTypeForm,
  assertion: assertionForm,
};

/** What the first form that can read a claim makes of it, or else the first reason why one could not. */
export function readClaim(claim: Claim, meaning: MarkerMeaning): Reading<StatedResult> | Unchecked {
  let refusal: Unchecked | undefined;
  for (const form of Object.values(FORMS)) {
    const reading = form.reads.includes(meaning) ? form.read(claim) : undefined;
    if (reading?.kind === "unchecked") refusal ??= reading;
    else if (reading) return reading;
  }
  return refusal ?? IN_NO_FORM;
}

export function formOf({ kind }: StatedResult): StatedForm<StatedResult> {
  return FORMS[kind];
}
