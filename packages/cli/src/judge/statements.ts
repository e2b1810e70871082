import {
  printLiteral,
  sameLiteral,
  type Checked,
  type Literal,
  type Source,
  type Stated,
  type StatedOutput,
  type StatedThrow,
  type StatedType,
  type StatedValue,
  type Unit,
} from "@tskeptic/core";
import type { Trace } from "./trace.ts";
import type { Finding, Verdict } from "../model/verdict.ts";

/** A statement holds, is wrong, or could not be compared for the reason given. */
type Ruling = "holds" | Omit<Finding, "at"> | { unchecked: string } | { unstable: string };

/** What is known of the example's run. `complete` is false where it failed for some other reason. */
export interface Evidence {
  trace?: Trace;
  complete: boolean;
}

/** Adds the rulings on an example's stated values, throws, types and output to its verdict. */
export function judgeStatements(
  { path, example }: Source,
  unit: Unit,
  checked: Checked,
  evidence: Evidence,
  verdict: Verdict,
): void {
  const record = (ruling: Ruling, { start, end, text }: Pick<Stated, "start" | "end" | "text">): void => {
    const at = { file: path, start, end };
    if (ruling === "holds" || "kind" in ruling) verdict.checked++;
    if (ruling === "holds") return;
    if ("kind" in ruling) return void verdict.findings.push({ ...ruling, at });
    if ("unstable" in ruling) verdict.remarks.push({ rule: "unstable-value", at, message: ruling.unstable });
    verdict.unchecked.push({
      at,
      text,
      reason: "unchecked" in ruling ? ruling.unchecked : "it drew on randomness or the clock",
    });
  };
  const { trace, complete } = evidence;
  const notRun = { unchecked: "its example was not run" };
  const unreached: Ruling = complete
    ? { kind: "mismatch", cause: "wrong-value", message: "The example ended before it reached this stated result." }
    : { unchecked: "its example failed before it" };

  unit.stated.forEach((stated, id) => {
    if (stated.kind === "unchecked") record({ unchecked: stated.reason }, stated);
    else if (stated.kind === "type") record(judgeType(stated, id, checked, path), stated);
    else if (!trace) record(notRun, stated);
    else
      record(
        (stated.kind === "value" ? judgeValue(stated, id, trace, path) : judgeThrow(stated, id, trace)) ?? unreached,
        stated,
      );
  });
  if (example.output) {
    const { open, text } = example.output;
    record(!trace ? notRun : complete ? judgeOutput(example.output, trace) : unreached, {
      start: open,
      end: open,
      text: text.split("\n")[0]!,
    });
  }
}

function shown(literal: Literal, width: number): string {
  return printLiteral(literal, { quote: '"', width });
}

function brief(text: string): string {
  const line = text.replace(/\s*\n\s*/g, " ");
  return line.length > 80 ? `${line.slice(0, 79)}…` : line;
}

function judgeValue(stated: StatedValue, id: number, trace: Trace, file: string): Ruling | undefined {
  const values = trace.seen("value", id).map(({ value }) => value);
  let actual = values.find((value) => !sameLiteral(stated.literal, value));
  if (!actual) return values.length > 0 ? "holds" : undefined;

  const { printed, unstable } = trace.step(stated.statement);
  const isPromise = actual.kind === "other" && actual.text.startsWith("Promise");
  if (stated.mayBePrinted) {
    const line = printed.trim();
    const isLogOfValue = line === shown(actual, Infinity);
    if (line.replace(/\s+/g, " ") === stated.text.replace(/\s+/g, " ")) return "holds";
    if (!isLogOfValue && stated.literal.kind === "string" && line === stated.literal.value) return "holds";
    // A call that gives nothing, or a promise, is there for what it prints, now or later.
    if (
      stated.partial ||
      (!isLogOfValue && printed === "" && isPromise) ||
      (!isLogOfValue && shown(actual, Infinity) === "undefined")
    )
      return { unchecked: "it is not clear which value it states" };
    // One that begins with the printed label states the whole line.
    const [label] = /^\S+ /.exec(line) ?? [];
    if (label && stated.literal.kind === "string" && stated.literal.value.startsWith(label))
      actual = { kind: "string", value: line };
  }
  const message = `The stated value is ${brief(shown(stated.literal, Infinity))}, but the actual one is ${brief(shown(actual, Infinity))}.`;
  if (unstable) return { unstable: `${message} It drew on randomness or the clock, so this is no failure.` };
  const hint = isPromise ? "The value is a promise. Put `await` before it." : undefined;
  const correction = { kind: "value", written: { file, ...stated.written }, stated: stated.text, actual } as const;
  return {
    kind: "mismatch",
    cause: "wrong-value",
    message,
    stated: shown(stated.literal, 60),
    actual: shown(actual, 60),
    hint,
    correction,
  };
}

function judgeThrow({ name }: StatedThrow, id: number, trace: Trace): Ruling | undefined {
  const failure = { kind: "expected-throw", cause: "wrong-value" } as const;
  const threw = trace.seen("threw", id);
  if (trace.seen("returned", id).length > 0)
    return { ...failure, message: `This is stated to throw${name ? ` ${name}` : ""}, but it did not.` };
  // With no name given, a misspelt variable would otherwise pass for the throw that was meant.
  const other = threw.find(({ names }) =>
    name && name !== "Error" ? !names.includes(name) : names[0] === "ReferenceError" || (name && !names.includes(name)),
  );
  if (other)
    return {
      ...failure,
      message: `This is stated to throw ${name ?? "an error of its own"}, but it threw ${other.text}`,
    };
  return threw.length > 0 ? "holds" : undefined;
}

function judgeType(stated: StatedType, id: number, { types }: Checked, file: string): Ruling {
  const found = types.find((type) => type.id === id);
  if (!found) return { unchecked: "its example does not compile as TypeScript" };
  if (found.verdict === "same") return "holds";
  if (found.verdict === "unreadable") return { unchecked: `it is not a type here: ${found.reason.split("\n")[0]}` };
  const { actual } = found;
  const message = `The stated type is ${brief(stated.text)}, but the actual one is ${brief(actual)}.`;
  return {
    kind: "mismatch",
    cause: "wrong-value",
    message,
    stated: stated.text,
    actual,
    correction: { kind: "type", written: { file, ...stated.written }, actual },
  };
}

/** Editors strip the spaces at the end of a line, and a fence cannot show whether the last line has its end. */
function tidy(output: string): string {
  return output
    .split(/\r?\n/)
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd();
}

function judgeOutput({ text }: StatedOutput, trace: Trace): Ruling {
  const [stated, actual] = [tidy(text), tidy(trace.output)];
  if (stated === actual) return "holds";
  const message = "The example printed something other than its stated output.";
  if (trace.isUnstable) return { unstable: `${message} It drew on randomness or the clock, so this is no failure.` };
  return { kind: "mismatch", cause: "wrong-value", message, stated, actual, correction: { kind: "output", actual } };
}
