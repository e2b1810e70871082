import type { StatedValueBase } from "../../model/stated.ts";
import {
  dateAsStated,
  depthOf,
  hasPart,
  isCollapsed,
  isContainer,
  matchesShape,
  type Strictness,
} from "../compare-shapes.ts";
import { differencesOf } from "../differences.ts";
import {
  HOLDS,
  mismatch,
  refused,
  unchecked,
  type Correction,
  type ObservedValue,
  type Ruling,
  type StatedForm,
} from "../form.ts";
import { judgeValues } from "../judge-values.ts";
import { hasInnerComment } from "../read-literal.ts";
import { ISO_DATE, readInspected, readShape, readWholeShape, type Shape } from "../read-shape.ts";
import { readValue, requestValue } from "../read-value.ts";

export interface StatedInspected extends StatedValueBase {
  kind: "inspected";
  shape: Shape;
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    inspected: StatedInspected;
  }
}

/** How deep Node prints by default. */
const DEFAULT_DEPTH = 2;
/** The example may have set a time zone of its own, so each date's offset is taken there. */
const OFFSETS_VIEW = `(value, { show }) => globalThis.Object.fromEntries((show(value).match(/${ISO_DATE}/g) ?? []).map((date) => [date, -new globalThis.Date(date).getTimezoneOffset()]))`;

/** A value as Node prints it, with `...` for any part left out: `// => Map(2) { 'a' => 0.33..., ... }`. */
export const inspectedForm: StatedForm<StatedInspected> = {
  reads: ["value"],

  read: (claim) =>
    readValue(claim, (text) => {
      const found = readShape(text);
      if (!found || !saysEnough(found.shape)) return undefined;
      return { fields: { kind: "inspected", shape: found.shape }, end: found.end };
    }),

  instrument: (stated) => ({
    ...requestValue(stated),
    depth: Math.max(DEFAULT_DEPTH, depthOf(stated.shape)),
    asText: true,
    ...(datesIn(stated.shape).length > 0 && { view: OFFSETS_VIEW }),
  }),

  judge: (stated, observed) => judgeValues(stated, observed, (actual) => compare(stated, actual)),
};

/** `[...]` and `[Item]` say what kind of thing a value is, and no more. */
function saysEnough(shape: Shape): boolean {
  const isVague = (part: Shape): boolean => part.kind === "gap" || isCollapsed(part);
  const isDefinite = (part: Shape): boolean =>
    isContainer(part) ? part.entries.length === 0 || part.entries.some(({ key }) => key) : !isVague(part);
  const isTypeName = shape.kind === "list" && shape.name !== undefined && !shape.size && shape.entries.length === 0;
  return hasPart(shape, isDefinite) && !isTypeName;
}

function compare(stated: StatedInspected, actual: ObservedValue): Ruling {
  const { value, inspected, ownText, failure } = actual;
  if (inspected === undefined) return unchecked(`its value cannot be printed: ${failure ?? ""}`);
  if (value.kind !== "string" && ownText === stated.text) return HOLDS;
  const strictness = { exactNames: false, offsets: actual.viewed as Strictness["offsets"] };
  if (matchesShape(stated.shape, readInspected(inspected), strictness)) return HOLDS;
  const differences = printedShapesOf(actual).map((shape) => differencesOf(stated.shape, shape, strictness));
  const [date] = datesIn(stated.shape);
  const inNotation = (word: string): string => (date && dateAsStated(word, date, strictness)) ?? word;
  const shown = inspected.replace(new RegExp(`(?<!['"])${ISO_DATE}`, "g"), inNotation);
  return { ...mismatch("value", stated.text, shown), differences, correction: correctionOf(stated, shown) };
}

function datesIn(shape: Shape): string[] {
  if (shape.kind === "date") return [shape.text];
  return isContainer(shape) ? shape.entries.flatMap(({ value }) => datesIn(value)) : [];
}

/** A value as Node prints it, and as its own `toString()` does if that reads as a value too. */
export function printedShapesOf({ value, inspected, ownText }: ObservedValue): Shape[] {
  const byNode = inspected === undefined ? undefined : readInspected(inspected);
  const byItself = value.kind === "string" ? undefined : readWholeShape(ownText ?? "");
  return [byNode, byItself].filter((shape) => shape !== undefined);
}

function correctionOf({ shape, text, written }: StatedInspected, inspected: string): Correction {
  if (shape.kind === "digits" && /^-?\d+(?:\.\d+)?$/.test(inspected)) {
    const places = shape.text.length - shape.text.indexOf(".");
    const digits = inspected.slice(0, inspected.includes(".") ? inspected.indexOf(".") + places : undefined);
    return { kind: "text", written, text: digits === inspected ? digits : text.replace(shape.text, digits) };
  }
  if (hasPart(shape, ({ kind }) => kind === "gap" || kind === "digits")) return refused("it leaves parts out");
  if (hasInnerComment(text)) return refused("the remarks inside it would be lost");
  const actual = readWholeShape(inspected);
  if (!actual || !saysEnough(actual)) return refused("the actual value cannot be written as Node prints it");
  return { kind: "text", written, text: text.includes("\n") ? inspected : inspected.replace(/\n\s*/g, " ") };
}
