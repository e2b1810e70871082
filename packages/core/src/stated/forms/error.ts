import type { StatedThrow } from "../../model/stated.ts";
import { judgeMessage, restOfMessage, statedMessage } from "../error-message.ts";
import { unchecked, type ObservedValue, type Ruling, type StatedForm, type ValueRequest } from "../form.ts";
import { BARE_MARKER } from "../markers.ts";
import { subjectOf } from "../subject.ts";
import { catchable, judgeThrown } from "./throw.ts";

export interface StatedError extends Omit<StatedThrow, "kind"> {
  kind: "error";
  name: string;
  /** It is shown as `Uncaught`, so an error that is only returned will not do. */
  mustThrow?: true;
  /** Observes the statement's value, which may be the error. */
  request: ValueRequest;
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    error: StatedError;
  }
}

const NAME = String.raw`(?:[A-Z]\w*)?(?:Error|Exception)`;
const ERROR = new RegExp(String.raw`^(?<uncaught>Uncaught )?(?<name>${NAME})(?:: +(?=\S)|\s*$)`);
const OPENING_NAME = new RegExp(String.raw`^${NAME}\b`);

/** An error as Node shows it, which the statement throws or gives: `//=> RangeError: Invalid time value`. */
export const errorForm: StatedForm<StatedError> = {
  reads: ["value"],

  read(claim) {
    const { marker, content, variable } = claim;
    const [line = ""] = content.text.split("\n");
    const match = ERROR.exec(line);
    const name = match?.groups?.name;
    const isAboutValue = marker !== BARE_MARKER && marker.printed === undefined && variable === undefined;
    if (!match || name === undefined || !isAboutValue) return undefined;
    const subject = subjectOf(claim);
    if ("reason" in subject) return subject;
    const caught = catchable(claim);
    if ("reason" in caught) return caught;

    const range = restOfMessage(line, match[0].length);
    const isQuoted = /^(["'`]).*\1$/.test(line.slice(range.start, range.end));
    const inner = isQuoted ? { start: range.start + 1, end: range.end - 1 } : range;
    return {
      kind: "error",
      name,
      ...(match.groups?.uncaught !== undefined && { mustThrow: true }),
      ...caught,
      ...(inner.end > inner.start && statedMessage(content, inner)),
      request: { observe: "value", expression: subject.subject, asText: true },
    };
  },

  instrument: ({ keyword, request }) => ({ observe: "throw", keyword, value: request }),

  judge(stated, observed) {
    const [returned] = observed.values;
    const mayBeReturned = !stated.mustThrow && observed.thrown.length === 0;
    const asValue = returned && mayBeReturned ? judgeReturned(stated, returned) : undefined;
    return asValue ?? judgeThrown(stated, observed);
  },
};

/** Gives `undefined` for a value that cannot stand for an error, so that a throw is missing. */
function judgeReturned(stated: StatedError, { value, ownText = "" }: ObservedValue): Ruling | undefined {
  const className = value.kind === "object" ? value.type : undefined;
  const name = OPENING_NAME.exec(ownText)?.[0];
  if (name === stated.name || className === stated.name) return judgeMessage(stated, ownText);
  const isOtherError = name !== undefined && name !== "Error" && stated.name !== "Error";
  if (isOtherError) {
    const message = `This is stated to give ${stated.name}, but gave ${ownText}`;
    return { kind: "mismatch", message, differences: [[name]] };
  }
  const mayHoldError = value.kind !== "atom" && value.kind !== "array";
  return mayHoldError
    ? unchecked("it neither throws nor gives that error, though its value may stand for one")
    : undefined;
}
