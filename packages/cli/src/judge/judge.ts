import { runningFiles, type Diagnostic, type Invalid, type Unit } from "@tskeptic/core";
import { emptyVerdict, type Finding, type Verdict } from "../model/verdict.ts";
import { compileErrors, judgeCompileFail } from "./compilation.ts";
import { judgeEnding } from "./ending.ts";
import type { Evidence, Execution } from "./evidence.ts";
import { judgeStated } from "./statements.ts";
import { Trace } from "./trace.ts";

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
  return source.example.attributes.compileFail ? judgeCompileFail(source, errors) : errors;
}

/** The verdict on an example that could not be assembled. */
export function judgeInvalid({ message, ...at }: Invalid): Verdict {
  return emptyVerdict([{ kind: "invalid-example", cause: "other", at, message }]);
}

function judgeExecution({ source, file, unit, checked }: Evidence, execution: Execution): Verdict {
  const { outcome } = execution;
  const trace = new Trace(unit, outcome);
  const ending = judgeEnding(source, execution, trace.begun).map((finding) => namingDocument(finding, unit, file));
  const stated = judgeStated(source, unit, checked, { trace, complete: ending.length === 0 });
  return { ...stated, findings: [...stated.findings, ...ending], output: trace.output, duration: outcome.duration };
}

/** Node names the module that failed to import something, and that module is on no disk. */
function namingDocument(finding: Finding, unit: Unit, file: string): Finding {
  const [entry] = runningFiles(unit);
  return { ...finding, message: finding.message.replaceAll(entry.path, () => file) };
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
