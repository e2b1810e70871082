import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { relativePath, statOf } from "@tskeptic/core";
import type { ReporterContext } from "tskeptic/service";

const realPath = (path: string): string => (statOf(path) ? realpathSync.native(path) : resolve(path));

/** The folder that GitHub takes paths from. A report's files are named from a real path, so links are followed. */
export function checkoutRoot({ cwd, env }: ReporterContext): string {
  return realPath(env.GITHUB_WORKSPACE || cwd);
}

/** The path of one of a report's files from `checkoutRoot`, with forward slashes. */
export function checkoutPath(file: string, context: ReporterContext): string {
  return relativePath(checkoutRoot(context), resolve(realPath(context.cwd), file));
}
