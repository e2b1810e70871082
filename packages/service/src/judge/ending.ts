import { hasGivenText, type RunCause, type Source } from "@tskeptic/core";
import type { Thrown } from "tskeptic/runner";
import type { Finding } from "../model/verdict.ts";
import { openingOf, type Evidence, type Execution, type MappedFrame } from "./evidence.ts";
import { unloadedBlock } from "./named-blocks.ts";
import { causeOfThrow, causeOfTimeout, isFromNetworkGuard, isMissingModule } from "./run-cause.ts";

const BROWSER_GLOBAL =
  /^(?:document|window|navigator|localStorage|sessionStorage|location|alert|HTML\w*Element|requestAnimationFrame)$/;

/**
 * What is wrong with how a run ended. `begun` is whether the example's own code was reached, and `caught`
 * holds the errors that it threw and that its comments state.
 */
export function judgeEnding(
  evidence: Evidence,
  { outcome, frames }: Execution,
  begun: boolean,
  caught: readonly string[],
): Finding[] {
  const { source } = evidence;
  const { ending } = outcome;
  const { shouldThrow } = source.example.attributes;
  const at = openingOf(source);
  if (ending.kind === "finished") {
    const message = "This example is meant to throw, but it ran to its end.";
    const lacksThrow = shouldThrow && !caught.some((error) => shouldThrow.every((text) => hasGivenText(error, text)));
    return lacksThrow ? [{ kind: "expected-throw", cause: "wrong-value", at, message }] : [];
  }
  if (ending.kind !== "thrown") {
    const runCause = ending.kind === "timeout" ? causeOfTimeout(ending) : undefined;
    return [{ kind: ending.kind, cause: "other", at, message: ending.message, hint: outcome.hint, runCause }];
  }

  const unloaded = ending.loading ? unloadedBlock(evidence.unit, frames) : undefined;
  if (unloaded) return [unloaded];

  const { thrown } = ending;
  const runCause = causeOfThrow(thrown, frames, evidence);
  const message = messageOf(thrown);
  const located = locateThrow(frames, source);
  const isFromExample = begun && !ending.loading;
  if (shouldThrow && isFromExample && couldBeMeant(thrown, runCause, shouldThrow)) {
    const missing = shouldThrow.filter((text) => !hasGivenText(message, text)).map((text) => JSON.stringify(text));
    if (missing.length === 0) return [];
    const complaint = `This example is meant to throw ${missing.join(" and ")}, but threw ${message}`;
    const finding: Finding = { kind: "expected-throw", cause: "wrong-value", ...located, message: complaint };
    return [runCause.kind === "undefined-name" ? { ...finding, runCause } : finding];
  }
  const hint = outcome.hint ?? platformHint(runCause) ?? componentHint(thrown, outcome.output);
  const { name, code, request, path } = thrown;
  const cause = reportedCause(thrown, hint);
  return [{ kind: "thrown", cause, ...located, message, hint, runCause, thrown: { name, code, request, path } }];
}

function messageOf({ name, message }: Thrown): string {
  return name ? `${name}: ${message}` : `It threw ${message}`;
}

function locateThrow(frames: readonly MappedFrame[], source: Source): Pick<Finding, "at" | "stack"> {
  const innermost = frames.find(({ role }) => role === "own") ?? frames.find(({ role }) => role);
  const { file, start, end } = innermost ?? openingOf(source);
  const stack = frames.map(({ place, name }) => ({ ...place, ...(name && { name }) }));
  return { at: { file, start, end }, ...(stack.length > 0 && { stack }) };
}

/** Code that cannot load, the network guard and, unless a text is given, a missing name do not satisfy `should_throw`. */
function couldBeMeant(thrown: Thrown, { kind }: RunCause, texts: readonly string[]): boolean {
  if (kind === "undefined-name") return texts.length > 0;
  return kind !== "needs-plugin" && kind !== "syntax" && !isMissingModule(thrown) && !isFromNetworkGuard(thrown);
}

function reportedCause(thrown: Thrown, hint: string | undefined): Finding["cause"] {
  // JavaScript that is not checked meets a missing name only as it runs.
  if (!hint && thrown.undefinedName) return "undefined-name";
  return isMissingModule(thrown) ? "missing-module" : "threw";
}

function platformHint(cause: RunCause): string | undefined {
  if (cause.kind === "undefined-name" && BROWSER_GLOBAL.test(cause.name)) {
    return "Examples run in Node. For a DOM, set `environment` to happy-dom or jsdom, or mark this one `dom`.";
  }
  if (cause.kind !== "needs-plugin") return undefined;
  return "Only a bundler's plugin can load this file. The `vite` setting uses yours.";
}

/** Outside a component, Vue's `inject` only warns and gives `undefined`, so the throw comes later. */
function componentHint({ name }: Thrown, output: string): string | undefined {
  const lacksComponent =
    name === "TypeError" && output.includes("[Vue warn]: inject() can only be used inside setup()");
  return lacksComponent ? "This must be called in a component's `setup`, as Vue warned." : undefined;
}
