import {
  formOf,
  getOrCreate,
  judgeOutputFence,
  judgeUnstatedThrow,
  unchecked,
  type Checked,
  type Location,
  type Observed,
  type Ruling,
  type RunCause,
  type Source,
  type Stated,
  type StatedOutput,
  type Unit,
} from "@tskeptic/core";
import type { Thrown } from "tskeptic/runner";
import type { Finding, Verdict } from "../model/verdict.ts";
import type { Trace } from "./trace.ts";

/** What is known of the example's run. */
export interface RunEvidence {
  /** Absent if it was not run. */
  trace?: Trace;
  /** False if it failed for some other reason than a stated result. */
  complete: boolean;
  /** Tells why something was thrown that the example went on to catch. */
  causeOf?: (thrown: Thrown) => RunCause;
  /** Further runs, under other seeds and times. */
  reruns?: readonly RunEvidence[];
}

/** The part of a Verdict that stated results decide. */
type StatedVerdict = Pick<Verdict, "findings" | "remarks" | "checked" | "unchecked"> & { undecided: Finding[] };

/** A stated result, in a comment or a fence. */
interface Claimed {
  at: Location;
  text: string;
  advisory: boolean;
  /** It is in a form that can be compared. */
  isReadable: boolean;
  /** What one run makes of it. */
  rule: (run: RunEvidence) => Ruling;
}

type Mismatch = Extract<Ruling, { message: string }>;
type Compared = Exclude<Ruling, { kind: "unchecked" }>;

/** A wrong result that is the same in this many further runs is taken not to vary. */
const RERUNS_IF_STEADY = 6;

const NOT_RUN = unchecked("its example was not run");
const FAILED_EARLIER = unchecked("its example failed before it");
const NOT_REACHED = unchecked("its block or function was not run");
const BARE = "it has no `=>`, and `bareValues` is off";
const ENDED_EARLIER: Ruling = { kind: "mismatch", message: "The example ended before it reached this stated result." };
const NOTHING_OBSERVED: Observed = {
  values: [],
  thrown: [],
  returned: false,
  printed: "",
  printedBefore: "",
  printedAfter: "",
  printedLate: "",
};

/** Rules on an example's stated results: those in its comments, then its `output` fence. */
export function judgeStated(source: Source, unit: Unit, checked: Checked, run: RunEvidence): StatedVerdict {
  const verdict: StatedVerdict = { findings: [], remarks: [], checked: 0, unchecked: [], undecided: [] };
  for (const claimed of claimsOf(source, unit, checked)) record(verdict, claimed, run);
  return verdict;
}

/** Whether a result of the run is wrong, and one more run might show that it varies. */
export function needsRerun(source: Source, unit: Unit, checked: Checked, run: RunEvidence): boolean {
  return claimsOf(source, unit, checked).some((claimed) => {
    const ruling = claimed.rule(run);
    const isOfRun = ruling.kind === "mismatch" && claimed.rule({ complete: false }) === NOT_RUN;
    if (!isOfRun || claimed.advisory || varies(ruling, claimed, run)) return false;
    // One that varies in part may be a choice among many, of which the stated one has yet to come up.
    return (run.reruns?.length ?? 0) < RERUNS_IF_STEADY || changes(ruling, otherRulings(claimed, run));
  });
}

function claimsOf({ path, example }: Source, unit: Unit, checked: Checked): Claimed[] {
  const claims = unit.stated.map((stated, id): Claimed => ({
    at: { file: stated.file ?? path, start: stated.start, end: stated.end },
    text: stated.text,
    advisory: stated.kind !== "unchecked" && stated.advisory === true,
    isReadable: stated.kind !== "unchecked",
    rule: once(id, (run) => judgeComment(stated, id, checked, run)),
  }));
  const fence = example.output;
  if (!fence) return claims;
  const [text = ""] = fence.text.split("\n");
  const at = { file: path, start: fence.open, end: fence.open };
  return [
    ...claims,
    { at, text, advisory: false, isReadable: true, rule: once(claims.length, (run) => judgeFence(fence, run)) },
  ];
}

/** What each run made of each result. All runs are compared again after every further one, and output may be long. */
const rulings = new WeakMap<Trace, Map<number, Ruling>>();

function once(id: number, rule: Claimed["rule"]): Claimed["rule"] {
  return (run) => {
    if (!run.trace) return rule(run);
    const ofRun = getOrCreate(rulings, run.trace, () => new Map<number, Ruling>());
    return getOrCreate(ofRun, id, () => rule(run));
  };
}

function judgeComment(stated: Stated, id: number, { types }: Checked, run: RunEvidence): Ruling {
  if (stated.kind === "unchecked") return stated;
  const { trace, complete, causeOf } = run;
  const form = formOf(stated);
  const { observe } = form.instrument(stated);
  if (observe === "type") {
    const type = types.find((verdict) => verdict.id === id);
    return form.judge(stated, { ...NOTHING_OBSERVED, type });
  }
  if (!trace) return NOT_RUN;
  const observed = trace.observed(id);
  const hasEnded = observed && (observe === "throw" || observed.returned || observed.values.length > 0);
  const ruling = hasEnded ? form.judge(stated, observed) : undefined;
  // A throw that nothing caught is reported as the example's ending.
  if (!complete) return ruling ?? FAILED_EARLIER;
  const thrown = observe === "throw" ? undefined : observed?.thrown[0];
  if (thrown) {
    const ofThrow = judgeUnstatedThrow(stated, thrown, ruling);
    const isItsFault = ofThrow.kind === "mismatch" && !ruling;
    return isItsFault ? { ...ofThrow, runCause: causeOf?.(thrown.facts as Thrown) } : ofThrow;
  }
  if (ruling) return ruling;
  const isInCallback = "call" in stated && trace.reachedEnd;
  return stated.nested || isInCallback ? NOT_REACHED : ENDED_EARLIER;
}

function judgeFence(fence: StatedOutput, { trace, complete }: RunEvidence): Ruling {
  if (!trace) return NOT_RUN;
  if (!complete) return FAILED_EARLIER;
  // The example's own code may be what made an earlier block's callback print.
  const [own, all] = trace.plainOutputs;
  const withEarlier = judgeOutputFence(fence, all);
  return withEarlier.kind === "holds" || own === all ? withEarlier : judgeOutputFence(fence, own);
}

/** Whether all that is wrong with a result came out differently in some other run. */
function varies(ruling: Mismatch, claimed: Claimed, run: RunEvidence): boolean {
  const others = otherRulings(claimed, run);
  const facts = others.map((other) => new Set(other.kind === "holds" ? [] : other.differences?.flat()));
  const isSteady = (difference: string): boolean => facts.every((ofRun) => ofRun.has(difference));
  const { differences = [[]] } = ruling;
  return changes(ruling, others) && differences.some((ofReading) => !ofReading.some(isSteady));
}

function changes(ruling: Mismatch, others: readonly Compared[]): boolean {
  const textOf = ({ actual, message, differences }: Mismatch): string =>
    JSON.stringify([actual ?? message, differences]);
  const own = textOf(ruling);
  return others.some((other) => other.kind === "holds" || textOf(other) !== own);
}

/** What the further runs make of a result. One that did not get as far as comparing it shows nothing. */
function otherRulings({ rule }: Claimed, { reruns = [] }: RunEvidence): Compared[] {
  const reached = reruns.map((rerun) => rule(rerun)).filter((ruling) => ruling !== ENDED_EARLIER);
  return reached.filter((ruling) => ruling.kind !== "unchecked");
}

function record(verdict: StatedVerdict, claimed: Claimed, run: RunEvidence): void {
  const { at, text } = claimed;
  const ruling = claimed.rule(run);
  if (claimed.advisory) {
    verdict.unchecked.push({ at, text, reason: BARE, ...(ruling.kind === "holds" && { wouldHold: true }) });
  } else if (ruling.kind === "unchecked") {
    verdict.unchecked.push({ at, text, reason: ruling.reason });
    if (!claimed.isReadable || ruling === NOT_RUN || ruling === FAILED_EARLIER) return;
    const message = `This stated result is no longer shown to hold: ${ruling.reason}.`;
    verdict.undecided.push({ kind: "mismatch", cause: "wrong-value", at, message });
  } else if (ruling.kind === "mismatch" && varies(ruling, claimed, run)) {
    const message = `${ruling.message} It varies with randomness or the clock, so this is no failure.`;
    verdict.remarks.push({ rule: "unstable-value", at, message });
    verdict.unchecked.push({ at, text, reason: "it varies with randomness or the clock" });
  } else {
    verdict.checked++;
    if (ruling.kind !== "holds") verdict.findings.push(findingOf(ruling, at));
  }
}

function findingOf({ kind, message, stated, actual, hint, correction, runCause }: Mismatch, at: Location): Finding {
  return { kind, message, stated, actual, hint, correction, runCause, cause: "wrong-value", at };
}
