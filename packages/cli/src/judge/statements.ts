import {
  formOf,
  judgeOutputFence,
  unchecked,
  type Checked,
  type Location,
  type Observed,
  type Ruling,
  type Source,
  type Stated,
  type StatedOutput,
  type Unit,
} from "@tskeptic/core";
import type { Verdict } from "../model/verdict.ts";
import type { Trace } from "./trace.ts";

/** What is known of the example's run. */
interface RunEvidence {
  /** Absent if it was not run. */
  trace?: Trace;
  /** False if it failed for some other reason than a stated result. */
  complete: boolean;
}

/** The part of a Verdict that stated results decide. */
type StatedVerdict = Pick<Verdict, "findings" | "remarks" | "checked" | "unchecked">;

interface Judgement {
  ruling: Ruling;
  /** What was compared drew on randomness or the clock. */
  unstable?: boolean;
}

const NOT_RUN = unchecked("its example was not run");
const FAILED_EARLIER = unchecked("its example failed before it");
const ENDED_EARLIER: Ruling = { kind: "mismatch", message: "The example ended before it reached this stated result." };
const NOTHING_OBSERVED: Observed = { values: [], thrown: [], returned: false, printed: "" };

/** Rules on an example's stated results: those in its comments, then its `output` fence. */
export function judgeStated({ path, example }: Source, unit: Unit, checked: Checked, run: RunEvidence): StatedVerdict {
  const verdict: StatedVerdict = { findings: [], remarks: [], checked: 0, unchecked: [] };
  for (const [id, stated] of unit.stated.entries()) {
    const at = { file: path, start: stated.start, end: stated.end };
    record(verdict, judgeComment(stated, id, checked, run), at, stated.text);
  }
  if (example.output) {
    const { open, text } = example.output;
    const [firstLine = ""] = text.split("\n");
    record(verdict, judgeFence(example.output, run), { file: path, start: open, end: open }, firstLine);
  }
  return verdict;
}

function judgeComment(stated: Stated, id: number, { types }: Checked, { trace, complete }: RunEvidence): Judgement {
  if (stated.kind === "unchecked") return { ruling: stated };
  const form = formOf(stated);
  if (form.instrument(stated).observe === "type") {
    const type = types.find((verdict) => verdict.id === id);
    return { ruling: form.judge(stated, { ...NOTHING_OBSERVED, type }) };
  }
  if (!trace) return { ruling: NOT_RUN };
  const reports = trace.reportsFor(id);
  if (!reports) return { ruling: complete ? ENDED_EARLIER : FAILED_EARLIER };
  const { printed, unstable } = trace.step(stated.statement);
  return { ruling: form.judge(stated, { ...reports, printed }), unstable };
}

function judgeFence(fence: StatedOutput, { trace, complete }: RunEvidence): Judgement {
  if (!trace) return { ruling: NOT_RUN };
  if (!complete) return { ruling: FAILED_EARLIER };
  return { ruling: judgeOutputFence(fence, trace.output), unstable: trace.isUnstable };
}

function record(verdict: StatedVerdict, { ruling, unstable }: Judgement, at: Location, text: string): void {
  if (ruling.kind === "unchecked") {
    verdict.unchecked.push({ at, text, reason: ruling.reason });
  } else if (ruling.kind === "mismatch" && unstable) {
    const message = `${ruling.message} It drew on randomness or the clock, so this is no failure.`;
    verdict.remarks.push({ rule: "unstable-value", at, message });
    verdict.unchecked.push({ at, text, reason: "it drew on randomness or the clock" });
  } else {
    verdict.checked++;
    if (ruling.kind !== "holds") verdict.findings.push({ ...ruling, cause: "wrong-value", at });
  }
}
