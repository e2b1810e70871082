import {
  describeFault,
  getOrCreate,
  runningFiles,
  type Diagnostic,
  type Invalid,
  type RunCause,
  type Source,
  type Unit,
} from "@tskeptic/core";
import type { Outcome, Thrown } from "tskeptic/runner";
import { emptyVerdict, type Finding, type Verdict } from "../model/verdict.ts";
import { compileErrors, judgeCompileFail } from "./compilation.ts";
import { judgeEnding } from "./ending.ts";
import { openingOf, type Evidence, type Execution } from "./evidence.ts";
import { withBlockNames } from "./named-blocks.ts";
import { judgeRegion } from "./region.ts";
import { causeOfThrow } from "./run-cause.ts";
import { judgeStated, needsRerun, type RunEvidence } from "./statements.ts";
import { Trace } from "./trace.ts";

/** Each run is looked at again after every further one. */
const traces = new WeakMap<Outcome, Trace>();

/** Gives an example its verdict. It is a pure function, as is all in this folder. */
export function judge(evidence: Evidence): Verdict {
  const { source, unit, checked, execution } = evidence;
  if (execution) return judgeExecution(evidence, execution);
  const stated = judgeStated(source, unit, checked, { complete: false });
  return { ...stated, findings: [...judgeCompilation(evidence), ...stated.findings], output: "" };
}

/** What is wrong before anything runs. An example is run only if this is empty. */
export function judgeCompilation({ source, unit, checked, documentError }: Evidence): Finding[] {
  if (documentError) return [unparsedDocument(source.path, documentError)];
  const errors = compileErrors(source, unit, checked);
  return source.example.attributes.compileFail ? judgeCompileFail(source, unit, errors) : errors;
}

/** The verdict on an example that could not be assembled. */
export function judgeInvalid({ message, isFault, ...at }: Invalid): Verdict {
  if (!isFault) return emptyVerdict([{ kind: "invalid-example", cause: "other", at, message }]);
  const hint = "Please report it, with this document. Until it is fixed, add the document to `exclude`.";
  return emptyVerdict([{ kind: "crash", cause: "other", at, message, hint }]);
}

/** The verdict on an example that tskeptic itself threw on. */
export function judgeFault(source: Source, error: unknown): Verdict {
  const message = describeFault(error, "example");
  const hint = "Please report it, with this example. Until it is fixed, mark the block `ignore`.";
  return emptyVerdict([{ kind: "crash", cause: "other", at: openingOf(source), message, hint }]);
}

/** Whether the example should be run once more, under another seed and time, before it is judged. */
export function awaitsRerun(evidence: Evidence, execution: Execution): boolean {
  const { source, unit, checked } = evidence;
  return needsRerun(source, unit, checked, readRun(evidence, execution));
}

function judgeExecution(evidence: Evidence, execution: Execution): Verdict {
  const { source, file, unit, checked } = evidence;
  const run = readRun(evidence, execution);
  const stated = judgeStated(source, unit, checked, run);
  const findings = [...stated.findings, ...run.ending].map((finding) => namingDocument(finding, unit, file));
  const verdict = { ...stated, findings, output: run.trace.output, duration: execution.outcome.duration };
  return judgeRegion(verdict, source, run.trace);
}

function readRun(evidence: Evidence, execution: Execution): RunEvidence & { trace: Trace; ending: Finding[] } {
  const { unit } = evidence;
  const trace = getOrCreate(traces, execution.outcome, (outcome) => new Trace(unit, outcome));
  const ending = judgeEnding(evidence, execution, trace.begun, caughtIn(unit, trace));
  const reruns = execution.reruns?.map((outcome) => readRun(evidence, { outcome, frames: [] }));
  const causeOf = (thrown: Thrown): RunCause => causeOfThrow(thrown, [], evidence);
  return { trace, ending, complete: ending.length === 0, causeOf, reruns };
}

/** The errors that were caught only because a comment states them. */
function caughtIn(unit: Unit, trace: Trace): string[] {
  return unit.stated.flatMap((stated, id) => {
    const mayBeCaught = (stated.kind === "throw" || stated.kind === "error") && !stated.nested;
    return mayBeCaught ? (trace.observed(id)?.thrown.map(({ text }) => text) ?? []) : [];
  });
}

/** Node names the modules of an import that failed, and a Unit's are on no disk. */
function namingDocument(finding: Finding, unit: Unit, file: string): Finding {
  const [entry] = runningFiles(unit);
  return {
    ...finding,
    message: withBlockNames(
      finding.message.replaceAll(entry.path, () => file),
      unit,
    ),
  };
}

function unparsedDocument(file: string, { start, end, code, message }: Diagnostic): Finding {
  return {
    kind: "invalid-example",
    cause: "syntax",
    code: `TS${code}`,
    at: { file, start, end },
    message: `This file cannot be parsed: ${message}`,
  };
}
