import { setImmediate as nextTurn } from "node:timers/promises";
import type { Checked, Invalid, Source, Unit } from "@tskeptic/core";
import type { PackageContext } from "./context.ts";

/** The most examples in one Program. It bounds the compiler's memory, and lets the first run before the last are assembled. */
const EXAMPLES_PER_PROGRAM = 2000;
/** The most examples that are assembled in one turn of the event loop, which also has workers to serve. */
const EXAMPLES_PER_TURN = 64;

export interface CheckedUnit {
  unit: Unit;
  checked: Checked;
}

/** An example on its way through assembly and the compiler. */
export interface PendingCheck<S extends Source> {
  source: S;
  result: Promise<CheckedUnit | Invalid>;
}

/** Assembles and checks examples, in as few Programs as will do. `onStart` is called once the first is assembled. */
export function checkExamples<S extends Source>(
  sources: readonly S[],
  { stages, stopwatch }: PackageContext,
  onStart: () => void,
): PendingCheck<S>[] {
  let turn: Promise<unknown> = Promise.resolve();
  const assemblies = sources.map((source, index) => {
    if (index > 0 && index % EXAMPLES_PER_TURN === 0) turn = turn.then(() => nextTurn());
    return { source, assembled: turn.then(() => stopwatch.time("assemble", () => stages.assemble(source))) };
  });

  const checks: PendingCheck<S>[] = [];
  for (let first = 0; first < assemblies.length; first += EXAMPLES_PER_PROGRAM) {
    const group = assemblies.slice(first, first + EXAMPLES_PER_PROGRAM);
    const allAssembled = Promise.allSettled(group.map(({ assembled }) => assembled));
    const check = async (source: S, assembled: Promise<Unit | Invalid>): Promise<CheckedUnit | Invalid> => {
      const unit = await assembled;
      if (source === sources[0]) onStart();
      if (!("main" in unit)) return unit;
      return { unit, checked: await stopwatch.time("check", () => stages.check(unit, allAssembled)) };
    };
    checks.push(...group.map(({ source, assembled }) => ({ source, result: check(source, assembled) })));
  }
  return checks;
}
