import { setTimeout as sleep } from "node:timers/promises";
import type { Options } from "tskeptic";
import type { RunEvent } from "tskeptic/service";
import { createUniqueTitles, runSuite, type SuiteTest } from "./suite.ts";

/** As much of AVA's `t` as is used here. */
export interface AvaContext {
  pass(): unknown;
  fail(message: string): unknown;
  log(message: string): unknown;
  timeout(milliseconds: number): unknown;
}

type Body = (t: AvaContext) => void | Promise<void>;

/** As much of AVA's `test` as is used here. */
export interface AvaTest {
  (title: string, body: Body): unknown;
  skip(title: string, body: Body): unknown;
  before(title: string, body: Body): unknown;
  after: { always(title: string, body: Body): unknown };
}

/**
 * AVA can skip a test only as it is declared, so it is best to wait for the results. But it gives up on a file that is
 * silent for 10 s, so the tests are declared after this long at the latest.
 */
const DECLARE_WITHIN_MS = 4000;
/** The time limit of the hook that waits for the run. It is renewed for as long as the run lasts. */
const HOOK_TIMEOUT_MS = 30_000;

/**
 * Tests the examples in one run, and declares an AVA test for each. Call it once in a file, before any other test is
 * declared.
 *
 * @example
 * ```ts no_run
 * import test from "ava";
 * import { register } from "tskeptic/ava";
 *
 * await register(test, { paths: ["README.md"] });
 * ```
 */
export async function register(test: AvaTest, options: Options = {}): Promise<void> {
  const skipped = new Set<string>();
  let onStart: (names: string[]) => void;
  const started = new Promise<string[]>((resolve) => {
    onStart = resolve;
  });

  const onEvent = (event: RunEvent): void => {
    if (event.type === "start" && event.examples.length > 0) onStart(event.examples.map(({ name }) => name));
    if (event.type === "result" && ["ignored", "known"].includes(event.result.status)) skipped.add(event.result.name);
    options.onEvent?.(event);
  };
  const suite = runSuite({ ...options, onEvent });
  const overdue = sleep(DECLARE_WITHIN_MS, undefined, { ref: false }).then(() => started);

  const first = await Promise.race([suite.then((tests) => ({ tests })), overdue.then((names) => ({ names }))]);
  if ("names" in first) {
    declareBeforeResults(test, first.names, skipped, suite);
    return;
  }
  for (const finished of first.tests) {
    if (finished.skip) test.skip(finished.title, () => {});
    else test(finished.title, (t) => passOrFail(t, finished));
  }
}

/** Declares the tests of a run that is still going, behind a hook that waits for it. */
function declareBeforeResults(
  test: AvaTest,
  names: readonly string[],
  skipped: ReadonlySet<string>,
  suite: Promise<SuiteTest[]>,
): void {
  const finishedByTitle = new Map<string, SuiteTest>();
  test.before("doctest", async (t) => {
    t.timeout(HOOK_TIMEOUT_MS);
    const renewal = setInterval(() => t.timeout(HOOK_TIMEOUT_MS), HOOK_TIMEOUT_MS / 3);
    const tests = await suite.finally(() => clearInterval(renewal));
    for (const finished of tests) finishedByTitle.set(finished.title, finished);
  });

  const uniqueTitle = createUniqueTitles();
  const isUnique = (name: string): boolean => names.indexOf(name) === names.lastIndexOf(name);
  const declared = new Set<string>();
  for (const name of names) {
    const title = uniqueTitle(name);
    declared.add(title);
    // Of two examples with one name, there is no telling yet which was skipped.
    if (skipped.has(name) && isUnique(name)) test.skip(title, () => {});
    else test(title, (t) => passOrFail(t, finishedByTitle.get(title) ?? { title, skip: "not tested" }));
  }

  // A denied warning or a missed minimum is known only at the end, when it is too late to declare a test for it.
  test.after.always("doctest", (t) => {
    const errors = [...finishedByTitle.values()].flatMap(({ title, error }) =>
      error && !declared.has(title) ? [error] : [],
    );
    if (errors.length > 0) t.fail(errors.map(({ message }) => message).join("\n\n"));
  });
}

function passOrFail(t: AvaContext, { skip, error }: SuiteTest): void {
  if (skip) t.log(`skipped: ${skip}`);
  if (error) t.fail(error.message);
  else t.pass();
}
