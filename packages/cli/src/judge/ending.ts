import type { Source } from "@tskeptic/core";
import type { Outcome, Thrown } from "tskeptic/runner";
import { openingOf } from "../project/candidate.ts";
import type { Documents } from "../project/documents.ts";
import type { MappedFrame } from "../execute/frames.ts";
import type { Finding } from "../model/verdict.ts";

const BROWSER_ONLY =
  /^(?:document|window|navigator|localStorage|sessionStorage|location|alert|HTML\w*Element|requestAnimationFrame) is not defined/;
const ASSET = /\.(?:css|s[ac]ss|less|svg|png|jpe?g|gif|webp|html|vue|svelte|md|txt)$/;

/** `begun` is whether the example's own code was reached. `frames` are those of what it threw. */
export function judgeEnding(
  source: Source,
  { ending, hint }: Outcome,
  begun: boolean,
  frames: readonly MappedFrame[],
  documents: Documents,
): Finding[] {
  const { shouldThrow } = source.example.attributes;
  const opening = openingOf(source);
  if (ending.kind === "finished") {
    return shouldThrow
      ? [
          {
            kind: "expected-throw",
            cause: "wrong-value",
            at: opening,
            message: "This example is meant to throw, but it ran to its end.",
          },
        ]
      : [];
  }
  if (ending.kind !== "thrown")
    return [{ kind: ending.kind, cause: "other", at: opening, message: ending.message, hint }];

  const { thrown, loading } = ending;
  const message = thrown.name ? `${thrown.name}: ${thrown.message}` : `It threw ${thrown.message}`;
  const { file, start, end } = frames.find(({ role }) => role === "own") ?? frames.find(({ role }) => role) ?? opening;
  const stack = frames.map((frame) => ({ ...documents.placeOf(frame), ...(frame.name && { name: frame.name }) }));
  const located = { at: { file, start, end }, ...(stack.length > 0 && { stack }) };
  const isMissing = /MODULE_NOT_FOUND|PATH_NOT_EXPORTED/.test(thrown.code ?? "");

  const isRot = undefinedName(message) !== undefined && shouldThrow?.length === 0;

  // A failure before the example's first line, a missing name or one of our own guards is not the throw that it means.
  if (shouldThrow && begun && !loading && !isMissing && !isRot && !isRefusal(thrown)) {
    const missing = shouldThrow.filter((text) => !message.includes(text)).map((text) => JSON.stringify(text));
    return missing.length === 0
      ? []
      : [
          {
            kind: "expected-throw",
            cause: "wrong-value",
            ...located,
            message: `This example is meant to throw ${missing.join(" and ")}, but threw ${message}`,
          },
        ];
  }
  return [
    {
      kind: "thrown",
      cause: isMissing ? "missing-module" : "threw",
      ...located,
      message,
      hint: hint ?? platformHint(thrown),
    },
  ];
}

/** The name that a throw's message says is not defined, if that is what it says. */
export function undefinedName(message: string): string | undefined {
  return /^ReferenceError: (\S+) is not defined$/.exec(message)?.[1];
}

function platformHint({ name, code, message, frames: [innermost] }: Thrown): string | undefined {
  const cure = "`no_run`, and it is still compiled.";
  if (BROWSER_ONLY.test(message)) return `Examples run in Node. Mark one for the browser ${cure}`;
  const file = code === "ERR_UNKNOWN_FILE_EXTENSION" ? message : name === "SyntaxError" ? innermost?.file : undefined;
  const asset = ASSET.exec(file ?? "")?.[0];
  return asset && `Node cannot import a ${asset} file, as a bundler can. Mark the example ${cure}`;
}

function isRefusal({ message }: Thrown): boolean {
  return message.includes("`network`") && message.includes("`no_run`");
}
