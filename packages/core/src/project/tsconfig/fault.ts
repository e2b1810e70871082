import { UsageError } from "../../base/errors.ts";
import type { Package } from "../workspace/package.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { examplesTsconfig } from "./select.ts";

/** Why the tsconfig of a package's examples cannot be read; `undefined` if it can. */
export function tsconfigFault(pkg: Package, workspace: Workspace): string | undefined {
  try {
    examplesTsconfig(pkg, workspace, undefined);
    return undefined;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}
