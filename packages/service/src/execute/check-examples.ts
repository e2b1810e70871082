import { setImmediate as nextTurn } from "node:timers/promises";
import type { Checked, Invalid, Source, Unit } from "@tskeptic/core";
import type { PackageContext } from "./context.ts";
import { programGroupsOf } from "./program-groups.ts";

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
  { stages, stopwatch, signal }: PackageContext,
  onStart: () => void,
): PendingCheck<S>[] {
  const checks: PendingCheck<S>[] = [];
  const groupsChecked: Promise<unknown>[] = [];
  let turn: Promise<unknown> = Promise.resolve();
  const assemble = (source: S): Promise<Unit | Invalid> => {
    signal.throwIfAborted();
    return stopwatch.time("assemble", () => stages.assemble(source));
  };

  for (const group of programGroupsOf(sources)) {
    // One group is assembled while the one before it is checked. Any more would only wait, and take up memory.
    turn = Promise.all([turn, groupsChecked.at(-2)]);
    const assemblies = group.map((source, index) => {
      if (index > 0 && index % EXAMPLES_PER_TURN === 0) turn = turn.then(() => nextTurn());
      return { source, assembled: turn.then(() => assemble(source)) };
    });
    const allAssembled = allSettled(assemblies.map(({ assembled }) => assembled));
    const check = async (source: S, assembled: Promise<Unit | Invalid>): Promise<CheckedUnit | Invalid> => {
      const unit = await assembled;
      if (source === sources[0]) onStart();
      if (!("main" in unit)) return unit;
      return { unit, checked: await stopwatch.time("check", () => stages.check(unit, allAssembled)) };
    };
    const pending = assemblies.map(({ source, assembled }) => ({ source, result: check(source, assembled) }));
    checks.push(...pending);
    groupsChecked.push(allSettled(pending.map(({ result }) => result)));
  }
  return checks;
}

/** Unlike `Promise.allSettled`, it does not hold on to the values. */
export async function allSettled(promises: readonly Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(promises);
}
