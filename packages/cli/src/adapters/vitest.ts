import type { Options } from "tskeptic";
import { runSuite } from "./suite.ts";

/** As much of Vitest's `test` as is used here. */
export interface VitestTest {
  (title: string, body: () => void): unknown;
  skip(title: string, body: () => void): unknown;
}

/**
 * Tests the examples in one run, and declares a Vitest test for each. The run takes place while Vitest collects
 * tests, where `testTimeout` does not apply.
 *
 * @example
 * ```ts no_run
 * import { test } from "vitest";
 * import { register } from "tskeptic/vitest";
 *
 * await register(test, { paths: ["README.md"] });
 * ```
 */
export async function register(test: VitestTest, options: Options = {}): Promise<void> {
  for (const { title, skip, error } of await runSuite(options)) {
    const body = (): void => {
      if (error) throw error;
    };
    if (skip) test.skip(title, body);
    else test(title, body);
  }
}
