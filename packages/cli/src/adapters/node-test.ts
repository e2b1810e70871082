import type { Options } from "tskeptic";
import { runSuite } from "./suite.ts";

/** As much of `node:test`'s `test` as is used here. */
export type NodeTest = (title: string, options: { skip?: string }, body: () => void) => unknown;

/**
 * Tests the examples in one run, and declares a `node:test` test for each.
 *
 * @example
 * ```ts no_run
 * import { test } from "node:test";
 * import { register } from "tskeptic/node-test";
 *
 * await register(test, { paths: ["README.md"] });
 * ```
 */
export async function register(test: NodeTest, options: Options = {}): Promise<void> {
  for (const { title, skip, error } of await runSuite(options)) {
    test(title, { skip }, () => {
      if (error) throw error;
    });
  }
}
