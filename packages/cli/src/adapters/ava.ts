import { setTimeout as sleep } from "node:timers/promises";
import type { Options } from "tskeptic";
import type { RunEvent } from "../model/report.ts";
import { createTitler, runSuite, type SuiteTest } from "./suite.ts";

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

/** AVA gives up on a file that is silent for 10 s, and can skip a test only as it is declared. */
const DECLARE_WITHIN = 4000;
/** The time limit that is asked of AVA, again and again, while a run lasts. */
const EXTENSION = 30_000;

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
  let announce: (names: string[]) => void;
  const announced = new Promise<string[]>((resolve) => (announce = resolve));

  const onEvent = (event: RunEvent): void => {
    if (event.type === "start" && event.examples.length > 0) announce(event.examples.map(({ name }) => name));
    if (event.type === "result" && ["ignored", "known"].includes(event.result.status)) skipped.add(event.result.name);
    options.onEvent?.(event);
  };
  const suite = runSuite({ ...options, onEvent });
  const overdue = sleep(DECLARE_WITHIN, undefined, { ref: false }).then(() => announced);

  const first = await Promise.race([suite.then((tests) => ({ tests })), overdue.then((names) => ({ names }))]);
  if ("names" in first) return declareAhead(test, first.names, skipped, suite);
  for (const finished of first.tests) {
    if (finished.skip) test.skip(finished.title, () => {});
    else test(finished.title, (t) => conclude(t, finished));
  }
}

/** Declares the tests of a run that is still going, behind a hook that waits for it. */
function declareAhead(
  test: AvaTest,
  names: readonly string[],
  skipped: ReadonlySet<string>,
  suite: Promise<SuiteTest[]>,
): void {
  const verdicts = new Map<string, SuiteTest>();
  test.before("doctest", async (t) => {
    t.timeout(EXTENSION);
    const renewal = setInterval(() => t.timeout(EXTENSION), EXTENSION / 3);
    const tests = await suite.finally(() => clearInterval(renewal));
    for (const finished of tests) verdicts.set(finished.title, finished);
  });

  const titleOf = createTitler();
  const declared = new Set<string>();
  for (const name of names) {
    const title = titleOf(name);
    declared.add(title);
    // Of two examples with one name, there is no telling yet which was skipped.
    if (skipped.has(name) && names.indexOf(name) === names.lastIndexOf(name)) test.skip(title, () => {});
    else test(title, (t) => conclude(t, verdicts.get(title) ?? { title, skip: "not tested" }));
  }

  test.after.always("doctest", (t) => {
    const faults = [...verdicts.values()].flatMap(({ title, error }) => (error && !declared.has(title) ? [error] : []));
    if (faults.length > 0) t.fail(faults.map(({ message }) => message).join("\n\n"));
  });
}

function conclude(t: AvaContext, { skip, error }: SuiteTest): void {
  if (skip) t.log(`skipped: ${skip}`);
  if (error) t.fail(error.message);
  else t.pass();
}
