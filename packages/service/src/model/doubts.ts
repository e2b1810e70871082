import type { Doubt } from "@tskeptic/core";

/** Why a mistake is in doubt. Those that are most often real come first. */
export const DOUBTS: Record<Doubt, string> = {
  slip: "an undefined name may be meant for another",
  guess: "the error rests on a guess at what the example leaves out",
  strictness: "it may be no misuse of your library",
  "not-code": "it does not parse as it is labelled; if it is no code, label it `text`",
  history: "it is about the past, so the code may be old on purpose",
  generated: "a tool wrote the page, so the place to fix it is the source",
};

export function describeDoubt(doubt: Doubt): string {
  return `in doubt: ${DOUBTS[doubt]}`;
}
