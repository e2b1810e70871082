// Takes one example's Draft through the compiler and the runner, and assesses what they say.
import { AWAIT_IN_COMMONJS } from "../compiler/codes.ts";
import type { JsonObject } from "../base/files/json.ts";
import type { SourceRange } from "../base/text/excerpt.ts";
import { contains } from "../base/text/lines.ts";
import type { Source } from "../model/example.ts";
import { isJavaScript } from "../model/language.ts";
import type { Unit } from "../model/unit.ts";
import { guessed, LEFT_OUT, LOOSE_TYPES, SURE, type Assessment, type Case, type Symptom } from "./assess/assessment.ts";
import { assessCompileError, isUnchecked } from "./assess/compile-errors.ts";
import { diagnosisOf, type Assessed, type Diagnosis } from "./assess/diagnosis.ts";
import { assessRun } from "./assess/runs.ts";
import { completed, isAmended, type Fault } from "./draft.ts";

/** What one try at an example gave. */
export interface Trial<P> {
  problems: readonly P[];
  hasRun: boolean;
  output: string;
}

/** The caller's means to check and run a Unit. `P` is its own form of a problem. */
export interface Tester<P extends Symptom> {
  /** Units that come at about the same time may share a Program, so this takes one that is still being assembled. */
  check(unit: Promise<Unit | undefined>): Promise<{ errors: P[]; run(): Promise<Trial<P>> } | undefined>;
  problemOf(fault: Fault): P;
}

/** The strict options, but for `strictFunctionTypes`: a callback with the wrong parameter is a misuse all the same. */
const STRICT_OPTION =
  /^(?:strict(?!FunctionTypes)|noImplicit(?:Any|This)|useUnknownInCatchVariables|exactOptional|noUncheckedIndexedAccess)/;

export interface RereadingTools {
  assemble: (source: Source) => Promise<Unit | undefined>;
  options: JsonObject;
}

export class Rereading<P extends Symptom> {
  readonly #first: Trial<P>;
  readonly #tester: Tester<P>;
  readonly #tools: RereadingTools;

  constructor(first: Trial<P>, tester: Tester<P>, tools: RereadingTools) {
    this.#first = first;
    this.#tester = tester;
    this.#tools = tools;
  }

  async diagnose(drafting: Promise<Case>): Promise<Diagnosis<P>> {
    const first = this.#first;
    const compiled = await this.#tester.check(drafting.then((context) => this.#assemble(context)));
    const compileErrors = compiled?.errors ?? first.problems.filter(({ error }) => error);
    const context = withoutRightGuesses(await drafting, compileErrors);
    const { draft, source } = context;
    const faults = this.#faults(context);
    if (!draft.parses && faults.length > 0) return diagnosisOf(draft, faults, false);

    const assessed = await assessAll(compileErrors, context);
    const errors = await this.#withStrictness(withLostExpectations(assessed, context), context);
    const repeatsFirst = first.hasRun && !isAmended(draft, source);
    const runs = !repeatsFirst && mayRun(errors, context);
    // Only now may it have turned out that no error keeps the example from being run.
    const runnable = runs ? (compiled ?? (await this.#tester.check(this.#completed(context)))) : undefined;
    const second = await runnable?.run();
    // What the first run found still holds, unless a second has taken its place or the code has another meaning.
    const last = second ?? (draft.rebinds || draft.isEnclosed ? { problems: [], hasRun: false, output: "" } : first);
    const ofRun = await assessAll(
      last.problems.filter(({ error }) => !error),
      { ...context, output: last.output },
    );
    const all = [...faults, ...this.#asyncFunction(errors), ...withoutRepeats(errors, ofRun), ...ofRun];
    const diagnosis = diagnosisOf(draft, all, last.hasRun);
    const isExplained = diagnosis.diagnosis !== "fragment" || diagnosis.assumed.length > 0;
    const unexplained = first.problems.map((problem) => ({ problem, assessment: SURE }));
    return isExplained ? diagnosis : diagnosisOf(draft, unexplained, first.hasRun);
  }

  /** The completed example; `undefined` if compiling it would tell nothing new. */
  async #assemble(context: Case): Promise<Unit | undefined> {
    const { draft, source } = context;
    if (!draft.parses) return undefined;
    // JavaScript was not type-checked the first time, and code with errors was not emitted.
    const isNew = isAmended(draft, source) || isJavaScript(draft.language);
    const errors = this.#first.problems.filter(({ error }) => error);
    const needsEmit = !isNew && !this.#first.hasRun && mayRun(await assessAll(errors, context), context);
    return isNew || needsEmit ? this.#completed(context) : undefined;
  }

  async #completed({ source, draft }: Case): Promise<Unit | undefined> {
    return draft.parses ? this.#tools.assemble(completed(source, draft)) : undefined;
  }

  #faults({ draft }: Case): Assessed<P>[] {
    const faults = draft.faults.map((fault): Assessed<P> => ({
      problem: this.#tester.problemOf(fault),
      assessment: { is: "mistake", doubt: fault.doubt },
    }));
    const problem = draft.isMislabelled && this.#first.problems.find(({ error }) => error?.category === "syntax");
    if (!problem) return faults;
    const hint = `It parses as ${draft.language}. Label the block \`${draft.language}\`.`;
    return [...faults, { problem, assessment: { is: "mistake", doubt: "not-code", hint } }];
  }

  /** The second reading lets CommonJS have a top-level `await`, which is to assume an async function around it. */
  #asyncFunction(errors: readonly Assessed<P>[]): Assessed<P>[] {
    const isAwait = ({ error }: P): boolean => error?.code === AWAIT_IN_COMMONJS;
    const problem = errors.some((item) => isAwait(item.problem)) ? undefined : this.#first.problems.find(isAwait);
    return problem ? [{ problem, assessment: LEFT_OUT }] : [];
  }

  /** Asks the compiler which of the type errors are gone without the strict options. */
  async #withStrictness(errors: readonly Assessed<P>[], context: Case): Promise<readonly Assessed<P>[]> {
    const mayBeStrict = ({ problem: { error }, assessment }: Assessed<P>): boolean => {
      const { member, looseType } = error?.facts ?? {};
      const mayBeThere = !member || looseType !== undefined || (isUnchecked(context) && member.owner === "other");
      return assessment.is === "mistake" && error?.category === "type-error" && mayBeThere;
    };
    if (!errors.some(mayBeStrict)) return errors;
    const lax = await this.#tester.check(this.#withoutStrictOptions(context));
    const staying = new Set(lax?.errors.map(({ at }) => at.start));
    return errors.map((item) => {
      const { problem } = item;
      return mayBeStrict(item) && !staying.has(problem.at.start)
        ? { problem, assessment: onlyStrict(problem, context) }
        : item;
    });
  }

  async #withoutStrictOptions(context: Case): Promise<Unit | undefined> {
    const unit = await this.#completed(context);
    if (!unit) return undefined;
    const { requirements } = unit;
    const names = ["strict", ...Object.keys(this.#tools.options).filter((name) => STRICT_OPTION.test(name))];
    const turnedOff = Object.fromEntries(names.map((name) => [name, false]));
    const options = { ...requirements.options, strictFunctionTypes: true, ...turnedOff };
    return { ...unit, runs: false, requirements: { ...requirements, options } };
  }
}

function assessAll<P extends Symptom>(problems: readonly P[], context: Case): Promise<Assessed<P>[]> {
  const assess = (problem: P): Promise<Assessment> | Assessment =>
    problem.error ? assessCompileError(problem, problem.error, context) : assessRun(problem, context);
  return Promise.all(problems.map(async (problem) => ({ problem, assessment: await assess(problem) })));
}

/** A name that is called, and whose calls the export accepts, is that export, whatever other pages give its name to. */
function withoutRightGuesses(context: Case, errors: readonly Symptom[]): Case {
  const rejections = errors.filter(({ error }) => error?.category === "type-error");
  const isAccepted = (call: Required<SourceRange>): boolean =>
    !rejections.some(({ at }) => at.file === call.file && contains(call, at.start));
  const guesses = context.draft.guesses.filter(({ calls = [] }) => calls.length === 0 || !calls.every(isAccepted));
  return { ...context, draft: { ...context.draft, guesses } };
}

/** Whether only real code is left, so that it is worth running. */
function mayRun(errors: readonly Assessed<Symptom>[], { draft }: Case): boolean {
  const allowsRun = ({ assessment }: Assessed<Symptom>): boolean =>
    "runs" in assessment || (assessment.is === "mistake" && assessment.unlessRun === true);
  return draft.runnable && draft.faults.length === 0 && errors.every(allowsRun);
}

/** A placeholder has any type, so the error that `@ts-expect-error` announces may be lost with the real one. */
function withLostExpectations<P extends Symptom>(errors: Assessed<P>[], { draft }: Case): Assessed<P>[] {
  const isUnresolved = ({ problem }: Assessed<P>): boolean =>
    problem.error?.category === "undefined-name" || problem.error?.category === "missing-module";
  if (draft.supplied.length === 0 && !errors.some(isUnresolved)) return errors;
  const assessment = guessed("The error may depend on what the example leaves to its reader.");
  return errors.map((item) => (item.problem.error?.category === "unused-expectation" ? { ...item, assessment } : item));
}

function onlyStrict({ error }: Symptom, context: Case): Assessment {
  if (isUnchecked(context)) return { is: "irrelevant", runs: true };
  // An empty array with no annotation holds `never` only under strict options.
  if (error?.facts?.looseType) return LOOSE_TYPES;
  // The block that a name is from may well have gone on to rule out `undefined`.
  const borrowed = context.draft.assumed.find(({ kind, name }) => kind === "context" && name === error?.text);
  return borrowed ? { is: "assumed", assumption: borrowed } : { is: "mistake", doubt: "strictness" };
}

/** In JavaScript, the compiler may find an import that has already failed as it ran. */
function withoutRepeats<P extends Symptom>(
  errors: readonly Assessed<P>[],
  ofRun: readonly Assessed<P>[],
): Assessed<P>[] {
  const thrownAt = new Set(ofRun.map(({ problem }) => problem.at.start));
  return errors.filter(
    ({ problem }) => problem.error?.category !== "missing-module" || !thrownAt.has(problem.at.start),
  );
}
