import type { Memo } from "../base/cache/memo.ts";
import { groupBy, type NonEmpty } from "../base/collections.ts";
import { DECLARATION_FILE } from "../base/files/probe-file.ts";
import { UsageError } from "../base/errors.ts";
import { forEachLimited } from "../base/scheduling.ts";
import type { Range } from "../base/text/lines.ts";
import { BAD_OPTION, categoryOf } from "../compiler/codes.ts";
import { emittedFor, OptionsError, type Program } from "../compiler/compiler.ts";
import { isFault } from "../compiler/is-fault.ts";
import type { Answers } from "../compiler/questions.ts";
import type { Checked, Diagnostic, Emitted } from "../model/checked.ts";
import { DECLARES_GLOBALS } from "../model/outline.ts";
import { checkedFiles, runningFiles, type Unit, type UnitFile } from "../model/unit.ts";
import { growingBatches } from "./batches.ts";
import type { PackedDeclarations } from "./packed-declarations.ts";
import type { ScopedProgram } from "./program-factory.ts";
import type { Programs } from "./programs.ts";
import { fileOf, readDiagnostics } from "./read-diagnostics.ts";

const PROGRAMS_AT_ONCE = 2;

interface CheckRequest {
  unit: Unit;
  resolve: (checked: Checked) => void;
  reject: (error: unknown) => void;
}

/** It wants the Unit's Program for a while, and no check. */
interface Visit extends Omit<CheckRequest, "resolve"> {
  visit: (program: Program) => Promise<void>;
}

type Request = CheckRequest | Visit;

interface DiagnosedRequest extends CheckRequest {
  checked: Checked;
}

interface CheckerOptions {
  signal?: AbortSignal;
  findsUncheckedCalls?: boolean;
}

/** Checks Units, and emits those that are to run. Those given in one turn of the event loop share Programs. */
export class Checker {
  readonly #programs: Programs;
  readonly #declarations: PackedDeclarations;
  readonly #memo: Memo;
  readonly #signal: AbortSignal | undefined;
  readonly #findsUncheckedCalls: boolean;
  /** The requests of this turn of the event loop. */
  readonly #queue: Request[] = [];
  /** Settles when the requests of earlier turns are done. It never rejects, since each failure goes to its requests. */
  #earlierTurns: Promise<void> = Promise.resolve();

  constructor(
    programs: Programs,
    declarations: PackedDeclarations,
    memo: Memo,
    { signal, findsUncheckedCalls = false }: CheckerOptions = {},
  ) {
    this.#programs = programs;
    this.#declarations = declarations;
    this.#memo = memo;
    this.#signal = signal;
    this.#findsUncheckedCalls = findsUncheckedCalls;
  }

  check(unit: Unit, together?: Promise<unknown>): Promise<Checked> {
    const work = async (): Promise<Checked> => {
      await together;
      return new Promise((resolve, reject) => this.#enqueue({ unit, resolve, reject }));
    };
    return this.#memo.answerAcrossRuns(() => [...memoKeyOf(unit), String(this.#findsUncheckedCalls)], work);
  }

  /** Asks the checker about a node of a Unit's main module. */
  async ask<Q extends keyof Answers>(
    question: Q,
    unit: Unit,
    range: Range,
    together?: Promise<unknown>,
  ): Promise<Answers[Q] | undefined> {
    await together;
    return new Promise((resolve, reject) => {
      const visit = async (program: Program): Promise<void> =>
        resolve(await program.ask(question, unit.main.path, range));
      this.#enqueue({ unit, visit, reject });
    });
  }

  #enqueue(request: Request): void {
    if (this.#queue.length === 0) setImmediate(() => this.#flush());
    this.#queue.push(request);
  }

  #flush(): void {
    const groups = groupBy(this.#queue.splice(0), ({ unit }) => JSON.stringify(unit.requirements));
    const checkGroup = (group: NonEmpty<Request>): Promise<void> => this.#checkOrFail(group);
    this.#earlierTurns = this.#earlierTurns.then(() => forEachLimited(groups.values(), PROGRAMS_AT_ONCE, checkGroup));
  }

  #checkOrFail(group: NonEmpty<Request>): Promise<void> {
    return this.#checkGroup(group).catch((error: unknown) => this.#fail(group, error));
  }

  /** A fault of ours with one Unit must not fail the others, so they are checked again in halves until it stands alone. */
  async #fail(requests: readonly Request[], error: unknown): Promise<void> {
    const refusal = error instanceof UsageError ? error.cause : undefined;
    if (refusal instanceof OptionsError && requests.every(hasOwnOptions)) {
      for (const { unit, resolve } of requests) resolve(withRefusedOptions(unit, refusal));
      return;
    }
    if (requests.length === 1 || !isFault(error, this.#signal)) {
      rejectAll(requests, error);
      return;
    }
    const halves = groupBy(requests, (request) => requests.indexOf(request) < requests.length / 2);
    for (const half of halves.values()) await this.#checkOrFail(half);
  }

  /** Checks Units with equal requirements, in one Program for each global scope that they have. */
  async #checkGroup(group: NonEmpty<Request>): Promise<void> {
    const whole = await this.#programFor(group);
    const scopeOf = await whole.scopes();
    const scopeOfAll = await whole.scope();
    const byScope = groupBy(group, ({ unit }) => scopeOf(allFiles(unit).map(({ path }) => path)));
    // The Units that bring in all that any other does have the right Program already.
    await this.#checkIn(whole.program, byScope.get(scopeOfAll) ?? []);
    byScope.delete(scopeOfAll);
    await forEachLimited(byScope.values(), PROGRAMS_AT_ONCE, async (part) => {
      const { program } = await this.#programFor(part);
      await this.#checkIn(program, part);
    });
  }

  #programFor(group: NonEmpty<Request>): Promise<ScopedProgram> {
    this.#signal?.throwIfAborted();
    const files = group.flatMap(({ unit }) => allFiles(unit));
    // Of two declarations of a global, the first counts. That must be the copy's, whose types the example has.
    const copies = group.flatMap(({ unit }) => unit.copy ?? []).filter(({ text }) => DECLARES_GLOBALS.test(text));
    return this.#programs.forExamples(
      files,
      group[0].unit.requirements,
      copies.map(({ path }) => path),
    );
  }

  /** Each batch is emitted while the next is checked. Then the Program is released. */
  async #checkIn(program: Program, group: readonly Request[]): Promise<void> {
    const visits = group.filter((request) => "visit" in request);
    await Promise.all(visits.map(({ visit, reject }) => visit(program).catch(reject)));
    const emitting: Promise<void>[] = [];
    for (const batch of growingBatches(group.filter((request) => "resolve" in request))) {
      this.#signal?.throwIfAborted();
      const diagnosed = this.#diagnose(batch, program);
      const emitted = diagnosed.then((requests) => emitAndResolve(requests, program));
      emitting.push(emitted.catch((error: unknown) => this.#fail(batch, error)));
      await Promise.allSettled([diagnosed]);
    }
    await Promise.all(emitting);
    await this.#programs.release(program);
  }

  async #diagnose(batch: readonly CheckRequest[], program: Program): Promise<DiagnosedRequest[]> {
    const files = batch.flatMap(({ unit }) => checkedFiles(unit));
    const paths = files.map(({ path }) => path);
    const gapsOf = await this.#declarations.within(program, files);
    const [deprecations, ...errors] = await Promise.all([
      program.deprecations(batch.map(({ unit }) => unit.main.path)),
      program.parseErrors(paths),
      program.typeErrors(paths),
    ]);
    const ofLibrary = deprecations.filter(({ declaredIn }) => this.#programs.isLibraryFile(declaredIn));
    const deprecationsByFile = groupBy(ofLibrary, ({ file }) => file);
    const errorsByFile = groupBy(errors.flat(), ({ file }) => file);
    const context = { program, isLibraryFile: (path: string): boolean => this.#programs.isLibraryFile(path) };
    const diagnosed = batch.map(async (request) => {
      const { unit } = request;
      const unitErrors = checkedFiles(unit).flatMap(({ path }) => errorsByFile.get(path) ?? []);
      const { diagnostics, types } = await readDiagnostics(unit, unitErrors, context);
      const checked = {
        diagnostics: diagnostics.map((diagnostic) => this.#withNote(diagnostic, unit)),
        types,
        ...(deprecationsByFile.has(unit.main.path) && { deprecations: deprecationsByFile.get(unit.main.path) }),
      };
      const gaps = gapsOf(checkedFiles(unit));
      if (gaps.length > 0) return { ...request, checked: { ...checked, missingDeclarations: gaps } };
      if (!this.#findsUncheckedCalls || diagnostics.length === 0) return { ...request, checked };
      const { uncheckedCallsIn } = await import("../semantics/unchecked-calls.ts");
      return { ...request, checked: { ...checked, uncheckedCalls: await uncheckedCallsIn(unit.main, program) } };
    });
    return Promise.all(diagnosed);
  }

  /** Adds what our own resolution knows of a module that was not found. */
  #withNote(diagnostic: Diagnostic, unit: Unit): Checked["diagnostics"][number] {
    if (categoryOf(diagnostic) !== "missing-module") return diagnostic;
    const quotedSpecifier = fileOf(diagnostic, unit).text.slice(diagnostic.start, diagnostic.end);
    return { ...diagnostic, note: this.#programs.graph.refusal(quotedSpecifier.slice(1, -1)) };
  }
}

function hasOwnOptions(request: Request): request is CheckRequest {
  return "resolve" in request && request.unit.requirements.options !== undefined;
}

/** A slip in a block's own options fails that block, and not the run. */
function withRefusedOptions({ main }: Unit, refusal: OptionsError): Checked {
  const message = `The compiler does not accept this example's options: ${refusal.message}`;
  return {
    diagnostics: [{ file: main.path, start: 0, end: 0, code: BAD_OPTION, message, syntactic: true }],
    types: [],
  };
}

/** All of a Unit that its result depends on. */
function memoKeyOf(unit: Unit): string[] {
  const uncheckedRanges = unit.main.segments.flatMap(({ at, length, unchecked }) => (unchecked ? [at, length] : []));
  const files = allFiles(unit).flatMap(({ path, text }) => [path, text]);
  return ["unit", JSON.stringify([unit.requirements, unit.runs, uncheckedRanges]), ...files];
}

function allFiles(unit: Unit): UnitFile[] {
  return [...checkedFiles(unit), unit.instrumented, unit.copy].filter((file) => file !== undefined);
}

async function emitAndResolve(batch: readonly DiagnosedRequest[], program: Program): Promise<void> {
  const all = await program.emit(batch.flatMap(pathsToEmit));
  for (const request of batch) {
    const paths = pathsToEmit(request);
    const emitted: Record<string, Emitted> = {};
    for (const path of paths) emitted[path] = emittedFor(path, all);
    request.resolve(paths.length > 0 ? { ...request.checked, emitted } : request.checked);
  }
}

function pathsToEmit({ unit, checked }: DiagnosedRequest): string[] {
  const preventsEmit = checked.diagnostics.some(({ syntactic }) => syntactic || !unit.lenient);
  if (!unit.runs || preventsEmit) return [];
  const paths = runningFiles(unit).map(({ path }) => path);
  return paths.filter((path) => !path.endsWith(".json") && !DECLARATION_FILE.test(path));
}

function rejectAll(requests: readonly Request[], error: unknown): void {
  for (const { reject } of requests) reject(error);
}
